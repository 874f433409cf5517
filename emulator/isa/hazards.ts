// How an instruction interacts with the one before it.
import { FORM_INDEX } from './decode';
import { fieldOf, type Form, type Operation, SPECIAL_REGISTERS } from './form';
import { INSTRUCTIONS } from './instructions';

const REGISTER_KINDS = ['register', 'indirect', 'postIncrement'];

/** By form: bit 0 if the word's lowest nibble names a general register, bit 4 if the next nibble does. */
const REGISTER_FIELDS = Uint8Array.from([
  ...INSTRUCTIONS.map(({ operands }) =>
    operands.reduce(
      (fields, { kind, lsb }) => (REGISTER_KINDS.includes(kind) ? fields | (1 << lsb) : fields),
      0,
    ),
  ),
  0,
]);

/** Whether `word` stalls for a clock when it directly follows a load into `register`. */
export function interlocks(word: number, register: number): boolean {
  const fields = REGISTER_FIELDS[FORM_INDEX[word]];
  return ((fields & 1) !== 0 && (word & 15) === register) || (fields > 1 && ((word >> 4) & 15) === register);
}

// prettier-ignore
const UNRUNNABLE_IN_SLOT: readonly Operation[] = [
  'ext', 'branch', 'call', 'jump', 'ret', 'int', 'reti', 'brk', 'retd', 'halt', 'slp', 'mac',
];

/** The manual forbids more in a delay slot, but for these there is not even a plausible outcome. */
export function isUnrunnableInSlot(form: Form): boolean {
  return UNRUNNABLE_IN_SLOT.includes(form.operation);
}

/** A sequence that runs, but hardly as its author meant. */
export type Hazard =
  'ignored-ext' | 'too-many-ext' | 'forbidden-slot' | 'stack-slot' | 'delayed-register-jump';

/** The hazard of running `form` after `extCount` prefixes. */
export function extHazard(form: Form, extCount: number): Hazard | undefined {
  if (form.operation === 'ext') return extCount >= 2 ? 'too-many-ext' : undefined;
  return extCount > 0 && form.ext === 'none' ? 'ignored-ext' : undefined;
}

/** The hazard of `word` in the delay slot of `branch`. */
export function slotHazard(branch: Form, word: number): Hazard | undefined {
  const form = INSTRUCTIONS[FORM_INDEX[word]];
  if (form.slot === 'forbidden') return 'forbidden-slot';
  if (branch.operation === 'jump' && branch.ext === 'none') return 'delayed-register-jump';
  const movesStack = branch.operation === 'call' || branch.operation === 'ret';
  return movesStack && namesSp(form, word) ? 'stack-slot' : undefined;
}

function namesSp({ operands }: Form, word: number): boolean {
  return operands.some(
    (operand) =>
      operand.kind === 'sp' ||
      (operand.kind === 'special' && SPECIAL_REGISTERS[fieldOf(operand, word)] === 'sp'),
  );
}
