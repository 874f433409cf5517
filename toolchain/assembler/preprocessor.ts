import path from 'node:path';
import { Cursor } from './cursor';
import type { Syntax } from './dialect';
import { evaluate, parseExpression } from './expression';
import { type Token, tokenize } from './lexer';
import { LIMITS } from './limits';
import { type Problems, SourceError } from './problems';

export interface PreprocessorHost {
  readonly syntax: Syntax;
  readonly problems: Problems;
  readonly includePaths: readonly string[];
  readText(file: string): string;
  onLine(tokens: Token[]): void;
  onConstant(name: string, value: number): void;
}

interface Condition {
  readonly opener: Token;
  readonly outerActive: boolean;
  active: boolean;
  hadElse: boolean;
}

function spelling(tokens: readonly Token[]): string {
  return tokens.map(({ text }) => text).join(' ');
}

/** Carries out the `#` lines of one source file, and hands the other lines on with names replaced. */
export class Preprocessor {
  private readonly defines = new Map<string, readonly Token[]>();
  private depth = 0;
  private includes = 0;

  constructor(private readonly host: PreprocessorHost) {}

  run(file: string, text: string): void {
    const { host } = this;
    const conditions: Condition[] = [];
    for (const tokens of tokenize(file, text, host.syntax)) {
      if (tokens[0].text.startsWith('#')) {
        host.problems.attempt(() => this.directive(new Cursor(tokens, host.syntax), conditions));
      } else if (conditions.at(-1)?.active ?? true) {
        host.onLine(this.substitute(tokens));
      }
    }
    for (const { opener } of conditions)
      host.problems.report('error', opener, `${opener.text} has no #endif.`);
  }

  private directive(cursor: Cursor, conditions: Condition[]): void {
    const token = cursor.next();
    const name = token.text.replace(/\s/g, '').toLowerCase();
    const inner = conditions.at(-1);
    const outerActive = inner?.active ?? true;
    if (name.startsWith('#if')) {
      const condition = { opener: token, outerActive, active: false, hadElse: false };
      conditions.push(condition);
      if (!outerActive) return;
      if (name !== '#ifdef' && name !== '#ifndef') {
        throw new SourceError(token, `${token.text} is not supported. Use #ifdef or #ifndef.`);
      }
      condition.active = this.defines.has(cursor.take('name', 'a name').text) === (name === '#ifdef');
    } else if (name === '#else' || name === '#endif') {
      if (!inner) throw new SourceError(token, `${name} has no #ifdef or #ifndef before it.`);
      if (name === '#endif') conditions.pop();
      else if (inner.hadElse) throw new SourceError(token, 'This condition already has an #else.');
      inner.active = inner.outerActive && !inner.active;
      inner.hadElse = true;
    } else if (!outerActive) return;
    else if (name === '#define') this.define(cursor);
    else if (name === '#include') this.include(cursor.take('string', 'a file name in double quotes'));
    else throw new SourceError(token, `${token.text} is not supported.`);
    cursor.finish();
  }

  /** A replacement takes the place of the name, so that errors point at the line being assembled. */
  private substitute(tokens: Token[]): Token[] {
    if (!tokens.some(({ text }) => this.defines.has(text))) return tokens;
    return tokens.flatMap(
      (token) =>
        this.defines
          .get(token.text)
          ?.map(({ kind, text }, index) => ({ ...token, kind, text, spaced: token.spaced && index === 0 })) ??
        token,
    );
  }

  private define(cursor: Cursor): void {
    const name = cursor.take('name', 'a name');
    if (cursor.peek()?.text === '(' && !cursor.peek()?.spaced) {
      throw new SourceError(name, 'A #define cannot take parameters.');
    }
    let body = this.substitute(cursor.rest());
    if (body.length > LIMITS.defineTokens) {
      throw new SourceError(name, `A #define may have ${LIMITS.defineTokens} tokens at most.`);
    }
    const value = this.numericValue(body);
    if (value !== undefined) {
      body = [{ ...name, kind: 'number', text: String(value >>> 0) }];
      this.host.onConstant(name.text, value);
    }
    const earlier = this.defines.get(name.text);
    if (earlier && spelling(earlier) !== spelling(body)) {
      this.host.problems.report('warning', name, `'${name.text}' is redefined.`);
    }
    this.defines.set(name.text, body);
  }

  /** Undefined for any other text, whose faults are reported where it is used. */
  private numericValue(body: readonly Token[]): number | undefined {
    if (body.length === 0 || body.some(({ kind }) => kind === 'name' || kind === 'register'))
      return undefined;
    const cursor = new Cursor(body, this.host.syntax);
    try {
      const value = evaluate(parseExpression(cursor), () => 0);
      return cursor.done ? value : undefined;
    } catch (error) {
      if (error instanceof SourceError) return undefined;
      throw error;
    }
  }

  private include(name: Token): void {
    if (this.depth >= LIMITS.includeDepth) {
      throw new SourceError(
        name,
        `Includes nest over ${LIMITS.includeDepth} deep. Does a file include itself?`,
      );
    }
    if (++this.includes > LIMITS.includes) {
      throw new SourceError(name, `A source may include files ${LIMITS.includes} times at most.`);
    }
    const [file, text] = this.find(name);
    this.depth++;
    this.run(file, text);
    this.depth--;
  }

  private find(name: Token): [file: string, text: string] {
    // Sources written on Windows separate folders with backslashes.
    const relative = name.text.slice(1, -1).replace(/\\+/g, '/');
    const folders = [path.dirname(name.file), ...this.host.includePaths];
    for (const folder of folders) {
      const file = path.resolve(folder, relative);
      try {
        return [file, this.host.readText(file)];
      } catch {
        continue;
      }
    }
    throw new SourceError(name, `Cannot read ${name.text} in ${folders.join(' or ')}.`);
  }
}
