import { FLAG_C, FLAG_N, FLAG_V, FLAG_Z, PSR } from '../cpu/registers';
import { LEFT_SLOT, Local, RIGHT_SLOT, SIGN_SLOT, ZERO_SLOT } from './abi';
import { type Code, Op } from './wasm';

const MOST_NEGATIVE = -0x80000000;
/** By bits 12 to 9 of a branch, less 4: the comparison that it makes of the operands of a `cmp`. */
const COMPARISONS = [Op.gtS, Op.geS, Op.ltS, Op.leS, Op.gtU, Op.geU, Op.ltU, Op.leU, Op.eq, Op.ne];

/** Puts the PSR's flags into the form that translated code keeps them in. */
export function unpackFlags(s: Int32Array): void {
  const psr = s[PSR];
  const carry = psr & FLAG_C;
  const overflow = psr & FLAG_V;
  s[ZERO_SLOT] = ~psr & FLAG_Z;
  s[SIGN_SLOT] = -(psr & FLAG_N);
  s[LEFT_SLOT] = overflow && !carry ? MOST_NEGATIVE : 0;
  s[RIGHT_SLOT] = overflow && carry ? MOST_NEGATIVE : +((overflow | carry) !== 0);
}

export function packFlags(s: Int32Array): void {
  const left = s[LEFT_SLOT];
  const right = s[RIGHT_SLOT];
  const overflow = ((left ^ right) & (left ^ (left - right))) >>> 31;
  const carry = +(left >>> 0 < right >>> 0);
  s[PSR] =
    (s[PSR] & ~15) | (carry << 3) | (overflow << 2) | (+(s[ZERO_SLOT] === 0) << 1) | (s[SIGN_SLOT] >>> 31);
}

/** Emits the code that sets and tests the flags, using the copies in locals where a block has them. */
export class Flags {
  private resultInLocal = false;
  private operandsInLocals = false;
  /** Whether all four flags are those of `left - right`. */
  private compared = false;

  constructor(private readonly code: Code) {}

  forget(): void {
    this.resultInLocal = this.operandsInLocals = this.compared = false;
  }

  /** Sets N and Z from the value on the stack, which stays there. */
  setResult(): void {
    this.code
      .tee(Local.result)
      .const(0)
      .get(Local.result)
      .op(Op.widenS)
      .access(Op.store64, 4 * ZERO_SLOT);
    this.resultInLocal = true;
    this.compared = false;
  }

  /** Sets C and V to those of the locals `left` minus `right`. */
  setOperands(isComparison: boolean): void {
    this.code.storeAt(4 * LEFT_SLOT, Local.left).storeAt(4 * RIGHT_SLOT, Local.right);
    this.operandsInLocals = true;
    this.compared = isComparison;
  }

  /** Sets C and V from the locals `left` and `right`, which hold them as 0 or 1. */
  setCarryAndOverflow(): void {
    const { code } = this;
    const [carry, overflow] = [Local.left, Local.right];
    code.get(overflow).get(carry).op(Op.gtU).with(Op.shl, 31);
    code.get(overflow).get(carry).op(Op.and).with(Op.shl, 31).get(overflow).get(carry).op(Op.xor).op(Op.or);
    code.set(Local.right).set(Local.left);
    this.setOperands(false);
  }

  /** Sets Z or N alone, from a local: Z if it is 0, N if it is negative. */
  setOne(slot: typeof ZERO_SLOT, local: number): void {
    this.code.storeAt(4 * slot, local);
    this.resultInLocal = this.compared = false;
  }

  /** Pushes a value whose sign is N. */
  sign(): Code {
    return this.resultInLocal ? this.code.get(Local.result) : this.code.loadAt(4 * SIGN_SLOT);
  }

  carry(comparison: number = Op.ltU): Code {
    this.loadOperands();
    return this.code.get(Local.left).get(Local.right).op(comparison);
  }

  /** Pushes the whole PSR. */
  psr(): void {
    const { code } = this;
    code.loadAt(4 * PSR).with(Op.and, ~15);
    this.sign().with(Op.shrU, 31).op(Op.or);
    this.zero().with(Op.shl, 1).op(Op.or);
    this.overflow().with(Op.shrU, 31).with(Op.shl, 2).op(Op.or);
    this.carry().with(Op.shl, 3).op(Op.or);
  }

  /** Pushes 1 if the conditional branch `word` is taken, else 0. */
  condition(word: number): void {
    const { code } = this;
    const comparison = COMPARISONS[(word >> 9) - 4];
    if (this.compared || comparison === Op.ltU || comparison === Op.geU) {
      this.carry(comparison);
      return;
    }
    if (comparison === Op.eq || comparison === Op.ne) this.zero();
    else if (comparison === Op.gtU || comparison === Op.leU) this.orZero(this.carry());
    else if (comparison === Op.ltS || comparison === Op.geS) this.less();
    else this.orZero(this.less());
    if (comparison === Op.ne || comparison === Op.gtU || comparison === Op.geS || comparison === Op.gtS)
      code.op(Op.eqz);
  }

  private zero(): Code {
    return (this.resultInLocal ? this.code.get(Local.result) : this.code.loadAt(4 * ZERO_SLOT)).op(Op.eqz);
  }

  private orZero(code: Code): void {
    this.zero();
    code.op(Op.or);
  }

  /** Pushes a value whose sign is V. */
  private overflow(): Code {
    this.loadOperands();
    const { left, right } = Local;
    return this.code
      .get(left)
      .get(right)
      .op(Op.xor)
      .get(left)
      .get(left)
      .get(right)
      .op(Op.sub)
      .op(Op.xor)
      .op(Op.and);
  }

  private less(): Code {
    this.overflow();
    return this.sign().op(Op.xor).with(Op.shrU, 31);
  }

  private loadOperands(): void {
    if (this.operandsInLocals) return;
    this.code
      .loadAt(4 * LEFT_SLOT)
      .set(Local.left)
      .loadAt(4 * RIGHT_SLOT)
      .set(Local.right);
    this.operandsInLocals = true;
  }
}
