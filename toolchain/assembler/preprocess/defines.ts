import { BUILTIN_FILE } from '../builtin-include';
import { Cursor } from '../cursor';
import { evaluate, parseExpression } from '../expression';
import { respell, spelling, type Token } from '../lexer';
import { LIMITS } from '../limits';
import { SourceError } from '../problems';
import type { Budget } from './budget';
import type { PreprocessorHost } from './host';

interface Define {
  readonly name: string;
  readonly builtIn: boolean;
  readonly parameters?: readonly string[];
  readonly body: readonly Token[];
  /** Whether the last parameter takes all further arguments. */
  readonly variadic: boolean;
}

/** A token, with the defines that produced it and so may not replace it. */
type Piece = Token & { readonly from?: readonly string[] };

function parseParameters(cursor: Cursor): { parameters: string[]; variadic: boolean } {
  const parameters: string[] = [];
  let variadic = false;
  while (!cursor.accept(')')) {
    if (variadic) throw cursor.expected("')'");
    if (parameters.length > 0) cursor.expect(',');
    const { text } = cursor.take('name', 'a parameter');
    variadic = text.endsWith('...');
    parameters.push(variadic ? text.slice(0, -3) || '__VA_ARGS__' : text);
  }
  return { parameters, variadic };
}

/** Takes a call's arguments off the reversed input, up to its closing parenthesis. */
function takeArguments(name: Token, { parameters = [], variadic }: Define, input: Piece[]): Piece[][] {
  const values: Piece[][] = [[]];
  input.pop();
  for (let depth = 0; ;) {
    const token = input.pop();
    if (!token) throw new SourceError(name, `The arguments of '${name.text}' have no closing parenthesis.`);
    if (token.text === '(') depth++;
    if (token.text === ')' && depth-- === 0) break;
    if (token.text === ',' && depth === 0 && !(variadic && values.length === parameters.length))
      values.push([]);
    else values[values.length - 1].push(token);
  }
  if (parameters.length === 0 && values.length === 1 && values[0].length === 0) return [];
  if (variadic && values.length === parameters.length - 1) values.push([]);
  if (values.length === parameters.length) return values;
  throw new SourceError(name, `'${name.text}' takes ${parameters.length} arguments, not ${values.length}.`);
}

/** The `#define`s. Those of pp33 are expanded when they are made, and those of C when they are used. */
export class Defines {
  private readonly byName = new Map<string, Define>();
  private readonly likeC: boolean;

  constructor(
    private readonly host: PreprocessorHost,
    private readonly budget: Budget,
  ) {
    this.likeC = host.dialect.name !== 'cc33';
  }

  test(name: Token): boolean {
    return this.byName.has(name.text);
  }

  remove(name: Token): void {
    this.byName.delete(name.text);
  }

  define(cursor: Cursor): void {
    const name = cursor.take('name', 'a name');
    const called = cursor.peek()?.spaced === false && cursor.accept('(');
    if (called && !this.likeC) throw new SourceError(name, 'A #define cannot take parameters in CC33.');
    const { parameters, variadic = false } = called ? parseParameters(cursor) : { parameters: undefined };
    let body = this.likeC ? cursor.rest() : this.expand(cursor.rest());
    if (body.length > LIMITS.defineTokens) {
      throw new SourceError(name, `A #define may have ${LIMITS.defineTokens} tokens at most.`);
    }
    if (this.likeC && (body[0]?.text === '##' || body.at(-1)?.text === '##')) {
      throw new SourceError(name, "'##' needs a token on each side.");
    }
    const builtIn = name.file === BUILTIN_FILE;
    const value = called || builtIn ? undefined : this.numericValue(body);
    if (value !== undefined) {
      if (!this.likeC) body = [{ ...body[0], kind: 'number', text: String(value >>> 0) }];
      this.host.onConstant(name.text, value);
    }
    const earlier = this.byName.get(name.text)?.body;
    if (earlier && spelling(earlier) !== spelling(body)) {
      const same = value !== undefined && value === this.numericValue(earlier);
      if (!same) this.host.problems.report('warning', name, `'${name.text}' is redefined.`);
    }
    this.byName.set(name.text, { name: name.text, builtIn, parameters, variadic, body });
  }

  /** A replacement takes the place of the name, so that errors point at the line being assembled. */
  expand(tokens: Token[]): Token[] {
    if (this.byName.size === 0 || !tokens.some((token) => this.byName.has(this.nameIn(token)))) return tokens;
    const expanded = this.rescan(tokens, 0);
    if (!this.likeC || !expanded.some(({ text }) => text === '%')) return expanded;
    return respell(
      expanded,
      expanded.map(({ text }) => text),
      this.host.dialect,
    );
  }

  /** To C, `%REG` is a sign and a name. */
  private nameIn({ kind, text }: Token): string {
    return kind === 'register' && this.likeC ? text.slice(1) : text;
  }

  private rescan(tokens: readonly Piece[], depth: number): Piece[] {
    const input = tokens.toReversed();
    const output: Piece[] = [];
    for (let token = input.pop(); token; token = input.pop()) {
      const define = this.byName.get(this.nameIn(token));
      const spent = token.from && (!this.likeC || token.from.includes(this.nameIn(token)));
      if (!define || spent || this.budget.exhausted || (define.parameters && input.at(-1)?.text !== '(')) {
        output.push(token);
        continue;
      }
      if (depth + (token.from?.length ?? 0) >= LIMITS.macroDepth) {
        throw new SourceError(token, `Defines may nest ${LIMITS.macroDepth} deep at most.`);
      }
      // Of the built-in names, only those that a program uses become its symbols.
      if (define.builtIn) this.host.onConstant(define.name, Number(define.body[0].text));
      const values = define.parameters ? takeArguments(token, define, input) : [];
      const pieces = this.replace(token, define, values, depth);
      if (token.kind === 'register') output.push({ ...token, kind: 'punctuation', text: '%' });
      if (pieces.length > 0) pieces[0] = { ...pieces[0], spaced: token.spaced && token.kind !== 'register' };
      this.budget.spend(token, 0, pieces.length + values.flat().length);
      this.checkLength(token, output.length + input.length + pieces.length);
      for (const piece of pieces.reverse()) input.push(piece);
    }
    return output;
  }

  private checkLength(use: Token, length: number): void {
    if (length <= LIMITS.lineTokens) return;
    throw new SourceError(use, `A line may expand to ${LIMITS.lineTokens} tokens at most.`);
  }

  private replace(use: Piece, define: Define, values: readonly Piece[][], depth: number): Piece[] {
    const from = [...(use.from ?? []), define.name];
    const { body } = define;
    const valueOf = (token?: Token): Piece[] | undefined =>
      token && values[define.parameters?.indexOf(this.nameIn(token)) ?? -1];
    const output: Piece[] = [];
    let leftIsEmpty = true;
    for (let index = 0; index < body.length; index++) {
      const token = body[index];
      if (token.text === '##' && this.likeC) continue;
      const { kind, text, spaced } = token;
      const placed = { ...use, kind, text, spaced, definedAt: token, from };
      const pasted = this.likeC && body[index - 1]?.text === '##';
      const quoted = text === '#' && valueOf(body[index + 1]);
      const value = valueOf(token);
      let pieces: Piece[] = [placed];
      if (quoted) {
        pieces = [{ ...placed, kind: 'string', text: `"${spelling(quoted).replace(/["\\]/g, '\\$&')}"` }];
        index++;
      } else if (value) {
        const raw = pasted || body[index + 1]?.text === '##';
        pieces = (raw ? value : this.rescan(value, depth + 1)).map((piece, at) => ({
          ...piece,
          spaced: at === 0 ? spaced && kind !== 'register' : piece.spaced,
          from: [...new Set([...from, ...(piece.from ?? [])])],
        }));
        if (kind === 'register') pieces.unshift({ ...placed, kind: 'punctuation', text: '%' });
      }
      if (pasted && !leftIsEmpty && pieces.length > 0) {
        const left = { ...output[output.length - 1], from };
        const joined = left.text + pieces[0].text;
        this.checkLength(use, joined.length);
        output.splice(-1, 1, ...respell([left], [joined], this.host.dialect));
        pieces.shift();
      } else if (pasted && pieces.length === 0) {
        // GNU's `, ## __VA_ARGS__` drops the comma if there are no arguments.
        if (define.variadic && value === values.at(-1) && output.at(-1)?.text === ',') output.pop();
      } else leftIsEmpty = pieces.length === 0;
      this.checkLength(use, output.length + pieces.length);
      output.push(...pieces);
    }
    return output;
  }

  /** Undefined for any other text, whose faults are reported where it is used. */
  private numericValue(body: readonly Token[]): number | undefined {
    if (body.length === 0 || body.some(({ kind }) => kind === 'name' || kind === 'register'))
      return undefined;
    const cursor = new Cursor(body, this.host.dialect.syntax);
    try {
      const value = evaluate(parseExpression(cursor), ({ name, span }) => {
        throw new SourceError(span, `'${name}' is not a number.`);
      });
      return cursor.done ? value : undefined;
    } catch (error) {
      if (error instanceof SourceError) return undefined;
      throw error;
    }
  }
}
