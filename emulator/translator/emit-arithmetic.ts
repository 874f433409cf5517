// The steps that work on general registers alone.
import { PSR, SP, SP_MASK } from '../cpu/registers';
import type { Form } from '../isa/form';
import { Local } from './abi';
import type { Emitter } from './emitter';
import { CV, NZ } from './plan';
import type { Step } from './step';
import { type Code, Op } from './wasm';

const LONGEST_SHIFT = 8;
const LOGIC = { and: Op.and, or: Op.or, xor: Op.xor };
const SHIFTS = { srl: Op.shrU, sll: Op.shl, sra: Op.shrS, rr: Op.rotr, rl: Op.rotl };

/** With an `ext`, a register form takes rs and a constant instead of rd and rs. */
function pushLeft({ registers }: Emitter, { form, word, operand }: Step): Code {
  return registers.push(form.ext === 'register' && operand !== undefined ? (word >> 4) & 15 : word & 15);
}

function pushRight({ code, registers }: Emitter, { word, operand }: Step): Code {
  return operand === undefined ? registers.push((word >> 4) & 15) : code.const(operand);
}

function atMostEight(code: Code): Code {
  const { temporary } = Local;
  return code.tee(temporary).const(LONGEST_SHIFT).get(temporary).with(Op.ltU, LONGEST_SHIFT).op(Op.select);
}

/** Exchanges the bits under `mask` with those `distance` above them. */
function exchangeBits(code: Code, mask: number, distance: number): Code {
  code.tee(Local.temporary).with(Op.and, mask).with(Op.shl, distance);
  return code.get(Local.temporary).with(Op.shrU, distance).with(Op.and, mask).op(Op.or);
}

export function extend(code: Code, { size, signed }: Form): Code {
  if (signed) return code.op(size === 1 ? Op.extend8 : Op.extend16);
  return code.with(Op.and, size === 1 ? 0xff : 0xffff);
}

function addOrSubtract(e: Emitter, step: Step, adds: boolean): void {
  const { code, flags } = e;
  const { dead } = e.registers;
  const keepsOperands = !(dead & CV);
  pushLeft(e, step);
  if (keepsOperands && !adds) code.tee(Local.left);
  pushRight(e, step);
  if (keepsOperands) code.tee(Local.right);
  code.op(adds ? Op.add : Op.sub);
  // Taking the addend off the sum borrows, and overflows, exactly when the addition did.
  if (keepsOperands && adds) code.tee(Local.left);
  if (!(dead & NZ)) flags.setResult();
  if (keepsOperands) flags.setOperands(!adds && !(dead & NZ));
}

function withCarry(e: Emitter, step: Step, adds: boolean): void {
  const { code, flags } = e;
  const { left: a, right: b, temporary: sum } = Local;
  const operator = adds ? Op.add : Op.sub;
  flags.carry().set(sum);
  pushLeft(e, step).tee(a);
  pushRight(e, step).tee(b).op(operator).get(sum).op(operator).set(sum);
  // A borrow is the carry of sum + b; a carry is the majority of a, b and the inverted sum.
  const [x, y] = adds ? [a, sum] : [sum, a];
  code
    .get(x)
    .get(b)
    .op(Op.and)
    .get(x)
    .get(b)
    .op(Op.or)
    .get(y)
    .with(Op.xor, -1)
    .op(Op.and)
    .op(Op.or)
    .with(Op.shrU, 31);
  code.get(x).get(y).op(Op.xor).get(b).get(y).op(Op.xor).op(Op.and).with(Op.shrU, 31);
  code.set(b).set(a);
  flags.setCarryAndOverflow();
  code.get(sum);
  flags.setResult();
}

function scan(e: Emitter, step: Step, ones: boolean): void {
  const { code, flags } = e;
  pushRight(e, step);
  if (ones) code.with(Op.xor, -1);
  atMostEight(code.op(Op.clz));
  flags.setResult();
  code.const(0).set(Local.left).get(Local.result).with(Op.eq, LONGEST_SHIFT).set(Local.right);
  flags.setOperands(false);
}

/** Pushes the value that a step gives rd, and sets its flags. Returns false for a step of another kind. */
export function pushResult(e: Emitter, step: Step): boolean {
  const { code, registers, flags } = e;
  const { form, word } = step;
  const { operation } = form;
  switch (operation) {
    case 'move':
      pushRight(e, step);
      return true;
    case 'extend':
      extend(pushRight(e, step), form);
      return true;
    case 'readSpecial':
      if (((word >> 4) & 3) === 0) flags.psr();
      else registers.push(PSR + ((word >> 4) & 3));
      return true;
    case 'add':
    case 'sub':
      addOrSubtract(e, step, operation === 'add');
      return true;
    case 'adc':
    case 'sbc':
      withCarry(e, step, operation === 'adc');
      return true;
    case 'scan0':
    case 'scan1':
      scan(e, step, operation === 'scan0');
      return true;
    case 'swap':
      exchangeBits(pushRight(e, step), 0x00ff00ff, 8).with(Op.rotl, 16);
      return true;
    case 'mirror':
      exchangeBits(
        exchangeBits(exchangeBits(pushRight(e, step), 0x0f0f0f0f, 4), 0x33333333, 2),
        0x55555555,
        1,
      );
      return true;
    case 'not':
      pushRight(e, step).with(Op.xor, -1);
      break;
    case 'and':
    case 'or':
    case 'xor':
      pushLeft(e, step);
      pushRight(e, step).op(LOGIC[operation]);
      break;
    case 'srl':
    case 'sll':
    case 'sra':
    case 'rr':
    case 'rl':
      pushLeft(e, step);
      if (form.operands[1].kind === 'immediate') code.const(Math.min((word >> 4) & 15, LONGEST_SHIFT));
      else atMostEight(pushRight(e, step).with(Op.and, 15));
      code.op(SHIFTS[operation]);
      break;
    default:
      return false;
  }
  if (!(registers.dead & NZ)) flags.setResult();
  return true;
}

/** Returns false for a step of another kind. */
export function emitArithmetic(e: Emitter, step: Step): boolean {
  const { code, registers } = e;
  const { form, word, operand } = step;
  const { operation } = form;
  if (operation === 'move' && operand !== undefined) {
    registers.setConstant(word & 15, operand);
  } else if (operation === 'cmp') {
    addOrSubtract(e, step, false);
    code.op(Op.drop);
  } else if (operation === 'writeSpecial') {
    pushRight(e, step);
    registers.pop(PSR + (word & 3));
  } else if (operation === 'addSp' || operation === 'subSp') {
    registers
      .push(SP)
      .with(operation === 'addSp' ? Op.add : Op.sub, 4 * (word & 0x3ff))
      .with(Op.and, SP_MASK);
    registers.pop(SP);
  } else if (pushResult(e, step)) {
    registers.pop(word & 15);
  } else {
    return operation === 'nop';
  }
  return true;
}
