import type { Addressing, Dialect, Encoder, Syntax } from './dialect';
import { evaluate, type Expression, type SymbolReference } from './expression';
import { fold, type Position, positionAfter } from './folding';
import type { Token } from './lexer';
import { type Problems, SourceError, type Span } from './problems';
import { type DeclaredKind, DEFAULT_NAMES, type SectionKind } from './sections';

export type Content =
  | { readonly kind: 'label' }
  | { readonly kind: 'align'; readonly fill?: number; readonly maxSkip?: number }
  | {
      readonly kind: 'space';
      /** Repeated to fill it; zeros if absent. */
      readonly pattern?: readonly number[];
      /** The offset in the section at which it ends, if layout is to find its size. */
      readonly until?: number;
    }
  | { readonly kind: 'bytes'; readonly bytes: ArrayLike<number> }
  | { readonly kind: 'values'; readonly width: 1 | 2 | 4; readonly values: readonly Expression[] }
  | {
      readonly kind: 'instruction';
      readonly encode: Encoder;
      /** Whether its size depends on its operands' values. */
      readonly relaxes: boolean;
      /** Its last operand, which for a call is the callee. */
      readonly target?: Expression;
    };

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

/** What one statement puts into a section. Layout settles `address` and an instruction's `size`. */
export interface Fragment {
  readonly content: Content;
  readonly span: Span;
  readonly section: Section;
  /** The line that a compiler made it from. */
  readonly compiledFrom: SourceLine | undefined;
  alignment: number;
  size: number;
  address: number;
}

export interface Section {
  readonly name: string;
  readonly kind: SectionKind;
  readonly module: Module;
  /** Its fixed address, if it has one. */
  readonly origin: number | undefined;
  readonly fragments: Fragment[];
  /** Where its next fragment will lie, as far as that is known before layout. */
  end: Position;
  address: number;
  /** Set if start-up code has to copy it to `address`. */
  loadAddress?: number;
  size: number;
}

export type Definition = {
  readonly name: string;
  readonly span: Span;
  readonly module: Module;
  readonly position?: Position;
} & (
  | { readonly kind: 'label'; readonly fragment: Fragment }
  | {
      readonly kind: 'constant';
      readonly expression: Expression;
      /** Its value, if it needs no address and no later definition. */
      readonly known: number | undefined;
    }
);

export interface ModuleHost {
  readonly problems: Problems;
  readonly addressing: Addressing;
}

const LOCAL_REFERENCE = /^(\d+)([bf])$/;

/** The sections and symbols of one source file with its includes. */
export class Module {
  readonly sections: Section[] = [];
  /** Of a reassigned symbol, the last. */
  readonly definitions = new Map<string, Definition>();
  /** The first definition of each reassigned symbol, which is what earlier lines mean. */
  readonly firstDefinitions = new Map<string, Definition>();
  /** The constants that depend on a label or on a later definition, in source order. */
  readonly deferred: Definition[] = [];
  readonly exported = new Set<string>();
  /** Exports that give way to a stronger one; an ordinary export is the strongest. */
  readonly strengths = new Map<string, number>();
  /** Names declared `.local`, and those declared to be functions. */
  readonly locals = new Set<string>();
  readonly functions = new Set<string>();
  /** The numeric `#define`s. */
  readonly defines = new Map<string, number>();
  /** The dialect's syntax, with names bound as they stand at the line being read. */
  readonly syntax: Syntax;
  /** Whether it follows the GNU assembler's rules, as GNU33 and LLVM do. */
  readonly gas: boolean;
  /** The section that statements go to, the one before it, and those that `.pushsection` put aside. */
  current = DEFAULT_NAMES.code;
  previous = this.current;
  readonly pushed: string[] = [];
  /** The address at which the next fragment, of whatever kind, opens a new section. */
  nextOrigin: number | undefined;
  /** A compiler's source files by number, and its latest line record. */
  readonly sourceFiles = new Map<number, string>();
  compiledFrom: SourceLine | undefined;
  private readonly kinds = new Map(
    (['code', 'data', 'bss'] as const).map((kind): [string, DeclaredKind] => [DEFAULT_NAMES[kind], kind]),
  );
  private readonly open = new Map<string, Section>();
  /** By `1b` and `1f`. */
  private readonly numbered = new Map<string, { definition?: Definition }>();

  constructor(
    readonly file: string,
    readonly dialect: Dialect,
    readonly host: ModuleHost,
  ) {
    this.gas = dialect.name !== 'cc33';
    this.syntax = this.gas ? { ...dialect.syntax, bind: (token) => this.bind(token) } : dialect.syntax;
  }

  get currentKind(): DeclaredKind {
    return this.kinds.get(this.current)!;
  }

  /** A section keeps the kind that it is first given. */
  declare(name: string, kind: DeclaredKind): void {
    if (!this.kinds.has(name)) this.kinds.set(name, kind);
  }

  switchTo(name: string): void {
    [this.previous, this.current] = [this.current, name];
  }

  section(name = this.current): Section {
    let section = this.open.get(name);
    if (!section || this.nextOrigin !== undefined) {
      const declared = this.kinds.get(name)!;
      const kind = declared === 'discarded' ? 'rodata' : declared;
      const fragments: Fragment[] = [];
      const end = { anchor: fragments, offset: 0 };
      section = { name, kind, module: this, origin: this.nextOrigin, fragments, end, address: 0, size: 0 };
      this.nextOrigin = undefined;
      this.open.set(name, section);
      if (declared !== 'discarded') this.sections.push(section);
    }
    return section;
  }

  add(content: Content, span: Span, size: number, alignment = 1, name = this.current): Fragment {
    const section = this.section(name);
    const { fragments } = section;
    // Labels name the item that follows them, not the padding that it puts before itself.
    if (alignment > 1 && content.kind !== 'align' && section.kind !== 'bss') {
      for (let index = fragments.length - 1; fragments[index]?.content.kind === 'label'; index--) {
        fragments[index].alignment = alignment;
      }
    }
    const { compiledFrom } = this;
    const fragment = { content, span, section, compiledFrom, alignment, size, address: 0 };
    fragments.push(fragment);
    if (this.gas) section.end = positionAfter(fragment);
    return fragment;
  }

  defineLabel(name: Token, section = this.current): void {
    if (name.kind === 'number') {
      const definition = this.label(name, section);
      const ahead = this.numbered.get(`${name.text}f`);
      if (ahead) ahead.definition = definition;
      this.numbered.delete(`${name.text}f`);
      this.numbered.set(`${name.text}b`, { definition });
    } else {
      this.checkUnused(name);
      this.definitions.set(name.text, this.label(name, section));
    }
  }

  defineConstant(name: Token, expression: Expression, reassignable = false): void {
    const { text } = name;
    const earlier = this.definitions.get(text);
    if (!reassignable || earlier?.kind !== 'constant') this.checkUnused(name);
    else if (!this.firstDefinitions.has(text)) this.firstDefinitions.set(text, earlier);
    const position = this.positionOf(expression);
    const known = position?.anchor ? undefined : position?.offset;
    const definition = {
      kind: 'constant',
      name: text,
      span: name,
      module: this,
      expression,
      known,
      position,
    } as const;
    this.definitions.set(text, definition);
    if (known === undefined) this.deferred.push(definition);
  }

  /** What the lines so far tell of an expression's value. */
  positionOf(expression: Expression): Position | undefined {
    return fold(expression, (reference) => this.definitionOf(reference)?.position);
  }

  /** The value of an expression that shapes the layout, and so cannot depend on it. */
  constantValue(expression: Expression): number {
    const position = this.positionOf(expression);
    if (position && !position.anchor) return position.offset;
    return evaluate(expression, (reference) => {
      const definition = this.definitionOf(reference);
      if (definition?.kind === 'constant' && definition.known !== undefined) return definition.known;
      const { span, name } = reference;
      throw new SourceError(span, `'${name}' must be a constant that is defined before this line.`);
    });
  }

  private definitionOf({ name, binding }: SymbolReference): Definition | undefined {
    return binding ? binding.definition : this.definitions.get(name);
  }

  private label(name: Token, section: string): Definition {
    const fragment = this.add({ kind: 'label' }, name, 0, 1, section);
    const position = this.gas ? fragment.section.end : undefined;
    return { kind: 'label', name: name.text, span: name, module: this, fragment, position };
  }

  private bind(span: Token): Expression | undefined {
    const { kind, text: name } = span;
    if (kind === 'number' && LOCAL_REFERENCE.test(name)) {
      const binding = this.numbered.get(name) ?? {};
      if (name.endsWith('f')) this.numbered.set(name, binding);
      return { kind: 'symbol', span, name, binding };
    }
    if (kind !== 'name') return undefined;
    if (name === '.')
      return { kind: 'symbol', span, name, binding: { definition: this.label(span, this.current) } };
    const definition = this.definitions.get(name);
    if (definition?.kind !== 'constant' || this.strengths.has(name)) return undefined;
    if (definition.known !== undefined) return { kind: 'number', span, value: definition.known };
    return { kind: 'symbol', span, name, binding: { definition } };
  }

  private checkUnused(name: Token): void {
    const earlier = this.definitions.get(name.text)?.span;
    if (!earlier) return;
    throw new SourceError(name, `'${name.text}' is already defined at ${earlier.file}:${earlier.line}.`);
  }
}
