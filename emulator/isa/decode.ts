import type { Form } from './form';
import { INSTRUCTIONS } from './instructions';

function indexForms(): Uint8Array {
  const indexes = new Uint8Array(0x10000).fill(INSTRUCTIONS.length);
  INSTRUCTIONS.forEach((form, index) => {
    const fields = form.operands.reduce((mask, { lsb, width }) => mask | (((1 << width) - 1) << lsb), 0);
    if ((fields & (fields + 1)) === 0) {
      indexes.fill(index, form.opcode, form.opcode + fields + 1);
      return;
    }
    for (let bits = fields; bits !== 0; bits = (bits - 1) & fields) indexes[form.opcode | bits] = index;
    indexes[form.opcode] = index;
  });
  return indexes;
}

/** Each word's index in `INSTRUCTIONS`; one past the end for an undefined word. */
export const FORM_INDEX: Uint8Array = indexForms();

export function decode(word: number): Form | undefined {
  return INSTRUCTIONS[FORM_INDEX[word]];
}
