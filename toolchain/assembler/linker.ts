import type { Addressing, Placement } from './dialect';
import { baseSymbol, evaluate, type SymbolLookup, type SymbolReference } from './expression';
import { LIMITS } from './limits';
import type { Definition, Fragment, Module } from './module';
import { type Problems, SourceError, type Span } from './problems';

function strengthOf({ module, name }: Definition): number {
  return module.strengths.get(name) ?? Infinity;
}

function ignoreWarning(): void {
  // Layout encodes with provisional addresses; the emitter reports what holds in the end.
}

/** Resolves names across modules, to their values in the current layout. */
export class Linker {
  longBranches = false;
  /** Counts the values asked for that a new layout may change. */
  layoutReads = 0;
  /** What layout defines, such as `__bss_start`. A program's own names win. */
  readonly provided = new Map<string, number>();
  private readonly globals = new Map<string, Definition>();
  private readonly constants = new Map<Definition, number | SourceError>();
  private readonly evaluating = new Set<Definition>();
  private readonly lookups = new Map<Module, SymbolLookup>();

  constructor(
    readonly modules: readonly Module[],
    problems: Problems,
    private readonly addressing: Addressing,
  ) {
    for (const module of modules) {
      this.lookups.set(module, (reference) => this.lookup(module, reference));
      for (const definition of module.definitions.values()) {
        if (module.exported.has(definition.name)) problems.attempt(() => this.export(definition));
      }
    }
  }

  /** A module's own names win over the globals of others, unless they are weak or common. */
  resolve(module: Module, name: string): Definition | undefined {
    const own = module.definitions.get(name);
    return own && !module.strengths.has(name) ? own : (this.globals.get(name) ?? own);
  }

  definitionOf(module: Module, { name, binding }: SymbolReference): Definition | undefined {
    return binding ? binding.definition : (module.firstDefinitions.get(name) ?? this.resolve(module, name));
  }

  /** Re-evaluates constants in source order, which keeps a long chain of them from recursing. */
  layoutChanged(): void {
    this.constants.clear();
    for (const { deferred } of this.modules) for (const definition of deferred) this.outcomeOf(definition);
  }

  valueOf(definition: Definition): number {
    const outcome = this.outcomeOf(definition);
    if (typeof outcome !== 'number') throw outcome;
    return outcome;
  }

  placement(
    { address, size, section }: Fragment,
    warn: (span: Span, message: string) => void = ignoreWarning,
  ): Placement {
    const { module } = section;
    const here = address + size - 2;
    const lookup = this.lookups.get(module)!;
    const { longBranches, addressing } = this;
    return {
      here,
      longBranches,
      addressing,
      warn,
      valueOf: (expression) => evaluate(expression, lookup, here),
      isNearby: (expression) => {
        const reference = baseSymbol(expression);
        const definition = reference && this.definitionOf(module, reference);
        if (definition?.kind === 'label') return definition.fragment.section === section;
        return definition?.module === module;
      },
    };
  }

  private export(definition: Definition): void {
    const { name, span } = definition;
    const other = this.globals.get(name);
    if (!other || strengthOf(definition) > strengthOf(other)) this.globals.set(name, definition);
    else if (strengthOf(definition) === Infinity) {
      const { file, line } = other.span;
      throw new SourceError(span, `The global '${name}' is also defined at ${file}:${line}.`);
    }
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

  private lookup(module: Module, reference: SymbolReference): number {
    const { name, span, binding } = reference;
    const definition = this.definitionOf(module, reference);
    if (!definition) {
      if (binding) {
        const side = name.endsWith('f') ? 'after' : 'before';
        throw new SourceError(span, `There is no label '${name.slice(0, -1)}:' ${side} this line.`);
      }
      this.layoutReads++;
      const value = this.provided.get(name) ?? (module.strengths.has(name) ? 0 : undefined);
      if (value !== undefined) return value;
      throw new SourceError(span, `Undefined symbol '${name}'.${this.advice(name)}`);
    }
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
