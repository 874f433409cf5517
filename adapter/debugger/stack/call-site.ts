import { decode } from '../../../emulator/isa/decode';
import { effectiveOperand } from '../../../emulator/isa/ext';
import { type Form, fieldOf } from '../../../emulator/isa/form';
import type { Machine } from '../../../emulator/machine';

export interface Instruction {
  readonly form: Form;
  readonly word: number;
}

export interface CallSite {
  /** Of the `call` word itself. */
  readonly address: number;
  /** Unknown for most calls through a register. */
  readonly target: number | undefined;
}

export function instructionAt(machine: Machine, address: number): Instruction | undefined {
  const word = address >= 0 && address % 2 === 0 ? machine.peek(address, 2) : undefined;
  if (word === undefined) return undefined;
  const form = decode(word);
  return form && { form, word };
}

function operandAt(machine: Machine, address: number, { form, word }: Instruction): number | undefined {
  const extWords: number[] = [];
  while (extWords.length < 2) {
    const prefix = instructionAt(machine, address - 2 * (extWords.length + 1));
    if (prefix?.form.operation !== 'ext') break;
    extWords.unshift(prefix.word);
  }
  return effectiveOperand(form, word, extWords);
}

function targetOf(machine: Machine, address: number, call: Instruction): number | undefined {
  const displacement = operandAt(machine, address, call);
  if (displacement !== undefined) return (address + displacement) >>> 0;
  const load = instructionAt(machine, address - 2);
  if (load?.form.operation !== 'move' || load.form.ext !== 'signed') return undefined;
  if (fieldOf(load.form.operands[0], load.word) !== fieldOf(call.form.operands[0], call.word))
    return undefined;
  return operandAt(machine, address - 2, load)! >>> 0;
}

/** The call that pushes `returnAddress`, if there is one. */
export function callBefore(machine: Machine, returnAddress: number): CallSite | undefined {
  for (const delayed of [false, true]) {
    const address = returnAddress - (delayed ? 4 : 2);
    const call = instructionAt(machine, address);
    if (call?.form.operation === 'call' && call.form.delayed === delayed) {
      return { address, target: targetOf(machine, address, call) };
    }
  }
  return undefined;
}
