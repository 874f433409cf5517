// Plain instructions: one word each, straight from the instruction table.
import { encode, type Form, type Operand as Field, type OperandKind } from '../../emulator/isa/form';
import { INSTRUCTIONS } from '../../emulator/isa/instructions';
import type { Dialect, Encoder, Placement } from './dialect';
import { type Expression, isAddress } from './expression';
import type { Token } from './lexer';
import { type Operand, type Shape, wrongOperands } from './operands';
import { branchDistance, fitsSigned, word } from './prefixes';
import { SourceError, type Span } from './problems';

const FORMS = new Map<string, Form[]>();
for (const form of INSTRUCTIONS) FORMS.set(form.mnemonic, [...(FORMS.get(form.mnemonic) ?? []), form]);

const SHAPES: Record<OperandKind, readonly Shape[]> = {
  register: ['%r'],
  special: ['%s', '%sp'],
  sp: ['%sp'],
  immediate: ['n'],
  indirect: ['[%r]'],
  postIncrement: ['[%r]+'],
  stack: ['[%sp+n]'],
  branch: ['n'],
};

/** Bytes from the branch word to its target; a plain number is that distance already. */
export function distanceTo(target: Expression, placement: Placement): number {
  const bytes = (placement.valueOf(target) - (isAddress(target) ? placement.here : 0)) | 0;
  if (bytes & 1) throw new SourceError(target.span, 'A branch cannot go to an odd address.');
  return bytes;
}

/** A branch with exactly this many prefixes. */
export function prefixedBranch(
  mnemonic: string,
  bytes: number,
  prefixes: 1 | 2,
  span: Span,
  advice = '',
): number[] {
  if (prefixes === 1 && !fitsSigned(bytes, 22)) {
    throw new SourceError(span, `The target is ${bytes} bytes away, but this branch reaches 2 MB.${advice}`);
  }
  return branchDistance(bytes, (field) => word(`${mnemonic} sign8`, field), true).slice(2 - prefixes);
}

/** A signed field may also be given as its raw bits; in LLVM only by a mask. */
function rangeOf({ signed, width }: Field, expression: Expression, dialect: Dialect): [number, number] {
  const lowest = signed ? -(1 << (width - 1)) : 0;
  const strict = signed && dialect.name === 'llvm' && expression.kind !== 'mask';
  return [lowest, strict ? ~lowest : (1 << width) - 1];
}

function fieldValue(
  field: Field,
  operand: Operand,
  placement: Placement,
  dialect: Dialect,
  extended?: string,
): number {
  if (operand.shape !== 'n' && operand.shape !== '[%sp+n]') return operand.register;
  const { value: expression } = operand;
  if (field.kind === 'branch' && isAddress(expression)) {
    const bytes = distanceTo(expression, placement);
    if (fitsSigned(bytes, 9)) return bytes >> 1;
    const cause = `The target is ${bytes} bytes away, but a plain branch reaches -256 to 254.`;
    throw new SourceError(expression.span, extended ? `${cause} Use ${extended}.` : cause);
  }
  const value = placement.valueOf(expression);
  const isShift = field.syntax === 'imm4';
  const [lowest, highest] = isShift ? dialect.shiftCounts : rangeOf(field, expression, dialect);
  if (value >= lowest && value <= highest) return value;
  const range = field.signed ? `${lowest} to ${~lowest}` : `unsigned, ${lowest} to ${highest}`;
  const cause = `${value} does not fit ${field.syntax} (${range}).`;
  // No prefix widens a bit number, and a negative amount is better subtracted.
  const widens = extended && field.width > 3 && (value > 0 || field.signed);
  const advice = widens ? ` Use ${extended}.` : '';
  if (dialect.name !== 'gnu33' || isShift) throw new SourceError(expression.span, cause + advice);
  const kept = value & ((1 << field.width) - 1);
  placement.warn(expression.span, `${cause} Only its low ${field.width} bits are kept.${advice}`);
  return kept;
}

function unknownInstruction(name: Token, dialect: Dialect): SourceError {
  const mnemonic = name.text.toLowerCase();
  const similar = [...FORMS.keys(), ...dialect.expansions.keys()].filter((known) =>
    known.startsWith(`${mnemonic}.`),
  );
  let advice = similar.length > 0 ? ` Did you mean ${similar.join(', ')}?` : '';
  if (dialect.name === 'llvm' && mnemonic.startsWith('x')) advice = ' LLVM has no extended instructions.';
  if (!advice && name.column === 1) advice = ' A label needs a colon.';
  return new SourceError(name, `Unknown instruction '${name.text}'.${advice}`);
}

export function checkMnemonic(name: Token, dialect: Dialect): string {
  const mnemonic = name.text.toLowerCase();
  if (!FORMS.has(mnemonic) && !dialect.expansions.has(mnemonic)) throw unknownInstruction(name, dialect);
  return mnemonic;
}

export function plainInstruction(
  mnemonic: string,
  operands: readonly Operand[],
  span: Span,
  dialect: Dialect,
): Encoder {
  const forms = FORMS.get(mnemonic)!;
  const extended = dialect.extendedMnemonic(mnemonic);
  const form = forms.find(
    ({ operands: fields }) =>
      fields.length === operands.length &&
      fields.every(({ kind }, index) => SHAPES[kind].includes(operands[index].shape)),
  );
  if (!form) {
    const wide = operands.length > 2 || operands.some(({ shape }) => shape === '[%r+n]' || shape === '[n]');
    const syntaxes = forms.map(({ syntax }) => syntax);
    throw wrongOperands(operands, span, syntaxes, wide && extended ? ` Did you mean ${extended}?` : '');
  }
  return (placement) => {
    const fields = form.operands.map((field, index) =>
      fieldValue(field, operands[index], placement, dialect, extended),
    );
    return [encode(form, fields)];
  };
}
