import { type CType, integerType, pointerTo, sizeOf } from '../../../toolchain/debug-info/types';
import { ADDRESS_LIMIT } from '../../../toolchain/program';
import { ExpressionError } from './error';
import { DOUBLE, FLOAT } from './floats';
import { characterLiteral, floatLiteral, integerLiteral, type Literal, type Token, tokenize } from './tokens';

/** Loosest first. */
// prettier-ignore
const BINARY_LEVELS = [
  ['||'], ['&&'], ['|'], ['^'], ['&'], ['==', '!='], ['<', '<=', '>', '>='], ['<<', '>>'], ['+', '-'], ['*', '/', '%'],
] as const;
const UNARY_OPERATORS = ['+', '-', '~', '!', '*', '&', 'sizeof'] as const;
const TYPE_WORD = /^(void|char|short|int|long|float|double|signed|unsigned|const|volatile)$/;
const TAGS = ['struct', 'union', 'enum'];
const FIXED_WIDTH_TYPE = /^(u?)int(8|16|32|64)_t$/;
/** The valid combinations of type words, sorted and without the sign. */
// prettier-ignore
const INTEGER_SIZES = new Map<string, 1 | 2 | 4 | 8>([
  ['char', 1], ['short', 2], ['int short', 2], ['', 4], ['int', 4], ['long', 4], ['int long', 4],
  ['long long', 8], ['int long long', 8],
]);
// Together these bound the recursion of both the parser and the evaluator.
const MAX_NESTING = 100;
const MAX_TOKENS = 1000;

export type BinaryOperator = (typeof BINARY_LEVELS)[number][number];
export type UnaryOperator = (typeof UNARY_OPERATORS)[number];

export type Expression =
  | ({ kind: 'literal' } & Literal)
  | { kind: 'name' | 'outerName' | 'register'; name: string }
  | { kind: 'string'; text: string }
  | { kind: 'index'; operand: Expression; index: Expression }
  | { kind: 'unary'; operator: UnaryOperator; operand: Expression }
  | { kind: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { kind: 'conditional'; condition: Expression; whenTrue: Expression; whenFalse: Expression }
  | { kind: 'cast'; type: CType; operand: Expression }
  | { kind: 'sizeofType'; type: CType }
  | { kind: 'member'; operand: Expression; name: string };

/** What the parser must know of the program to tell a cast from an operand in parentheses. */
export interface Names {
  /** Keeps a label such as `long` from being read as a type. */
  isValue(name: string): boolean;
  /** Such as `point_t` or `struct point`. */
  type(name: string): CType | undefined;
}

function basicType(words: readonly string[]): CType {
  const name = words.join(' ');
  if (name === 'void') return { kind: 'void' };
  if (name === 'float') return FLOAT;
  if (name === 'double' || name === 'long double') return DOUBLE;
  const fixed = FIXED_WIDTH_TYPE.exec(name);
  if (fixed) return integerType((Number(fixed[2]) / 8) as 1 | 2 | 4 | 8, !fixed[1]);
  const rest = words.filter((word) => !word.endsWith('signed'));
  const size = INTEGER_SIZES.get(rest.sort().join(' '));
  if (!size || words.length - rest.length > 1) throw new ExpressionError(`"${name}" is not a type.`);
  return integerType(size, !words.includes('unsigned'));
}

class Parser {
  private position = 0;
  private nesting = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly names: Names,
  ) {}

  whole(): Expression {
    const expression = this.conditional();
    if (this.next.kind !== 'end') throw this.expected('an operator');
    return expression;
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private expected(what: string): ExpressionError {
    const { kind, text, column } = this.next;
    const place = kind === 'end' ? 'at the end' : `at column ${column}, not "${text}"`;
    return new ExpressionError(`Expected ${what} ${place}.`);
  }

  private accept<T extends string>(...texts: readonly T[]): T | undefined {
    const text = texts.find((candidate) => candidate === this.next.text);
    if (text) this.position++;
    return text;
  }

  private require(text: string): void {
    if (!this.accept(text)) throw this.expected(`"${text}"`);
  }

  private word(what: string): string {
    if (this.next.kind !== 'word') throw this.expected(what);
    return this.tokens[this.position++].text;
  }

  private nested<Result>(parse: () => Result): Result {
    if (++this.nesting > MAX_NESTING)
      throw new ExpressionError(`The expression is nested too deeply: ${MAX_NESTING} levels at most.`);
    const expression = parse();
    this.nesting--;
    return expression;
  }

  private conditional(): Expression {
    return this.nested(() => {
      const condition = this.binary(0);
      if (!this.accept('?')) return condition;
      const whenTrue = this.conditional();
      this.require(':');
      return { kind: 'conditional', condition, whenTrue, whenFalse: this.conditional() };
    });
  }

  private binary(level: number): Expression {
    if (level === BINARY_LEVELS.length) return this.unary();
    let left = this.binary(level + 1);
    for (;;) {
      const operator = this.accept<BinaryOperator>(...BINARY_LEVELS[level]);
      if (!operator) return left;
      left = { kind: 'binary', operator, left, right: this.binary(level + 1) };
    }
  }

  private unary(): Expression {
    const operator = this.accept(...UNARY_OPERATORS);
    const type = !operator || operator === 'sizeof' ? this.parenthesizedType() : undefined;
    if (operator && type) return { kind: 'sizeofType', type };
    if (operator) return { kind: 'unary', operator, operand: this.nested(() => this.unary()) };
    return type ? { kind: 'cast', type, operand: this.nested(() => this.unary()) } : this.postfix();
  }

  private isTypeWord({ text }: Token): boolean {
    return (TYPE_WORD.test(text) || FIXED_WIDTH_TYPE.test(text)) && !this.names.isValue(text);
  }

  private startsType(at: number): boolean {
    const { kind, text } = this.tokens[at];
    if (kind !== 'word') return false;
    if (this.isTypeWord(this.tokens[at])) return true;
    if (TAGS.includes(text)) return this.tokens[at + 1].kind === 'word';
    // Looking for a typedef may read all debug data, so it is the last resort.
    const after = this.tokens.slice(at + 1).find((token) => !['*', 'const', 'volatile'].includes(token.text));
    const fits = !/^\d/.test(text) && ['(', ')', '['].includes(after!.text);
    return fits && !this.names.isValue(text) && this.names.type(text) !== undefined;
  }

  private specifiedType(): CType {
    const words: string[] = [];
    while (this.isTypeWord(this.next)) {
      if (!this.accept('const', 'volatile')) words.push(this.word('a type'));
    }
    if (words.length > 0) return basicType(words);
    const tag = this.accept(...TAGS);
    const name = tag ? `${tag} ${this.word('a name')}` : this.word('a type');
    const type = this.names.type(name);
    if (!type) throw new ExpressionError(`The program has no type "${name}".`);
    return type;
  }

  /** Such as `*` or `(*)[4]`. Returns what makes the whole type of the specified one. */
  private declarator(): (type: CType) => CType {
    const prefix = this.accept('*', 'const', 'volatile');
    if (prefix) {
      const rest = this.nested(() => this.declarator());
      return prefix === '*' ? (type) => rest(pointerTo(type)) : rest;
    }
    const inner = this.accept('(') && this.nested(() => this.declarator());
    if (inner) this.require(')');
    const lengths: number[] = [];
    while (this.accept('[')) {
      const length = integerLiteral(this.next.text)?.contents;
      if (length === undefined || length > ADDRESS_LIMIT) throw this.expected('a length');
      lengths.push(Number(length));
      this.position++;
      this.require(']');
    }
    return (type) => {
      const array = lengths.reduceRight<CType>(
        (element, length) => ({ kind: 'array', element, length }),
        type,
      );
      if (sizeOf(array) >= 2 ** 32) throw new ExpressionError('The array is too large for 32-bit addresses.');
      return inner ? inner(array) : array;
    };
  }

  private parenthesizedType(): CType | undefined {
    if (this.next.text !== '(' || !this.startsType(this.position + 1)) return undefined;
    this.position++;
    const specified = this.specifiedType();
    const type = this.declarator()(specified);
    this.require(')');
    return type;
  }

  private postfix(): Expression {
    let operand = this.primary();
    for (let operator; (operator = this.accept('[', '.', '->'));) {
      if (operator === '[') {
        operand = { kind: 'index', operand, index: this.conditional() };
        this.require(']');
      } else {
        if (operator === '->') operand = { kind: 'unary', operator: '*', operand };
        operand = { kind: 'member', operand, name: this.word('a field name') };
      }
    }
    return operand;
  }

  private primary(): Expression {
    if (this.accept('(')) {
      const inner = this.conditional();
      this.require(')');
      return inner;
    }
    // Where an operand is due, `%` cannot be the remainder operator.
    if (this.accept('%')) return { kind: 'register', name: this.word('a register name') };
    if (this.accept('::')) return { kind: 'outerName', name: this.word('a name') };
    const { kind, text } = this.next;
    if (kind === 'character' || kind === 'float' || kind === 'string') {
      this.position++;
      if (kind === 'string') return { kind, text: text.slice(1, -1) };
      return { kind: 'literal', ...(kind === 'float' ? floatLiteral(text) : characterLiteral(text)) };
    }
    const name = this.word('a value');
    const literal = integerLiteral(name);
    return literal ? { kind: 'literal', ...literal } : { kind: 'name', name };
  }
}

export function parse(text: string, names: Names): Expression {
  const tokens = tokenize(text);
  if (tokens.length > MAX_TOKENS)
    throw new ExpressionError(`The expression is too long: ${MAX_TOKENS} tokens at most.`);
  return new Parser(tokens, names).whole();
}
