// The stack of a DWARF expression, and the operations that need nothing else.
import { OP } from './constants';
import type { Cursor } from './cursor';

export interface StackType {
  readonly size: number;
  readonly signed: boolean;
}

export interface StackValue {
  /** Undefined if it depends on something that is no longer known. */
  readonly value: bigint | undefined;
  /** Without one it is a 32-bit word. */
  readonly type?: StackType;
  /** LLVM states 64-bit values as plain constants, so these keep all their bits until they are computed with. */
  readonly literal?: boolean;
}

type Operation = (a: bigint, b: bigint) => bigint | boolean | undefined;
const LONGEST_SHIFT = 64n;
const shift = (count: bigint): bigint => (count < 0n || count > LONGEST_SHIFT ? LONGEST_SHIFT : count);

const UNARY = new Map<number, (a: bigint) => bigint>([
  [OP.abs, (a) => (a < 0n ? -a : a)],
  [OP.neg, (a) => -a],
  [OP.not, (a) => ~a],
]);

const BINARY = new Map<number, Operation>([
  [OP.and, (a, b) => a & b],
  [OP.div, (a, b) => (b === 0n ? undefined : a / b)],
  [OP.minus, (a, b) => a - b],
  [OP.mod, (a, b) => (b === 0n ? undefined : a % b)],
  [OP.mul, (a, b) => a * b],
  [OP.or, (a, b) => a | b],
  [OP.plus, (a, b) => a + b],
  [OP.shl, (a, b) => a << shift(b)],
  [OP.shr, (a, b) => a >> shift(b)],
  [OP.shra, (a, b) => a >> shift(b)],
  [OP.xor, (a, b) => a ^ b],
  [OP.eq, (a, b) => a === b],
  [OP.ge, (a, b) => a >= b],
  [OP.gt, (a, b) => a > b],
  [OP.le, (a, b) => a <= b],
  [OP.lt, (a, b) => a < b],
  [OP.ne, (a, b) => a !== b],
]);

function fitted({ value, type }: StackValue, signed: boolean): bigint | undefined {
  const bits = 8 * (type?.size ?? 4);
  if (value === undefined) return undefined;
  return signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

function isSigned(op: number, type: StackType | undefined): boolean {
  return op === OP.shra || (op !== OP.shr && (type?.signed ?? op !== OP.mod));
}

export class ValueStack {
  readonly values: StackValue[] = [];

  constructor(private readonly cursor: Cursor) {}

  pushWord(value: number | undefined): void {
    this.values.push({ value: value === undefined ? undefined : BigInt(value >>> 0) });
  }

  pushLiteral(value: number | bigint): void {
    this.values.push({ value: BigInt(value), literal: true });
  }

  pop(): StackValue {
    const top = this.peek(0);
    this.values.pop();
    return top;
  }

  popWord(): number | undefined {
    const value = fitted({ value: this.pop().value }, false);
    return value === undefined ? undefined : Number(value);
  }

  convert(type: StackType | undefined): void {
    const top = this.pop();
    this.pushAs(type, top.literal ? top.value : fitted(top, top.type?.signed ?? false));
  }

  /** Carries out an operation, if it is one of constants, the stack or arithmetic. */
  execute(op: number): boolean {
    const { cursor, values } = this;
    if (op >= OP.lit0 && op < OP.reg0) this.pushLiteral(op - OP.lit0);
    else if (op >= OP.const1u && op <= OP.const8s) this.pushLiteral(this.fixedConstant(op - OP.const1u));
    else if (op === OP.constu || op === OP.consts) this.pushLiteral(cursor.exactLeb(op === OP.consts));
    else if (op === OP.dup) values.push(this.peek(0));
    else if (op === OP.over) values.push(this.peek(1));
    else if (op === OP.pick) values.push(this.peek(cursor.byte()));
    else if (op === OP.drop) this.pop();
    else if (op === OP.swap) values.push(this.pop(), this.pop());
    else if (op === OP.rot) {
      const [top, second, third] = [this.pop(), this.pop(), this.pop()];
      values.push(top, third, second);
    } else if (op === OP.plusUconst) {
      this.pushLiteral(cursor.exactLeb(false));
      return this.compute(OP.plus);
    } else return op === OP.nop || this.compute(op);
    return true;
  }

  private compute(op: number): boolean {
    const unary = UNARY.get(op);
    const operation = unary ?? BINARY.get(op);
    if (!operation) return false;
    const right = this.pop();
    const left = unary ? right : this.pop();
    const type = left.type ?? right.type;
    const [a, b] = [left, right].map(({ value }) => fitted({ value, type }, isSigned(op, type)));
    const result = a === undefined || b === undefined ? undefined : operation(a, b);
    if (typeof result === 'boolean') this.pushWord(Number(result));
    else this.pushAs(type, result);
    return true;
  }

  private pushAs(type: StackType | undefined, value: bigint | undefined): void {
    this.values.push({ type, value: fitted({ value, type }, type?.signed ?? false) });
  }

  /** The operations go by size, each unsigned and then signed. */
  private fixedConstant(index: number): number | bigint {
    const size = 1 << (index >> 1);
    if (size === 8) return this.cursor.wide();
    return index & 1 ? this.cursor.signed(size) : this.cursor.unsigned(size);
  }

  private peek(depth: number): StackValue {
    const value = this.values.at(-1 - depth);
    if (!value) throw this.cursor.damage('an expression takes more values than it has');
    return value;
  }
}
