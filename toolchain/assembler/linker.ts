import type { Placement } from './dialect';
import { evaluate, type Expression, type SymbolLookup } from './expression';
import { LIMITS } from './limits';
import type { Definition, Fragment, Module } from './module';
import { type Problems, SourceError, type Span } from './problems';

/** Resolves names across modules, to their values in the current layout. */
export class Linker {
  longBranches = false;
  /** Counts the values asked for that a new layout may change. */
  layoutReads = 0;
  private readonly globals = new Map<string, Definition>();
  private readonly constants = new Map<Definition, number | SourceError>();
  private readonly evaluating = new Set<Definition>();
  private readonly lookups = new Map<Module, SymbolLookup>();
  /** The constants that depend on a label or on a later definition. */
  private readonly deferred: Definition[] = [];

  constructor(
    readonly modules: readonly Module[],
    problems: Problems,
  ) {
    for (const module of modules) {
      this.lookups.set(module, (name, span) => this.lookup(module, name, span));
      for (const definition of module.definitions.values()) {
        if (definition.kind === 'constant' && definition.known === undefined) this.deferred.push(definition);
        if (module.exported.has(definition.name)) problems.attempt(() => this.export(definition));
      }
    }
  }

  /** A module's own names win over the globals of others. */
  resolve(module: Module, name: string): Definition | undefined {
    return module.definitions.get(name) ?? this.globals.get(name);
  }

  /** Re-evaluates constants in source order, which keeps a long chain of them from recursing. */
  layoutChanged(): void {
    this.constants.clear();
    for (const definition of this.deferred) this.outcomeOf(definition);
  }

  valueOf(definition: Definition): number {
    const outcome = this.outcomeOf(definition);
    if (typeof outcome !== 'number') throw outcome;
    return outcome;
  }

  placement(module: Module, { address, size }: Fragment): Placement {
    const here = address + size - 2;
    const lookup = this.lookups.get(module)!;
    const { longBranches } = this;
    return { here, longBranches, valueOf: (expression: Expression) => evaluate(expression, lookup, here) };
  }

  private export(definition: Definition): void {
    const { name, span } = definition;
    const other = this.globals.get(name)?.span;
    if (other)
      throw new SourceError(span, `The global '${name}' is also defined at ${other.file}:${other.line}.`);
    this.globals.set(name, definition);
  }

  private outcomeOf(definition: Definition): number | SourceError {
    if (definition.kind === 'label') return definition.fragment.address;
    const { name, span, known, expression, module } = definition;
    let outcome = known ?? this.constants.get(definition);
    if (outcome !== undefined) return outcome;
    if (this.evaluating.has(definition)) return new SourceError(span, `'${name}' depends on itself.`);
    if (this.evaluating.size >= LIMITS.constantDepth) {
      return new SourceError(span, `Constants may refer ahead ${LIMITS.constantDepth} deep at most.`);
    }
    this.evaluating.add(definition);
    try {
      outcome = evaluate(expression, this.lookups.get(module)!);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      outcome = error;
    }
    this.evaluating.delete(definition);
    this.constants.set(definition, outcome);
    return outcome;
  }

  private lookup(module: Module, name: string, span: Span): number {
    const definition = this.resolve(module, name);
    if (!definition) throw new SourceError(span, `Undefined symbol '${name}'.${this.advice(name)}`);
    if (definition.kind === 'label' || definition.known === undefined) this.layoutReads++;
    return this.valueOf(definition);
  }

  private advice(name: string): string {
    const local = this.modules.find(({ definitions }) => definitions.has(name))?.definitions.get(name);
    if (local) return ` It is local to ${local.span.file}; add '.global ${name}' there.`;
    if (this.modules.some(({ defines }) => defines.has(name)))
      return ' Its #define must come first, in this file.';
    return /^(r\d\d?|sp|psr|alr|ahr)$/i.test(name) ? ` A register needs a percent sign: %${name}.` : '';
  }
}
