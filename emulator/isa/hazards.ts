// How an instruction interacts with the one before it.
import { FORM_INDEX } from './decode';
import type { Form, Operation } from './form';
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
