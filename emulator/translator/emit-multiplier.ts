// The steps that work on ALR and AHR.
import { AHR, ALR, FLAG_DS, PSR } from '../cpu/registers';
import { Local, SIGN_SLOT } from './abi';
import { extend } from './emit-arithmetic';
import type { Emitter } from './emitter';
import { type Step, WHOLE_DIVISION } from './step';
import { type Code, Op } from './wasm';

/** Pushes -1 if the dividend is negative, else 0. */
function dividendSign(code: Code): Code {
  return code
    .loadAt(4 * PSR)
    .with(Op.shl, Math.clz32(FLAG_DS))
    .with(Op.shrS, 31);
}

function multiply({ code, registers }: Emitter, { form, word }: Step): void {
  const [rd, rs] = [word & 15, (word >> 4) & 15];
  if (form.size === 2) {
    extend(registers.push(rd), form);
    extend(registers.push(rs), form).op(Op.mul);
    registers.pop(ALR);
    return;
  }
  const widen = form.signed ? Op.widenS : Op.widenU;
  code.const(0);
  registers.push(rd).op(widen);
  registers
    .push(rs)
    .op(widen)
    .op(Op.mul64)
    .access(Op.store64, 4 * ALR);
  registers.stored(ALR);
  registers.stored(AHR);
}

function beginDivision(e: Emitter, step: Step, divisor: number): void {
  const { code, registers, flags } = e;
  const signed = step.form.operation === 'div0s';
  registers.push(divisor).op(Op.eqz);
  e.exitIf(step, 'operand');
  if (signed) registers.push(ALR).with(Op.shrS, 31);
  else code.const(0);
  registers.pop(AHR);
  code
    .const(0)
    .loadAt(4 * PSR)
    .with(Op.and, ~FLAG_DS);
  registers
    .push(AHR)
    .with(Op.and, FLAG_DS)
    .op(Op.or)
    .access(Op.store, 4 * PSR);
  (signed ? registers.push(divisor) : code.const(0)).set(Local.temporary);
  flags.setOne(SIGN_SLOT, Local.temporary);
}

function divideOneStep({ code, registers, flags }: Emitter, divisor: number): void {
  const { address: partial, host: trial, temporary: adds } = Local;
  registers.push(AHR).with(Op.shl, 1);
  registers.push(ALR).with(Op.shrU, 31).op(Op.or).set(partial);
  dividendSign(code);
  flags.sign().op(Op.xor).with(Op.shrU, 31).set(adds);
  code.get(partial);
  registers.push(divisor).op(Op.add).get(partial);
  registers.push(divisor).op(Op.sub).get(adds).op(Op.select).tee(trial);
  // The step fits if the carry or borrow equals N.
  const fits = adds;
  code.get(partial).op(Op.ltU).get(trial).get(partial).op(Op.gtU).get(adds).op(Op.select);
  flags.sign().with(Op.shrU, 31).op(Op.eq).set(fits);
  code.get(trial).get(partial).get(fits).op(Op.select);
  registers.pop(AHR);
  registers.push(ALR).with(Op.shl, 1).get(fits).op(Op.or);
  registers.pop(ALR);
}

/**
 * All 32 steps at once, provided that the state is what `div0s` or `div0u` leaves. For a negative dividend
 * the steps divide its complement, and leave the complement of the remainder for `div2s` to correct.
 */
function divideWholly(e: Emitter, step: Step, divisor: number): void {
  const { code, registers, flags } = e;
  const { address: magnitude, host: dividend, temporary: negative } = Local;
  dividendSign(code).tee(negative);
  registers.push(AHR).op(Op.xor);
  registers.push(divisor).op(Op.eqz).op(Op.or);
  // Only an unsigned division may have a divisor whose top bit is not N.
  flags.sign().tee(magnitude);
  registers
    .push(divisor)
    .op(Op.xor)
    .get(magnitude)
    .get(negative)
    .op(Op.or)
    .op(Op.and)
    .with(Op.shrU, 31)
    .op(Op.or);
  e.exitIf(step, 'operand');
  code.const(0);
  registers.push(divisor).op(Op.sub);
  registers.push(divisor).get(magnitude).with(Op.ltS, 0).op(Op.select).set(magnitude);
  registers.push(ALR).get(negative).op(Op.xor).tee(dividend).get(magnitude).op(Op.divU);
  registers.pop(ALR);
  code.get(dividend);
  registers.push(ALR).get(magnitude).op(Op.mul).op(Op.sub).get(negative).op(Op.xor);
  registers.pop(AHR);
}

function correctRemainder({ code, registers, flags }: Emitter, divisor: number): void {
  const exact = Local.temporary;
  registers.push(divisor).const(0);
  registers.push(divisor).op(Op.sub);
  flags.sign().with(Op.ltS, 0).op(Op.select);
  registers.push(AHR).op(Op.eq);
  dividendSign(code).op(Op.and).tee(exact);
  registers.push(ALR).op(Op.add);
  registers.pop(ALR);
  code.const(0);
  registers.push(AHR).get(exact).op(Op.select);
  registers.pop(AHR);
}

function correctQuotient({ code, registers, flags }: Emitter): void {
  dividendSign(code);
  flags.sign().op(Op.xor).with(Op.shrS, 31).tee(Local.temporary);
  registers.push(ALR).op(Op.xor).get(Local.temporary).op(Op.sub);
  registers.pop(ALR);
}

export function emitMultiplier(e: Emitter, step: Step): void {
  const divisor = (step.word >> 4) & 15;
  switch (step.form.operation) {
    case 'multiply':
      return multiply(e, step);
    case 'div0s':
    case 'div0u':
      return beginDivision(e, step, divisor);
    case 'div1':
      return step.words === WHOLE_DIVISION ? divideWholly(e, step, divisor) : divideOneStep(e, divisor);
    case 'div2s':
      return correctRemainder(e, divisor);
    case 'div3s':
      return correctQuotient(e);
    default:
      throw new Error(`The translator has no code for ${step.form.syntax}.`);
  }
}
