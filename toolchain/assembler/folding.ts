// What can be said of an expression while its file is still being read.
import type { Expression, SymbolReference } from './expression';
import type { Fragment } from './module';
import { SourceError } from './problems';
import { paddedAddress } from './sections';

/** A number, or a distance from a point whose address is not known yet. */
export interface Position {
  /** A section's list of fragments stands for its start; a fragment for its own end. */
  readonly anchor?: object;
  readonly offset: number;
}

/** Where the section of a fragment that has just been added now ends. */
export function positionAfter(fragment: Fragment): Position {
  const { content, section, size, alignment } = fragment;
  const { anchor, offset } = section.end;
  if (content.kind === 'space' && content.until !== undefined) {
    return { anchor: section.fragments, offset: content.until };
  }
  const varies =
    content.kind === 'instruction' ? content.relaxes : alignment > 1 && anchor !== section.fragments;
  return varies
    ? { anchor: fragment, offset: 0 }
    : { anchor, offset: paddedAddress(offset, fragment) + size };
}

function combine(
  expression: Expression & { kind: 'binary' },
  left: Position,
  right: Position,
): Position | undefined {
  const { operator, apply, span } = expression;
  let anchor: object | undefined;
  if (operator === '+' && !(left.anchor && right.anchor)) anchor = left.anchor ?? right.anchor;
  else if (operator === '-' && !right.anchor) anchor = left.anchor;
  else if (left.anchor !== right.anchor || (left.anchor && !/^(-|[<>]=?|[=!]=|<>)$/.test(operator)))
    return undefined;
  try {
    return { anchor, offset: apply(left.offset, right.offset, span) | 0 };
  } catch (error) {
    // It is evaluated again, and the error reported, once there is a layout.
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

/** Undefined if the value depends on a later line or on layout. */
export function fold(
  expression: Expression,
  lookup: (reference: SymbolReference) => Position | undefined,
): Position | undefined {
  if (expression.kind === 'number') return { offset: expression.value };
  if (expression.kind === 'symbol') return lookup(expression);
  if (expression.kind === 'binary') {
    const left = fold(expression.left, lookup);
    const right = left && fold(expression.right, lookup);
    return left && right && combine(expression, left, right);
  }
  const operand = fold(expression.operand, lookup);
  return operand && !operand.anchor ? { offset: expression.apply(operand.offset, 0) | 0 } : undefined;
}
