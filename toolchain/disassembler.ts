import { decode } from '../emulator/isa/decode';
import { effectiveOperand } from '../emulator/isa/ext';
import { fieldOf, type Form, type Operand, SPECIAL_REGISTERS } from '../emulator/isa/form';
import { hex } from '../emulator/isa/hex';
import { fieldMask, registerAt } from '../emulator/registers/table';
import type { ProgramIndex } from './program-index';

type ReadWord = (address: number) => number | undefined;

export interface DisassembledWord {
  readonly address: number;
  readonly word: number;
  /** With raw operand fields, so that it reassembles to the same word. */
  readonly text: string;
  /** The effective operand, with the symbol or I/O register that it names. */
  readonly comment?: string;
  /** Where a relative branch or call goes. */
  readonly target?: number;
}

/** A defined word, together with the `ext` words before it. */
interface Instruction {
  readonly form: Form;
  readonly word: number;
  /** The address of its first word. */
  readonly start: number;
  readonly extended: boolean;
  readonly value: number | undefined;
}

function signedHex(value: number): string {
  return value < 0 ? `-${hex(-value, 1)}` : hex(value, 1);
}

function operandText(operand: Operand, word: number): string {
  const field = fieldOf(operand, word);
  switch (operand.kind) {
    case 'register':
      return `%r${field}`;
    case 'special':
      return `%${SPECIAL_REGISTERS[field]}`;
    case 'sp':
      return '%sp';
    case 'indirect':
      return `[%r${field}]`;
    case 'postIncrement':
      return `[%r${field}]+`;
    case 'stack':
      return `[%sp+${hex(field, 1)}]`;
    case 'immediate':
    case 'branch':
      return hex(field, 1);
  }
}

/** What precedes a function, or belongs to a variable, only looks like an instruction that leads here. */
function wordBefore(address: number, readWord: ReadWord, index?: ProgramIndex): number | undefined {
  const here = index?.symbolAt(address);
  if (address < 2 || (here?.offset === 0 && here.symbol.kind === 'function')) return undefined;
  if (here?.offset === 0 && index?.symbolAt(address - 2)?.symbol.kind === 'data') return undefined;
  return readWord(address - 2);
}

function instructionAt(
  address: number,
  word: number | undefined,
  readWord: ReadWord,
  index?: ProgramIndex,
): Instruction | undefined {
  const form = word === undefined ? undefined : decode(word);
  if (word === undefined || !form || form.operation === 'ext') return undefined;
  const extWords: number[] = [];
  let start = address;
  for (; ; start -= 2) {
    const previous = wordBefore(start, readWord, index);
    if (previous === undefined || decode(previous)?.operation !== 'ext') break;
    extWords.push(previous);
  }
  const value = effectiveOperand(form, word, extWords.reverse());
  return { form, word, start, extended: extWords.length > 0, value };
}

function loadsConstant({ form }: Instruction): boolean {
  return form.operation === 'move' && form.ext === 'signed';
}

/** The constant that the instruction just before `user` loads into a register, if it does. */
function constantIn(
  register: number,
  user: Instruction,
  readWord: ReadWord,
  index?: ProgramIndex,
): number | undefined {
  const load = instructionAt(user.start - 2, wordBefore(user.start, readWord, index), readWord, index);
  if (!load || !loadsConstant(load) || fieldOf(load.form.operands[0], load.word) !== register)
    return undefined;
  // A load in a delay slot is followed by the branch's target, not by the next word.
  const before = wordBefore(load.start, readWord, index);
  return before !== undefined && decode(before)?.delayed ? undefined : load.value;
}

/** The I/O register at an address and, given a bit of that byte, its field. */
function ioName(address: number, bit?: number): string | undefined {
  const register = registerAt(address);
  if (!register) return undefined;
  const offset = address - register.address;
  const mask = bit === undefined ? 0 : 1 << (8 * offset + bit);
  const field = register.fields.find((candidate) => fieldMask(candidate) & mask);
  if (field) return `${register.name}.${field.name}`;
  return offset === 0 ? register.name : `${register.name}+${offset}`;
}

function withName(text: string, name: string | undefined): string {
  return name === undefined ? text : `${text} <${name}>`;
}

function describeAccess(
  access: Instruction,
  base: Operand,
  readWord: ReadWord,
  index?: ProgramIndex,
): string | undefined {
  const { form, word, extended, value: offset = 0 } = access;
  const register = fieldOf(base, word);
  const baseValue = constantIn(register, access, readWord, index);
  if (baseValue === undefined) {
    return extended && form.ext === 'memory' ? `[%r${register}+${hex(offset, 1)}]` : undefined;
  }
  const address = (baseValue + offset) >>> 0;
  const bit = form.operands.find(({ kind }) => kind === 'immediate');
  return withName(`[${hex(address)}]`, ioName(address, bit && fieldOf(bit, word)) ?? index?.nameOf(address));
}

function describeConstant(instruction: Instruction, value: number, index?: ProgramIndex): string | undefined {
  // A short constant is rarely an address, though variables in internal RAM have such addresses.
  if (!instruction.extended) return value < 0 ? String(value) : undefined;
  const address = value >>> 0;
  const name = loadsConstant(instruction) ? (ioName(address) ?? index?.nameOf(address)) : undefined;
  const small = value < 0 && value >= -0x40000 && instruction.form.ext === 'signed';
  return withName(small ? `${hex(value)} (${signedHex(value)})` : hex(value, 1), name);
}

function describe(instruction: Instruction, readWord: ReadWord, index?: ProgramIndex): string | undefined {
  const { form, word, value, extended } = instruction;
  const base = form.operands.find(({ kind }) => kind === 'indirect' || kind === 'postIncrement');
  if (base) return describeAccess(instruction, base, readWord, index);
  if (form.operation === 'addSp' || form.operation === 'subSp') {
    return `${4 * fieldOf(form.operands[1], word)} bytes`;
  }
  if (value === undefined) return undefined;
  if (form.ext === 'stack') {
    return extended || value !== value / form.size ? `[%sp+${hex(value, 1)}]` : undefined;
  }
  if (form.ext === 'register') {
    const operands = form.operands.map((operand) => operandText(operand, word));
    return [...operands.slice(form.operation === 'cmp' ? 1 : 0), hex(value, 1)].join(',');
  }
  return describeConstant(instruction, value, index);
}

/** One word. It looks back for `ext` prefixes itself, so the result never depends on where a listing began. */
export function disassemble(
  address: number,
  readWord: ReadWord,
  index?: ProgramIndex,
): DisassembledWord | undefined {
  const word = readWord(address);
  if (word === undefined) return undefined;
  const form = decode(word);
  if (!form) return { address, word, text: `.half ${hex(word, 4)}` };
  const operands = form.operands.map((operand) => operandText(operand, word));
  const row = { address, word, text: `${form.mnemonic} ${operands.join(',')}`.trimEnd() };
  const instruction = instructionAt(address, word, readWord, index);
  if (form.ext === 'branch' && instruction?.value !== undefined) {
    const target = (address + instruction.value) >>> 0;
    return { ...row, comment: withName(hex(target), index?.nameOf(target)), target };
  }
  const comment = instruction && describe(instruction, readWord, index);
  return comment === undefined ? row : { ...row, comment };
}
