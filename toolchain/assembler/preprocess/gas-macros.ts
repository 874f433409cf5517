import { Cursor } from '../cursor';
import { parseExpression } from '../expression';
import type { Token } from '../lexer';
import { LIMITS } from '../limits';
import { SourceError, type Span } from '../problems';
import { Conditions } from './conditions';
import { callChain, Expander, labelsEnd } from './expansion';
import { bindArguments, type Parameter, parseParameters, takeArgument } from './gas-arguments';
import { type Facts, GAS_TESTS } from './gas-conditions';
import { notFound, search } from './includes';
import { leastLines } from './least-lines';
import type { Context, MacroStage } from './stage';

type Body = readonly (readonly Token[])[];
type Values = ReadonlyMap<string, string>;

/** A body being collected. */
interface Block {
  readonly opener: Token;
  readonly closer: string;
  readonly body: Token[][];
  depth: number;
  /** Absent if the opening line was wrong. */
  use?: (body: Body) => void;
}

const CLOSERS = new Map([
  ['.macro', '.endm'],
  ['.rept', '.endr'],
  ['.irp', '.endr'],
  ['.irpc', '.endr'],
]);
const REFERENCE = /\\(\w+|@|\\)(?:\\\(\))?|\\\(\)/g;
const INCBIN_CHUNK = 4096;

/** The macros, repeats, conditions and includes of gas. */
export class GasMacros implements MacroStage, Facts {
  private readonly macros = new Map<string, { span: Span; body: Body; parameters: Parameter[] }>();
  private readonly expander: Expander;
  private conditions = new Conditions('.');
  private block: Block | undefined;
  private calls = 0;
  private inBody = false;
  private exiting = false;

  private readonly directives = new Map<string, (cursor: Cursor, name: Token) => void>([
    ['.include', (cursor) => this.context.include(cursor)],
    ['.incbin', (cursor, name) => this.includeBytes(cursor, name)],
    ['.purgem', (cursor) => this.purge(cursor.take('name', 'a macro'))],
    ['.exitm', (_, name) => this.exit(name)],
    ['.endm', (_, name) => this.fail(name, '.endm has no .macro before it.')],
    ['.endr', (_, name) => this.fail(name, '.endr has no .rept, .irp or .irpc before it.')],
  ]);

  constructor(private readonly context: Context) {
    this.expander = new Expander(context.host.dialect, context.budget);
  }

  line(tokens: Token[]): void {
    const asksForName = /^\.if(n|not)?def$/i.test(tokens[0].text);
    const line = asksForName ? tokens : this.context.defines.expand(tokens);
    if (line.length > 0) this.statement(line);
  }

  finish(): void {
    const { problems } = this.context.host;
    const { block } = this;
    if (block) problems.report('error', block.opener, `${block.opener.text} has no ${block.closer}.`);
    this.block = undefined;
    if (!this.exiting && !this.context.budget.exhausted) this.conditions.finish(problems);
  }

  value(cursor: Cursor): number {
    return this.context.host.constantValue(parseExpression(cursor));
  }

  isDefined(cursor: Cursor): boolean {
    // A define that was passed to a macro has been replaced by now.
    if (cursor.peek()?.kind === 'number') return cursor.rest().length > 0;
    const name = cursor.take('name', 'a name');
    return this.context.defines.test(name) || this.context.host.isDefined(name.text);
  }

  private statement(tokens: Token[]): void {
    const start = labelsEnd(tokens);
    const word = tokens[start]?.text.toLowerCase() ?? '';
    if (this.block) return this.collect(this.block, tokens, start, word);
    const conditional = GAS_TESTS.has(word) || /^\.(else|elseif|endif)$/.test(word);
    if (!conditional && !this.conditions.active) return;
    const called = tokens[start + 1]?.text === '=' ? undefined : this.macros.get(word);
    const closer = CLOSERS.get(word);
    const directive = this.directives.get(word);
    if (!conditional && !called && !closer && !directive) return this.context.emit(tokens);

    if (start > 0 && this.conditions.active) this.context.emit(tokens.slice(0, start));
    const cursor = new Cursor(tokens.slice(start), this.context.host.dialect.syntax);
    const name = cursor.next();
    if (conditional) return this.condition(word, name, cursor);
    if (closer) {
      this.block = { opener: name, closer, body: [], depth: 0 };
      this.block.use = word === '.macro' ? this.definer(cursor) : this.repeater(word, name, cursor);
    } else if (called) {
      const values = bindArguments(name, called.parameters, cursor).set('@', String(this.calls++));
      this.expand(name, called.body, [values], callChain(name));
    } else directive?.(cursor, name);
    cursor.finish();
  }

  private condition(word: string, name: Token, cursor: Cursor): void {
    const test = (): boolean => {
      const holds = GAS_TESTS.get(word)?.(cursor, this) ?? this.value(cursor) !== 0;
      cursor.finish();
      return holds;
    };
    if (word === '.endif') this.conditions.end(name);
    else if (word === '.else') this.conditions.otherwise(name);
    else if (word === '.elseif') this.conditions.otherwise(name, test);
    else this.conditions.begin(name, test);
  }

  private collect(block: Block, tokens: Token[], start: number, word: string): void {
    if (CLOSERS.get(word) === block.closer) block.depth++;
    if (word !== block.closer || block.depth-- > 0) {
      block.body.push(tokens);
      return;
    }
    if (start > 0) block.body.push(tokens.slice(0, start));
    this.block = undefined;
    block.use?.(block.body);
  }

  private definer(cursor: Cursor): Block['use'] {
    const span = cursor.take('name', 'a name for the macro');
    const name = span.text;
    const earlier = this.macros.get(name.toLowerCase())?.span;
    if (earlier) this.fail(span, `'${name}' is already defined at ${earlier.file}:${earlier.line}.`);
    const parameters = parseParameters(cursor);
    return (body) => this.macros.set(name.toLowerCase(), { span, body, parameters });
  }

  private repeater(word: string, opener: Token, cursor: Cursor): Block['use'] {
    let rounds: Values[];
    if (word === '.rept') {
      const count = this.value(cursor);
      if (count < 0 || count > LIMITS.expandedLines) {
        this.fail(opener, `A repeat count must be 0 to ${LIMITS.expandedLines}, not ${count}.`);
      }
      rounds = new Array<Values>(count).fill(new Map());
    } else {
      const { text } = cursor.take('name', 'a parameter');
      cursor.accept(',');
      let items: string[] = [];
      while (!cursor.done) items.push(takeArgument(cursor));
      if (word === '.irpc') items = [...items.join('')];
      rounds = (items.length > 0 ? items : ['']).map((item) => new Map([[text, item]]));
    }
    return (body) => {
      this.context.budget.expect(opener.expandedAt?.at(-1) ?? opener, rounds.length * leastLines(body));
      this.expand(opener, body, rounds, opener.expandedAt);
    };
  }

  private expand(opener: Token, body: Body, rounds: readonly Values[], calls: Span['expandedAt']): void {
    const { budget, host } = this.context;
    this.expander.nested(opener, () => {
      const { conditions, inBody } = this;
      this.conditions = new Conditions('.');
      this.inBody = true;
      const stopped = (): boolean => this.exiting || budget.exhausted;
      host.problems.attempt(() => budget.spend(opener, body.length === 0 ? rounds.length : 0, 0));
      for (const values of rounds) {
        if (stopped()) break;
        for (const tokens of body) {
          if (stopped()) break;
          host.problems.attempt(() => {
            const line = this.expander.line(tokens, calls, ({ text }) => substitute(text, values));
            if (line.length > 0) this.statement(line);
          });
        }
      }
      this.finish();
      this.exiting = false;
      this.conditions = conditions;
      this.inBody = inBody;
    });
  }

  private exit(name: Token): void {
    if (!this.inBody) this.fail(name, '.exitm is not in a macro.');
    this.exiting = true;
  }

  private purge(name: Token): void {
    if (!this.macros.delete(name.text.toLowerCase())) this.fail(name, `There is no macro '${name.text}'.`);
  }

  private includeBytes(cursor: Cursor, directive: Token): void {
    const { host, file, budget } = this.context;
    const name = cursor.take('string', 'a file name in double quotes');
    const found = search(name.text, file, host.includePaths, (path) => host.readBytes(path), name);
    if (!found) throw notFound(name, name.text, file, host);
    const { length } = found[1];
    const skip = cursor.accept(',') ? this.value(cursor) : 0;
    const end = cursor.accept(',') ? skip + this.value(cursor) : length;
    if (skip < 0 || end < skip || end > length) this.fail(name, `${name.text} has only ${length} bytes.`);
    budget.spendBytes(name, end - skip);
    for (let at = skip; at < end; at += INCBIN_CHUNK) {
      const bytes = found[1].subarray(at, Math.min(end, at + INCBIN_CHUNK));
      this.context.emit([
        { ...directive, text: '.ascii' },
        { ...name, bytes },
      ]);
    }
  }

  private fail(span: Span, message: string): never {
    throw new SourceError(span, message);
  }
}

/** `\()` ends a name. It stays behind a name that is not replaced here, which is an inner body's. */
function substitute(text: string, values: Values): string {
  if (!text.includes('\\')) return text;
  return text.replace(REFERENCE, (reference, name?: string) => (name ? (values.get(name) ?? reference) : ''));
}
