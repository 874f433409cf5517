import type { Cursor } from './cursor';
import type { BinaryOperator, Mask } from './dialect';
import type { Token } from './lexer';
import { LIMITS } from './limits';
import type { Definition } from './module';
import { SourceError, type Span } from './problems';
import { bytesOf } from './strings';

export interface SymbolReference {
  readonly kind: 'symbol';
  readonly span: Span;
  readonly name: string;
  /** Set where the name alone does not say which definition is meant. That of `1f` is filled in later. */
  readonly binding?: { definition?: Definition };
}

export type Expression = { readonly span: Span } & (
  | { readonly kind: 'number'; readonly value: number }
  | SymbolReference
  | { readonly kind: 'unary'; readonly apply: (value: number) => number; readonly operand: Expression }
  | { readonly kind: 'mask'; readonly apply: Mask; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: string;
      readonly apply: BinaryOperator['apply'];
      readonly left: Expression;
      readonly right: Expression;
    }
);

const PREFIX = new Map<string, (value: number) => number>([
  ['+', (value) => value],
  ['-', (value) => -value],
  ['~', (value) => ~value],
  ['!', (value) => Number(value === 0)],
]);

class ExpressionParser {
  private terms = 0;

  constructor(
    private readonly cursor: Cursor,
    private inBlankList: boolean,
  ) {}

  binary(lowest: number): Expression {
    const { cursor } = this;
    let left = this.term();
    for (let token = cursor.peek(); token; token = cursor.peek()) {
      const operator = cursor.syntax.binary.get(token.text);
      if (!operator || operator.precedence < lowest || this.beginsNextItem(token)) break;
      cursor.next();
      const right = this.binary(operator.precedence + 1);
      const span = cursor.spanFrom(left.span);
      left = { kind: 'binary', span, operator: token.text, apply: operator.apply, left, right };
    }
    return left;
  }

  private beginsNextItem(token: Token): boolean {
    return (
      this.inBlankList && token.spaced && PREFIX.has(token.text) && this.cursor.peek(1)?.spaced === false
    );
  }

  private countTerm(): void {
    if (++this.terms <= LIMITS.expressionTerms) return;
    throw new SourceError(
      this.cursor.previous,
      `An expression may have ${LIMITS.expressionTerms} terms at most.`,
    );
  }

  /** Postfixes come last, so that `-1^L` is a field of -1. */
  private term(): Expression {
    return this.postfixed(this.signed());
  }

  private signed(): Expression {
    this.countTerm();
    const prefix = PREFIX.get(this.cursor.peek()?.text ?? '');
    if (!prefix) return this.primary();
    const sign = this.cursor.next();
    return this.unary(prefix, this.signed(), sign);
  }

  private postfixed(operand: Expression): Expression {
    const { cursor } = this;
    const apply = cursor.syntax.postfix.get(cursor.peek()?.text.toLowerCase() ?? '');
    if (!apply) return operand;
    cursor.next();
    this.countTerm();
    return this.postfixed(this.unary(apply, operand, operand.span));
  }

  private unary(apply: (value: number) => number, operand: Expression, first: Span): Expression {
    return { kind: 'unary', span: this.cursor.spanFrom(first), apply, operand };
  }

  private primary(): Expression {
    const { cursor } = this;
    const token = cursor.peek();
    if (token?.kind === 'name' && cursor.peek(1)?.text === '(') {
      const call = cursor.syntax.functions?.get(token.text.toLowerCase());
      if (call) {
        cursor.next();
        return call(this.primary(), cursor.spanFrom(token));
      }
    }
    const bound = token && cursor.syntax.bind?.(token);
    if (bound) {
      cursor.next();
      return bound;
    }
    if (token?.kind === 'name') return { kind: 'symbol', span: cursor.next(), name: token.text };
    if (token?.kind === 'number' || token?.kind === 'character') {
      return { kind: 'number', span: cursor.next(), value: this.literal(token) };
    }
    if (!token || !cursor.accept('(')) throw cursor.expected('a number or a symbol');
    const { inBlankList } = this;
    this.inBlankList = false;
    const inner = this.binary(0);
    this.inBlankList = inBlankList;
    cursor.expect(')');
    return { ...inner, span: cursor.spanFrom(token) };
  }

  private literal(token: Token): number {
    if (token.kind === 'character') {
      const bytes = bytesOf(token);
      if (bytes.length !== 1) throw new SourceError(token, `${token.text} is not a single byte.`);
      return bytes[0];
    }
    const value = this.cursor.syntax.numberOf(token.text);
    if (value === undefined) throw new SourceError(token, `'${token.text}' is not a number.`);
    if (value > 0xffffffff) throw new SourceError(token, `${token.text} does not fit in 32 bits.`);
    return value | 0;
  }
}

/** In a list that blanks may separate, `1 -2` is two items, while `1 - 2` and `1-2` are one. */
export function parseExpression(cursor: Cursor, inBlankList = false): Expression {
  const operand = new ExpressionParser(cursor, inBlankList).binary(0);
  const suffix = cursor.peek();
  if (!suffix?.text.startsWith('@')) return operand;
  const { masks } = cursor.syntax;
  const apply = masks.get(cursor.next().text.toLowerCase());
  if (!apply)
    throw new SourceError(suffix, `Unknown mask '${suffix.text}'. Use ${[...masks.keys()].join(', ')}.`);
  return { kind: 'mask', span: cursor.spanFrom(operand.span), apply, operand };
}

export type SymbolLookup = (reference: SymbolReference) => number;

/** The value as a signed 32-bit number. */
export function evaluate(expression: Expression, lookup: SymbolLookup, here = 0): number {
  switch (expression.kind) {
    case 'number':
      return expression.value;
    case 'symbol':
      return lookup(expression) | 0;
    case 'unary':
      return expression.apply(evaluate(expression.operand, lookup, here)) | 0;
    case 'mask':
      return expression.apply(evaluate(expression.operand, lookup, here), here);
    case 'binary': {
      const { apply, left, right, span } = expression;
      return apply(evaluate(left, lookup, here), evaluate(right, lookup, here), span) | 0;
    }
  }
}

function addressCount(expression: Expression): number {
  if (expression.kind !== 'binary') return expression.kind === 'symbol' ? 1 : 0;
  const { operator, left, right } = expression;
  if (operator === '+') return addressCount(left) + addressCount(right);
  return operator === '-' ? addressCount(left) - addressCount(right) : 0;
}

/** Whether it names a place, as `loop+2` does, rather than a number, as `4` and `end-start` do. */
export function isAddress(expression: Expression): boolean {
  return addressCount(expression) > 0;
}

/** The symbol in `name` or `name@mask`. */
export function namedSymbol(expression: Expression): SymbolReference | undefined {
  if (expression.kind === 'mask') return namedSymbol(expression.operand);
  return expression.kind === 'symbol' ? expression : undefined;
}

/** The symbol that an address such as `loop+2` counts from. */
export function baseSymbol(expression: Expression): SymbolReference | undefined {
  if (expression.kind !== 'binary') return namedSymbol(expression);
  return baseSymbol(expression.left) ?? baseSymbol(expression.right);
}

/** Whether it has the form `symbol-n`, which may lie below the data area that holds the symbol. */
export function subtractsFromSymbol(expression: Expression): boolean {
  return expression.kind === 'binary' && expression.operator === '-' && isAddress(expression);
}
