// Abstract execution of the instructions that do not branch: just enough to follow the stack pointer,
// saved registers and jump targets.
import type { RegisterName } from '../../../emulator/cpu/registers';
import { effectiveOperand } from '../../../emulator/isa/ext';
import { fieldOf, SPECIAL_REGISTERS } from '../../../emulator/isa/form';
import type { Machine } from '../../../emulator/machine';
import type { Instruction } from './call-site';
import type { ByRegister } from './frame';

/** What is known of the contents of a register or a stack slot. */
export interface Cell {
  readonly value?: number;
  /** It is what this register held when the walk began. */
  readonly origin?: RegisterName;
  /** It is what this stack address held when the walk began. */
  readonly savedAt?: number;
  readonly popped?: boolean;
  /** It is the first stack pointer plus a constant. */
  readonly fromSp?: boolean;
  /** It is this address plus an unknown index. */
  readonly pointsInto?: number;
  /** It is an unknown entry of the table at this address. */
  readonly entryOf?: number;
}

/** A jump, call or return that takes effect once any delay slot has run. */
interface Transfer {
  readonly operation: 'jump' | 'call' | 'ret';
  readonly target: Cell;
}

/** The state at one word of one way through the code. */
export interface Path {
  pc: number;
  /** The word that ran before. */
  from?: number;
  extWords: readonly number[];
  transfer?: Transfer;
  registers: ByRegister<Cell>;
  /** The words stored on the way. Shared between paths, so replaced rather than changed. */
  stack: ReadonlyMap<number, Cell>;
  /** Whether the stack pointer is a real address, whose memory can be read. */
  readonly live: boolean;
  /** Whether a branch was guessed, after which data may be out of its range. */
  guessed?: boolean;
  skippedCall?: boolean;
  /** The constant last compared with, which bounds a jump table. */
  bound?: number;
}

export const UNKNOWN: Cell = {};
export const GENERAL = Array.from({ length: 16 }, (_, number) => `r${number}` as RegisterName);
/** All three toolchains agree on these. */
export const CALLEE_SAVED = GENERAL.slice(0, 4);
export const DATA_REGISTERS: readonly RegisterName[] = [...GENERAL, 'alr', 'ahr'];

export function startPath(pc: number, values: ByRegister<number>, live: boolean): Path {
  const registers: ByRegister<Cell> = { sp: { value: values.sp, fromSp: true } };
  for (const origin of DATA_REGISTERS) registers[origin] = { origin, value: values[origin] };
  return { pc, extWords: [], registers, stack: new Map(), live };
}

export function forkPath(path: Path): Path {
  return { ...path, registers: { ...path.registers } };
}

export function cellOf(path: Path, name: RegisterName): Cell {
  return path.registers[name] ?? UNKNOWN;
}

function plus(cell: Cell, amount: number): Cell {
  if (cell.value === undefined) return { pointsInto: ((cell.pointsInto ?? 0) + amount) >>> 0 };
  return { value: (cell.value + amount) >>> 0, fromSp: cell.fromSp };
}

function sum(left: Cell, right: Cell): Cell {
  if (right.value !== undefined && !right.fromSp) return plus(left, right.value);
  return left.value !== undefined && !left.fromSp ? plus(right, left.value) : UNKNOWN;
}

export function moveSp(path: Path, bytes: number): void {
  path.registers.sp = plus(cellOf(path, 'sp'), bytes);
}

function readStack(machine: Machine, path: Path, offset: number): Cell {
  const address = plus(cellOf(path, 'sp'), offset).value;
  if (address === undefined) return UNKNOWN;
  const stored = path.stack.get(address);
  if (stored) return stored;
  const value = path.live ? machine.peek(address, 4) : undefined;
  return value === undefined ? UNKNOWN : { value, savedAt: address };
}

function writeStack(path: Path, offset: number, cells: readonly Cell[]): void {
  const address = plus(cellOf(path, 'sp'), offset).value;
  if (address === undefined) return;
  const stack = new Map(path.stack);
  cells.forEach((cell, index) => {
    const slot = address - (address % 4) + 4 * index;
    // Forgetting what tells nothing keeps the copies small.
    if (!path.live && cell.origin === undefined && cell.value === undefined) stack.delete(slot);
    else stack.set(slot, cell);
  });
  path.stack = stack;
}

export function pop(machine: Machine, path: Path): Cell {
  const cell = readStack(machine, path, 0);
  moveSp(path, 4);
  return { ...cell, popped: true };
}

function readMemory(machine: Machine, path: Path, address: Cell): Cell {
  if (address.value === undefined) return { entryOf: address.pointsInto };
  return address.fromSp && !path.live ? UNKNOWN : { value: machine.peek(address.value, 4) };
}

export function execute(machine: Machine, path: Path, { form, word }: Instruction): void {
  const { registers } = path;
  const [first, second] = form.operands.map((operand) => fieldOf(operand, word));
  const constant = effectiveOperand(form, word, path.extWords);
  const target = GENERAL[first];
  const sourceKind = form.operands[1]?.kind;
  const source = sourceKind === 'immediate' ? { value: constant! >>> 0 } : cellOf(path, GENERAL[second]);
  // With a prefix, `add %rd,%rs` means rd = rs + constant.
  const threeOperands = form.ext === 'register' && constant !== undefined;
  const left = threeOperands ? source : cellOf(path, target);
  const right: Cell = threeOperands ? { value: constant } : source;

  switch (form.operation) {
    case 'move':
      registers[target] = source;
      break;
    case 'readSpecial':
      registers[target] = cellOf(path, SPECIAL_REGISTERS[second]);
      break;
    case 'writeSpecial':
      registers[SPECIAL_REGISTERS[first]] = source;
      break;
    case 'addSp':
    case 'subSp':
      moveSp(path, (form.operation === 'addSp' ? 4 : -4) * second);
      break;
    case 'pushn':
      moveSp(path, -4 * (first + 1));
      writeStack(
        path,
        0,
        GENERAL.slice(0, first + 1).map((name) => cellOf(path, name)),
      );
      break;
    case 'popn':
      for (const name of GENERAL.slice(0, first + 1)) registers[name] = pop(machine, path);
      break;
    case 'load':
      if (sourceKind === 'postIncrement') registers[GENERAL[second]] = plus(source, form.size);
      if (form.size !== 4) registers[target] = UNKNOWN;
      else if (sourceKind === 'stack') registers[target] = readStack(machine, path, constant!);
      else registers[target] = readMemory(machine, path, plus(source, constant ?? 0));
      break;
    case 'store':
      // Stores through pointers are left out: on a guessed path they may overrun their array.
      if (form.ext === 'stack') writeStack(path, constant!, [form.size === 4 ? source : UNKNOWN]);
      else if (form.operands[0].kind === 'postIncrement') registers[target] = plus(left, form.size);
      break;
    case 'add':
      registers[target] = left === right && path.guessed ? UNKNOWN : sum(left, right);
      break;
    case 'sub':
      registers[target] = right.value === undefined || right.fromSp ? UNKNOWN : plus(left, -right.value);
      break;
    case 'sll':
      registers[target] =
        left.value === undefined || sourceKind !== 'immediate' || path.guessed
          ? UNKNOWN
          : { value: (left.value << Math.min(second, 8)) >>> 0 };
      break;
    case 'cmp':
      path.bound = sourceKind === 'immediate' ? right.value : undefined;
      break;
    case 'mac':
      for (let next = 0; next < 3; next++) registers[GENERAL[(first + next) % 16]] = UNKNOWN;
      registers.alr = registers.ahr = UNKNOWN;
      break;
    case 'multiply':
    case 'div0s':
    case 'div0u':
    case 'div1':
    case 'div2s':
    case 'div3s':
      registers.alr = registers.ahr = UNKNOWN;
      break;
    default:
      if (form.operands[0]?.syntax === '%rd') registers[target] = UNKNOWN;
  }
}
