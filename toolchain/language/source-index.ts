// What one file says about names. It is read from the assembler's tokens alone, so it also covers
// half-typed lines, macro bodies and the branches that a condition leaves out.
import type { Dialect } from '../assembler/dialect';
import { type Token, tokenize } from '../assembler/lexer';
import { FORMS } from './instructions';

export type NameKind = 'label' | 'variable' | 'constant' | 'define' | 'macro';

export interface Declaration {
  kind: NameKind;
  readonly token: Token;
  /** The last line that belongs to it. */
  endLine: number;
}

/** Lines count from 1. */
export interface Fold {
  readonly start: number;
  readonly end: number;
}

const DECLARING = new Map<string, NameKind>([
  ['.set', 'constant'],
  ['.equ', 'constant'],
  ['.equiv', 'constant'],
  ['.comm', 'variable'],
  ['.lcomm', 'variable'],
  ['#define', 'define'],
  ['#defnum', 'define'],
  ['#macro', 'macro'],
  ['.macro', 'macro'],
]);
const OPENS_BLOCK = /^[#.](if\w*|macro|rept|irpc?)$/;
const DIVIDES_BLOCK = /^[#.](else|elif|elseif)$/;
const CLOSES_BLOCK = /^[#.]end(if|m|r)$/;
const CHANGES_SECTION = /^\.(code|text|data|bss|rodata|section|org)$/;
const EMITS_DATA =
  /^\.(byte|half|hword|short|word|long|int|[248]byte|quad|asci[iz]|string|space|skip|zero|fill)$/;

/** An instruction's or directive's name as tables list it. */
export function keywordOf(token: Token | undefined): string {
  return token?.text.replace(/\s/g, '').toLowerCase() ?? '';
}

/** The tokens after any labels. */
export function statementOf(tokens: readonly Token[]): readonly Token[] {
  let at = 0;
  while (tokens[at + 1]?.text === ':') at += 2;
  return tokens.slice(at);
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

export class SourceIndex {
  readonly lines: readonly string[];
  readonly declarations = new Map<string, Declaration[]>();
  readonly occurrences = new Map<string, Token[]>();
  readonly exported = new Set<string>();
  /** The file names of its includes with their quotes or brackets, by line. */
  readonly includes = new Map<number, string>();
  /** Conditions, repeats and macros. */
  readonly blocks: Fold[] = [];
  private readonly tokens = new Map<number, Token[]>();
  private readonly openBlocks: { start: number; macro?: Declaration }[] = [];
  private openLabels: Declaration[] = [];
  private labelsHaveBody = false;

  constructor(
    readonly file: string,
    readonly text: string,
    readonly dialect: Dialect,
  ) {
    this.lines = text.split(/\r\n?|\n/);
    for (const tokens of tokenize(file, text, dialect)) this.read(tokens);
  }

  tokensOn(line: number): readonly Token[] {
    return this.tokens.get(line) ?? [];
  }

  /** A word wins over the punctuation that touches it. */
  tokenAt(line: number, column: number): Token | undefined {
    const touching = this.tokensOn(line).filter(
      (token) => token.column <= column && column <= token.column + token.length,
    );
    return touching.find(({ kind }) => kind !== 'punctuation') ?? touching.at(-1);
  }

  /** Whether the token stands for a symbol or macro, as opposed to a keyword or parameter. */
  isName(token: Token): boolean {
    return this.occurrences.get(token.text)?.includes(token) ?? false;
  }

  /** In source order. */
  outline(): Declaration[] {
    return [...this.declarations.values()].flat().sort((a, b) => a.token.line - b.token.line);
  }

  folds(): Fold[] {
    const labels = this.outline()
      .filter(({ kind }) => kind !== 'macro')
      .map(({ token, endLine }) => ({ start: token.line, end: endLine }));
    return [...this.blocks, ...labels].filter(({ start, end }) => end > start);
  }

  private read(tokens: readonly Token[]): void {
    const { line } = tokens[0];
    for (const token of tokens) append(this.tokens, token.line, token);
    const statement = statementOf(tokens);
    for (let at = 0; at < tokens.length - statement.length; at += 2) this.readLabel(tokens[at]);
    if (statement.length === 0) return;
    const [head, first] = statement;
    const keyword = keywordOf(head);
    if (keyword === '#include' || keyword === '.include') {
      const name = /"[^"]+"|<[^<>]+>/.exec(this.lines[line - 1].slice(head.column));
      if (name) this.includes.set(line, name[0]);
      return;
    }
    const kind = DECLARING.get(keyword);
    const declared = kind && first?.kind === 'name' ? this.declare(kind, first) : undefined;
    if (head.kind === 'name' && first?.text === '=') this.declare('constant', head);
    this.readNames(statement, keyword);
    this.readBlock(keyword, line, kind === 'macro' ? declared : undefined);
    this.extendLabels(keyword, line);
  }

  private readLabel(token: Token): void {
    if (token.kind !== 'name') return;
    if (this.labelsHaveBody) this.closeLabels();
    this.openLabels.push(this.declare('label', token));
    append(this.occurrences, token.text, token);
  }

  private readNames(statement: readonly Token[], keyword: string): void {
    const exports = /^\.(globa?l|weak|comm)$/.test(keyword);
    const isKeyword = /^[#.]/.test(keyword) || this.dialect.expansions.has(keyword) || FORMS.has(keyword);
    let names = statement.slice(isKeyword && statement[1]?.text !== '=' ? 1 : 0);
    if (keyword === '.macro') names = names.slice(0, 1);
    else if (keyword === '.section') names = [];
    else if (keyword === '#define' && names[1]?.text === '(' && !names[1].spaced) {
      const close = names.findIndex(({ text }) => text === ')');
      const parameters = new Set(names.slice(2, close).map(({ text }) => text));
      names = names.filter(({ text }) => !parameters.has(text));
    }
    names.forEach((token, at) => {
      if (token.kind !== 'name' || names[at - 1]?.text === '\\') return;
      append(this.occurrences, token.text, token);
      if (exports && (at === 0 || keyword !== '.comm')) this.exported.add(token.text);
    });
  }

  private readBlock(keyword: string, line: number, macro?: Declaration): void {
    const divides = DIVIDES_BLOCK.test(keyword);
    const block = divides || CLOSES_BLOCK.test(keyword) ? this.openBlocks.pop() : undefined;
    if (block) {
      this.blocks.push({ start: block.start, end: line - 1 });
      if (block.macro) block.macro.endLine = line;
      // A label inside a block ends with it, so that folds nest.
      if (this.openLabels.some(({ token }) => token.line > block.start)) this.closeLabels();
    }
    if (divides || OPENS_BLOCK.test(keyword)) this.openBlocks.push({ start: line, macro });
  }

  private extendLabels(keyword: string, line: number): void {
    if (CHANGES_SECTION.test(keyword) || DECLARING.get(keyword) === 'macro') return this.closeLabels();
    const isData = EMITS_DATA.test(keyword);
    if (!isData && /^[#.]/.test(keyword) && !CLOSES_BLOCK.test(keyword)) return;
    for (const label of this.openLabels) {
      label.endLine = line;
      if (isData && !this.labelsHaveBody) label.kind = 'variable';
    }
    this.labelsHaveBody = true;
  }

  private closeLabels(): void {
    this.openLabels = [];
    this.labelsHaveBody = false;
  }

  private declare(kind: NameKind, token: Token): Declaration {
    const declaration = { kind, token, endLine: token.line };
    append(this.declarations, token.text, declaration);
    return declaration;
  }
}
