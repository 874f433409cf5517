// Location expressions: from a frame to the pieces of a variable.
import { ADDRESS_LIMIT } from '../../program';
import type { FrameContext, Piece } from '../model';
import { GENERAL_REGISTERS, gone, inRegisters } from '../pieces';
import { AT, ENCODING, OP } from './constants';
import type { Cursor } from './cursor';
import type { Unit } from './unit';
import { type StackType, ValueStack } from './value-stack';

const SP_NUMBER = { gnu33: 18, llvm: 16 } as const;
const MOST_OPERATIONS = 10_000;

export interface Surroundings {
  readonly unit: Unit;
  readonly frame: FrameContext;
  frameBase?(): number | undefined;
  /** What a register held when the function was entered, if that can be proved. */
  entryValue?(register: number): number | undefined;
}

export const NO_FRAME: FrameContext = {
  pc: -1,
  bodySp: undefined,
  callerSp: undefined,
  register: () => undefined,
  read: () => undefined,
};

/** The low `size` bytes of a value of which `known` bytes are stated. */
export function constantPieces(value: bigint | Uint8Array, size: number, known = 8): Piece[] {
  const length = Math.min(size, typeof value === 'bigint' ? known : value.length);
  const bytes = Uint8Array.from({ length }, (_, at) =>
    typeof value === 'bigint' ? Number(BigInt.asUintN(8, value >> BigInt(8 * at))) : value[at],
  );
  return [{ kind: 'constant', size: length, bytes }, ...(length < size ? gone(size - length) : [])];
}

/** The register that an expression names, if that is all it does. */
export function soleRegister(expression: Cursor): number | undefined {
  const cursor = expression.copy();
  const number = cursor.done ? undefined : registerNamed(cursor.byte(), cursor);
  return cursor.done ? number : undefined;
}

function registerNamed(op: number, cursor: Cursor): number | undefined {
  if (op === OP.regx) return cursor.uleb();
  return op >= OP.reg0 && op < OP.breg0 ? op - OP.reg0 : undefined;
}

class Evaluation {
  private readonly stack: ValueStack;
  private readonly start: number;
  private readonly pieces: Piece[] = [];
  /** Set by an operation that says that the piece is not in memory. */
  private place?: (size: number) => Piece[];

  constructor(
    private readonly cursor: Cursor,
    private readonly around: Surroundings,
  ) {
    this.stack = new ValueStack(cursor);
    this.start = cursor.at;
  }

  locate(size: number): Piece[] {
    this.run();
    if (this.pieces.length === 0) return this.takePiece(size);
    let left = size;
    return [...this.pieces, ...gone(size)].flatMap((piece) => {
      const kept = Math.min(piece.size, left);
      left -= kept;
      if (kept === 0) return [];
      return piece.kind === 'constant' ? constantPieces(piece.bytes, kept) : [{ ...piece, size: kept }];
    });
  }

  word(): number | undefined {
    const register = soleRegister(this.cursor);
    if (register !== undefined) return this.register(register);
    this.run();
    return this.stack.popWord();
  }

  private run(): void {
    for (let count = 0; !this.cursor.done; count++) {
      if (count === MOST_OPERATIONS) throw this.cursor.damage('an expression does not end');
      const op = this.cursor.byte();
      if (!this.stack.execute(op) && !this.fetch(op)) this.describe(op);
    }
  }

  /** Carries out an operation, if it is one that pushes something of the program's. */
  private fetch(op: number): boolean {
    const { cursor, stack, around } = this;
    if (op >= OP.breg0 && op < OP.regx) this.pushOffset(this.register(op - OP.breg0));
    else if (op === OP.bregx) this.pushOffset(this.register(cursor.uleb()));
    else if (op === OP.fbreg) this.pushOffset(around.frameBase?.());
    else if (op === OP.addr) stack.pushWord(cursor.unsigned(4));
    else if (op === OP.addrx || op === OP.constx) stack.pushWord(around.unit.indexedAddress(cursor.uleb()));
    else if (op === OP.callFrameCfa) stack.pushWord(around.frame.callerSp);
    else if (op === OP.deref || op === OP.derefSize) {
      const size = op === OP.deref ? 4 : cursor.byte();
      const address = stack.popWord();
      const readable = address !== undefined && (size === 1 || size === 2 || size === 4);
      stack.pushWord(readable ? around.frame.read(address, size) : undefined);
    } else if (op === OP.entryValue || op === OP.gnuEntryValue) {
      const register = soleRegister(cursor.part(cursor.uleb()));
      stack.pushWord(register === undefined ? undefined : around.entryValue?.(register));
    } else if (op === OP.convert || op === OP.gnuConvert) stack.convert(this.stackType(cursor.uleb()));
    else return false;
    return true;
  }

  private describe(op: number): void {
    const { cursor, stack } = this;
    const register = registerNamed(op, cursor);
    if (register !== undefined) this.place = (size) => this.inRegister(register, size);
    else if (op === OP.stackValue) {
      const { value, type, literal } = stack.pop();
      const known = literal ? 8 : Math.max(type?.size ?? 4, 4);
      this.place = value === undefined ? gone : (size) => constantPieces(value, size, known);
    } else if (op === OP.implicitValue) {
      const bytes = cursor.take(cursor.uleb());
      this.place = (size) => constantPieces(bytes, size);
    } else if (op === OP.piece) this.pieces.push(...this.takePiece(cursor.uleb()));
    else if (op === OP.bitPiece) {
      const [bits, offset] = [cursor.uleb(), cursor.uleb()];
      if (bits % 8 !== 0) throw cursor.damage('a piece is not of whole bytes');
      if (offset !== 0) this.place = gone;
      this.pieces.push(...this.takePiece(bits / 8));
    } else if (op === OP.skip || op === OP.bra) this.branch(op);
    else throw cursor.damage(`operation ${op} is not supported`);
  }

  private branch(op: number): void {
    const { cursor } = this;
    const target = cursor.signed(2) + cursor.at;
    const condition = op === OP.skip ? 1 : this.stack.popWord();
    if (condition === undefined || target < this.start || target > cursor.end)
      throw cursor.damage('a branch cannot be followed');
    if (condition !== 0) cursor.at = target;
  }

  private takePiece(size: number): Piece[] {
    const { place, stack } = this;
    this.place = undefined;
    if (place) return place(size);
    const address = stack.values.length > 0 ? stack.popWord() : undefined;
    return address === undefined || address >= ADDRESS_LIMIT
      ? gone(size)
      : [{ kind: 'memory', address, size }];
  }

  private inRegister(number: number, size: number): Piece[] {
    if (number >= GENERAL_REGISTERS) {
      const value = this.register(number);
      return value === undefined ? gone(size) : constantPieces(BigInt(value), size, 4);
    }
    return inRegisters(number, size);
  }

  private register(number: number): number | undefined {
    const { frame, unit } = this.around;
    if (number < GENERAL_REGISTERS) return frame.register(number);
    return number === SP_NUMBER[unit.toolchain] ? frame.bodySp : undefined;
  }

  private pushOffset(base: number | undefined): void {
    const offset = this.cursor.sleb();
    this.stack.pushWord(base === undefined ? undefined : base + offset);
  }

  private stackType(offset: number): StackType | undefined {
    if (offset === 0) return undefined;
    const { unit } = this.around;
    const die = unit.dieAt(unit.offset + offset);
    const [size = 0, encoding] = [die?.number(AT.byteSize), die?.number(AT.encoding)];
    if (![1, 2, 4, 8].includes(size) || encoding === ENCODING.float)
      throw this.cursor.damage('a conversion is not to an integer type');
    return { size, signed: encoding === ENCODING.signed || encoding === ENCODING.signedChar };
  }
}

/** The pieces add up to `size`. */
export function locate(expression: Cursor, around: Surroundings, size: number): Piece[] {
  return new Evaluation(expression, around).locate(size);
}

/** The word that an expression computes, such as a frame base. */
export function evaluate(expression: Cursor, around: Surroundings): number | undefined {
  return new Evaluation(expression, around).word();
}
