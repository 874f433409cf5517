import type { Encoder } from './dialect';
import { evaluate, type Expression } from './expression';
import type { Token } from './lexer';
import { SourceError, type Span } from './problems';

export type SectionKind = 'code' | 'data' | 'bss';

export type Content =
  | { readonly kind: 'label' | 'align' | 'space' }
  | { readonly kind: 'bytes'; readonly bytes: readonly number[] }
  | { readonly kind: 'values'; readonly width: 1 | 2 | 4; readonly values: readonly Expression[] }
  | {
      readonly kind: 'instruction';
      readonly encode: Encoder;
      /** Whether its size depends on its operands' values. */
      readonly relaxes: boolean;
      /** Its last operand, which for a call is the callee. */
      readonly target?: Expression;
    };

/** What one statement puts into a section. Layout settles `address` and an instruction's `size`. */
export interface Fragment {
  readonly content: Content;
  readonly span: Span;
  alignment: number;
  size: number;
  address: number;
}

export interface Section {
  readonly kind: SectionKind;
  readonly module: Module;
  /** Its fixed address, if it has one. */
  readonly origin: number | undefined;
  readonly fragments: Fragment[];
  address: number;
  size: number;
}

export type Definition = { readonly name: string; readonly span: Span; readonly module: Module } & (
  | { readonly kind: 'label'; readonly fragment: Fragment }
  | {
      readonly kind: 'constant';
      readonly expression: Expression;
      /** Its value, if it needs no address and no later definition. */
      readonly known: number | undefined;
    }
);

/** The sections and symbols of one source file with its includes. */
export class Module {
  readonly sections: Section[] = [];
  readonly definitions = new Map<string, Definition>();
  readonly exported = new Set<string>();
  /** The numeric `#define`s. */
  readonly defines = new Map<string, number>();
  /** The kind of section that statements go to. */
  current: SectionKind = 'code';
  /** The address at which the next fragment, of whatever kind, opens a new section. */
  nextOrigin: number | undefined;
  private readonly open = new Map<SectionKind, Section>();

  add(content: Content, span: Span, size: number, alignment = 1, kind = this.current): Fragment {
    const { fragments } = this.section(kind);
    // Labels name the item that follows them, not the padding that it puts before itself.
    if (alignment > 1 && content.kind !== 'align' && kind !== 'bss') {
      for (let index = fragments.length - 1; fragments[index]?.content.kind === 'label'; index--) {
        fragments[index].alignment = alignment;
      }
    }
    const fragment = { content, span, alignment, size, address: 0 };
    fragments.push(fragment);
    return fragment;
  }

  defineLabel(name: Token, kind = this.current): void {
    this.checkUnused(name);
    const fragment = this.add({ kind: 'label' }, name, 0, 1, kind);
    this.definitions.set(name.text, { kind: 'label', name: name.text, span: name, module: this, fragment });
  }

  defineConstant(name: Token, expression: Expression): void {
    this.checkUnused(name);
    let known: number | undefined;
    try {
      known = this.constantValue(expression);
    } catch (error) {
      // It is evaluated again, and any error reported, once there is a layout.
      if (!(error instanceof SourceError)) throw error;
    }
    const { text } = name;
    this.definitions.set(text, { kind: 'constant', name: text, span: name, module: this, expression, known });
  }

  /** The value of an expression that shapes the layout, and so cannot depend on it. */
  constantValue(expression: Expression): number {
    return evaluate(expression, (name, span) => {
      const definition = this.definitions.get(name);
      if (definition?.kind === 'constant' && definition.known !== undefined) return definition.known;
      throw new SourceError(span, `'${name}' must be a constant that is defined before this line.`);
    });
  }

  private checkUnused(name: Token): void {
    const earlier = this.definitions.get(name.text)?.span;
    if (!earlier) return;
    throw new SourceError(name, `'${name.text}' is already defined at ${earlier.file}:${earlier.line}.`);
  }

  private section(kind: SectionKind): Section {
    let section = this.open.get(kind);
    if (!section || this.nextOrigin !== undefined) {
      section = { kind, module: this, origin: this.nextOrigin, fragments: [], address: 0, size: 0 };
      this.nextOrigin = undefined;
      this.open.set(kind, section);
      this.sections.push(section);
    }
    return section;
  }
}
