import { Cursor } from '../cursor';
import { spelling, type Token } from '../lexer';
import { SourceError } from '../problems';
import { callChain, Expander, labelsEnd } from './expansion';
import type { Context, MacroStage } from './stage';

interface Macro {
  readonly parameters: readonly string[];
  readonly body: readonly Token[][];
}

function splitAtCommas(tokens: readonly Token[]): string[] {
  const items: Token[][] = tokens.length > 0 ? [[]] : [];
  for (const token of tokens) {
    if (token.text === ',') items.push([]);
    else items[items.length - 1].push(token);
  }
  return items.map(spelling);
}

/** pp33's `#macro`, with parameters `$1`… and labels `$$1`… that are new in each expansion. */
export class Pp33Macros implements MacroStage {
  private readonly macros = new Map<string, Macro>();
  private readonly expander: Expander;
  private open: { opener: Token; body: Token[][] } | undefined;
  private labels = 0;

  constructor(private readonly context: Context) {
    this.expander = new Expander(context.host.dialect, context.budget);
  }

  intercept(tokens: Token[]): boolean {
    const [first] = tokens;
    const word = first.text.startsWith('#') ? first.text.slice(1).trim().toLowerCase() : '';
    if (word === 'endm') {
      if (!this.open) throw new SourceError(first, '#endm has no #macro before it.');
      this.open = undefined;
    } else if (word === 'macro') {
      this.finish();
      this.open = { opener: first, body: [] };
      this.define(this.cursor(tokens), this.open.body);
    } else if (this.open) this.open.body.push(tokens);
    else return false;
    return true;
  }

  line(written: Token[]): void {
    const tokens = this.context.defines.expand(written);
    const start = labelsEnd(tokens);
    const name = tokens.at(start);
    const macro = name && this.macros.get(name.text);
    if (!name || !(macro || name.text === '.include')) return this.context.emit(tokens);
    this.context.emit(tokens.slice(0, start));
    const cursor = this.cursor(tokens.slice(start));
    if (macro) this.call(name, macro, splitAtCommas(cursor.rest()));
    else this.context.include(cursor);
  }

  finish(): void {
    if (this.open) this.context.host.problems.report('error', this.open.opener, '#macro has no #endm.');
  }

  /** A cursor behind the first token. */
  private cursor(tokens: readonly Token[]): Cursor {
    const cursor = new Cursor(tokens, this.context.host.dialect.syntax);
    cursor.next();
    return cursor;
  }

  private define(cursor: Cursor, body: Token[][]): void {
    const span = cursor.take('name', 'a name for the macro');
    const parameters: string[] = [];
    while (!cursor.done) {
      if (parameters.length > 0) cursor.expect(',');
      parameters.push(`$${parameters.length + 1}`);
      cursor.expect(parameters[parameters.length - 1]);
    }
    if (this.macros.has(span.text)) {
      this.context.host.problems.report('warning', span, `'${span.text}' is redefined.`);
    }
    this.macros.set(span.text, { parameters, body });
  }

  private call(name: Token, macro: Macro, values: readonly string[]): void {
    const count = macro.parameters.length;
    if (values.length !== count) {
      throw new SourceError(name, `'${name.text}' takes ${count} arguments, not ${values.length}.`);
    }
    const texts = new Map(values.map((value, index) => [`$${index + 1}`, value]));
    const rewrite = ({ text }: Token): string => {
      if (text.startsWith('$$') && !texts.has(text))
        texts.set(text, `__L${String(++this.labels).padStart(4, '0')}`);
      return texts.get(text) ?? text;
    };
    this.expander.nested(name, () => this.context.read(this.lines(macro, name, rewrite)));
  }

  private *lines(macro: Macro, call: Token, rewrite: (token: Token) => string): Generator<Token[]> {
    const { budget, host } = this.context;
    const calls = callChain(call);
    for (const tokens of macro.body) {
      if (budget.exhausted) return;
      const line = host.problems.attempt(() => this.expander.line(tokens, calls, rewrite));
      if (line?.length) yield line;
    }
  }
}
