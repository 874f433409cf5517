import { BUILTIN_FILE } from './builtin-include';
import { Cursor } from './cursor';
import { spelling, type Token, tokenize } from './lexer';
import { LIMITS } from './limits';
import type { Budget } from './preprocess/budget';
import { holdsInC } from './preprocess/c-expression';
import { Conditions } from './preprocess/conditions';
import { Defines } from './preprocess/defines';
import { GasMacros } from './preprocess/gas-macros';
import type { PreprocessorHost } from './preprocess/host';
import { findInclude, LiteralEncoder, notFound, search } from './preprocess/includes';
import { Pp33Macros } from './preprocess/pp33-macros';
import type { Context, MacroStage } from './preprocess/stage';
import { SourceError, spanning } from './problems';

/** Turns one source file into the parser's lines: carries out the `#` lines, and expands macros. */
export class Preprocessor implements Context {
  readonly defines: Defines;
  file = '';
  private readonly likeC: boolean;
  private readonly macros: MacroStage;
  private readonly literals: LiteralEncoder;
  private readonly readOnce = new Set<string>();
  /** Where a line marker says that the lines come from. */
  private origin: { file: string; shift: number } | undefined;
  private depth = 0;
  private includes = 0;

  constructor(
    readonly host: PreprocessorHost,
    readonly budget: Budget,
  ) {
    this.likeC = host.dialect.name !== 'cc33';
    this.defines = new Defines(host, this.budget);
    this.macros = this.likeC ? new GasMacros(this) : new Pp33Macros(this);
    this.literals = new LiteralEncoder(host);
  }

  run(file: string, text: string): void {
    const { host } = this;
    for (const [name, value] of Object.entries(host.defines ?? {})) {
      this.read(tokenize('<defines>', `#define ${name} ${value}`.replace(/[\r\n]/g, ' '), host.dialect));
    }
    host.problems.attempt(() => this.budget.spendText({ file, line: 1, column: 1, length: 1 }, text.length));
    this.readFile(file, text);
    if (!this.budget.exhausted) this.macros.finish();
  }

  emit(tokens: Token[]): void {
    if (tokens.length === 0) return;
    if (this.host.problems.repeatedErrors > LIMITS.repeatedErrors)
      this.budget.refuse(tokens[0], 'The same errors keep coming, so the rest is not read.');
    this.host.onLine(this.literals.encode(tokens));
  }

  read(lines: Iterable<Token[]>): void {
    const { problems } = this.host;
    const conditions = new Conditions('#');
    for (const written of lines) {
      if (this.budget.exhausted) return;
      const { origin } = this;
      const tokens =
        origin && !written[0].expandedAt
          ? written.map((token) => ({ ...token, file: origin.file, line: token.line + origin.shift }))
          : written;
      problems.attempt(() => {
        if (!written[0].expandedAt) this.budget.spendWritten(tokens[0], 1, tokens.length);
        if (conditions.active && this.macros.intercept?.(tokens)) return;
        if (tokens[0].text.startsWith('#')) this.directive(tokens, conditions);
        else if (conditions.active) this.macros.line(tokens);
      });
    }
    if (!this.budget.exhausted) conditions.finish(problems);
  }

  include(cursor: Cursor): void {
    const { host } = this;
    const tokens = cursor.peek()?.kind === 'name' ? this.defines.expand(cursor.rest()) : cursor.rest();
    const name = spelling(tokens);
    const span = tokens.length > 0 ? spanning(tokens[0], tokens[tokens.length - 1]) : cursor.previous;
    if (!/^("[^"]*"|<.*>)$/.test(name)) throw new SourceError(span, 'Expected a file name in double quotes.');
    if (this.depth >= LIMITS.includeDepth) {
      this.budget.refuse(span, `Includes nest over ${LIMITS.includeDepth} deep. Does a file include itself?`);
    }
    if (++this.includes > LIMITS.includes) {
      this.budget.refuse(span, `A source may include files ${LIMITS.includes} times at most.`);
    }
    const found = findInclude(name, this.file, host, span);
    if (!found) throw notFound(span, name, this.file, host);
    const [file, text] = found;
    if (this.readOnce.has(file)) return;
    this.budget.spendText(span, text.length);
    if (file === BUILTIN_FILE) this.readOnce.add(file);
    this.depth++;
    this.readFile(file, text);
    this.depth--;
  }

  private readFile(file: string, text: string): void {
    const outer = [this.file, this.origin] as const;
    [this.file, this.origin] = [file, undefined];
    this.read(tokenize(file, text, this.host.dialect));
    [this.file, this.origin] = outer;
  }

  private directive(tokens: Token[], conditions: Conditions): void {
    const cursor = new Cursor(tokens, this.host.dialect.syntax);
    const token = cursor.next();
    const name = token.text.slice(1).trim().toLowerCase();
    // LLVM does not preprocess a `.s` file, in which `# if so…` is a comment.
    if (this.host.dialect.name === 'llvm' && /\s/.test(token.text) && this.file.endsWith('.s')) return;
    const test = (): boolean => this.holds(name, cursor);
    if (name === 'if' || name === 'ifdef' || name === 'ifndef') conditions.begin(token, test);
    else if (name === 'elif') conditions.otherwise(token, test);
    else if (name === 'else') conditions.otherwise(token);
    else if (name === 'endif') conditions.end(token);
    else if (!conditions.active) return;
    else if (name === 'define') this.defines.define(cursor);
    else if (name === 'include') this.include(cursor);
    else if (this.likeC) this.cDirective(name, token, cursor);
    else throw new SourceError(token, `${token.text} is not supported in CC33.`);
  }

  /** Any `#` line that is no directive is a comment. */
  private cDirective(name: string, token: Token, cursor: Cursor): void {
    const { problems } = this.host;
    if (name === 'undef') this.defines.remove(cursor.take('name', 'a name'));
    else if (name === 'error' || name === 'warning') {
      problems.report(name, token, `#${name} ${spelling(cursor.rest())}`.trim());
    } else if (name === 'pragma' && cursor.accept('once')) this.readOnce.add(this.file);
    else if ((name === 'line' || name === '') && cursor.peek()?.kind === 'number') this.mark(cursor);
    else if (/^#(elseif|elsif|macro|endm)$/.test(token.text)) {
      throw new SourceError(
        token,
        `${token.text} is not a directive of ${this.host.dialect.name.toUpperCase()}.`,
      );
    }
  }

  /** A line marker counts only if its file is there to be shown. */
  private mark(cursor: Cursor): void {
    const { host, origin } = this;
    const number = cursor.next();
    const name = cursor.peek();
    if (!/^\d+$/.test(number.text) || (name && name.kind !== 'string')) return;
    const file = name
      ? search(name.text, this.file, host.includePaths, (path) => host.readText(path))?.[0]
      : number.file;
    const next = number.line - (origin?.shift ?? 0) + 1;
    const line = Number(number.text);
    this.origin = file && line > 0 ? { file, shift: line - next } : undefined;
  }

  private holds(name: string, cursor: Cursor): boolean {
    const { defines } = this;
    const directive = cursor.previous;
    if (name.endsWith('def')) {
      const defined = defines.test(cursor.take('name', 'a name'));
      cursor.finish();
      return defined === (name === 'ifdef');
    }
    if (!this.likeC)
      throw new SourceError(directive, `${directive.text} is not supported in CC33. Use #ifdef or #ifndef.`);
    const tokens = [directive];
    while (!cursor.done) {
      const token = cursor.next();
      if (token.text !== 'defined') {
        tokens.push(token);
        continue;
      }
      const enclosed = cursor.accept('(');
      tokens.push({
        ...token,
        kind: 'number',
        text: defines.test(cursor.take('name', 'a name')) ? '1' : '0',
      });
      if (enclosed) cursor.expect(')');
    }
    const expression = new Cursor(defines.expand(tokens), cursor.syntax);
    expression.next();
    return holdsInC(expression);
  }
}
