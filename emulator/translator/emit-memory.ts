// The steps that access data. Each counts its own clocks, once it is sure to run.
import {
  ADDRESS_MASK,
  COSTS_OFFSET,
  PAGE_BITS,
  REGION_MASK,
  READ_TABLE_OFFSET,
  WRITE_TABLE_OFFSET,
} from '../bus/arena';
import { Memory } from '../bus/memory';
import { PC, PC_MASK, SP, SP_MASK } from '../cpu/registers';
import { FUEL_ADDRESS, HOST_FUNCTIONS, Local, pageIndex, ZERO_SLOT } from './abi';
import { extend } from './emit-arithmetic';
import type { Emitter } from './emitter';
import { fixedAccessClocks } from './plan';
import { accessKinds, Route, type Step } from './step';
import { type Code, Op } from './wasm';

const [READ, WRITE] = [HOST_FUNCTIONS.indexOf('read'), HOST_FUNCTIONS.indexOf('write')];
const LOADS = { 1: [Op.load8u, Op.load8s], 2: [Op.load16u, Op.load16s], 4: [Op.load, Op.load] };
const STORES = { 1: Op.store8, 2: Op.store16, 4: Op.store };

/** A register plus an offset, if that is known and aligned. */
function constantAddress(
  { registers }: Emitter,
  step: Step,
  base: number,
  offset: number,
): number | undefined {
  const known = registers.constant(base);
  return known !== undefined && (known + offset) % step.form.size === 0
    ? (known + offset) & ADDRESS_MASK
    : undefined;
}

/** Sets the local `address` to a register plus an offset. */
function computeAddress({ code, registers }: Emitter, base: number, offset: number): void {
  registers.push(base);
  if (offset !== 0) code.with(Op.add, offset);
  code.with(Op.and, ADDRESS_MASK).set(Local.address);
}

/** Sets the local `host` to the place in the arena of `bytes` bytes of plain memory, or leaves the unit. */
function locate(
  e: Emitter,
  step: Step,
  base: number,
  offset: number,
  write: boolean,
  bytes: number = step.form.size,
): void {
  const { code } = e;
  const { address, host } = Local;
  const table = write ? WRITE_TABLE_OFFSET : READ_TABLE_OFFSET;
  const fixed = constantAddress(e, step, base, offset);
  const memory = fixed === undefined ? undefined : e.bus.map.targetAt(fixed);
  if (fixed !== undefined && memory instanceof Memory && e.bus.map.regionAt(fixed) === step.route) {
    // The map is fixed for a unit's life, so all that is open is whether the page is in the table.
    code.loadAt(table + 4 * (fixed >> PAGE_BITS)).op(Op.eqz);
    commit(e, step);
    code.const(memory.locate(fixed)).set(host);
    return;
  }
  computeAddress(e, base, offset);
  code.get(address).with(Op.shrU, PAGE_BITS).with(Op.shl, 2).access(Op.load, table);
  if (step.route > 0) code.with(Op.xor, step.route).tee(host).with(Op.and, REGION_MASK);
  else code.tee(host).op(Op.eqz);
  if (base !== SP && step.form.size > 1)
    code
      .get(address)
      .with(Op.and, step.form.size - 1)
      .op(Op.or);
  if (bytes > 4) {
    // Neighbouring pages of one memory have the same entry.
    pageIndex(code.get(address).with(Op.add, bytes - 4))
      .access(Op.load, table)
      .get(host)
      .op(Op.xor);
    code.with(Op.xor, Math.max(step.route, 0)).op(Op.or);
    code
      .get(address)
      .with(Op.gtU, ADDRESS_MASK + 1 - bytes)
      .op(Op.or);
  }
  commit(e, step);
  if (step.route === Route.anyRegion) chargeByRegion(e, step);
  code.get(host).get(address).op(Op.add).set(host);
}

/** Leaves the unit if the value on the stack is not 0; otherwise the step runs. */
function commit(e: Emitter, step: Step): void {
  e.exitIf(step, 'access');
  e.count(step);
  e.clocks += step.interlock + fixedAccessClocks(step, e.costs);
}

function chargeByRegion(e: Emitter, step: Step): void {
  const { code } = e;
  const [first, next, further] = accessKinds(step);
  const costOf = (kind: number): Code =>
    code
      .get(Local.host)
      .with(Op.and, REGION_MASK)
      .access(Op.load8u, COSTS_OFFSET + step.row + kind);
  code.get(Local.fuel);
  costOf(first);
  if (further > 0) costOf(next).with(Op.mul, further).op(Op.add);
  e.chargeFromStack();
  code.get(Local.host).with(Op.and, ~REGION_MASK).set(Local.host);
}

/** Makes the clock count and the PC exact for the devices, which `finishBusAccess` then takes back. */
function beginBusAccess(e: Emitter, step: Step, base: number, offset: number): void {
  const { code } = e;
  computeAddress(e, base, offset);
  if (constantAddress(e, step, base, offset) === undefined && step.form.size > 1) {
    code.get(Local.address).with(Op.and, step.form.size - 1);
    e.exitIf(step, 'operand');
  }
  e.count(step);
  code.storeConstantAt(4 * PC, step.pc).const(0);
  e.pushFuel().access(Op.store64, FUEL_ADDRESS);
}

function finishBusAccess(e: Emitter, step: Step): void {
  e.code.loadAt(FUEL_ADDRESS, Op.load64).set(Local.fuel);
  e.clocks = step.interlock;
  e.words = 0;
}

function busArguments({ code }: Emitter, step: Step, further = false): Code {
  return code
    .get(Local.address)
    .const(step.form.size)
    .const(step.row + accessKinds(step)[+further]);
}

function transfer(e: Emitter, step: Step, write: boolean): void {
  const { code, registers } = e;
  const { form, word, operand = 0 } = step;
  const data = word & 15;
  const base = form.ext === 'stack' ? SP : (word >> 4) & 15;
  const advances = form.ext === 'none';
  if (step.route === Route.throughBus) {
    beginBusAccess(e, step, base, operand);
    busArguments(e, step);
    if (write) registers.push(data);
    code.call(write ? WRITE : READ);
    if (!write && form.signed) extend(code, form);
    finishBusAccess(e, step);
  } else {
    locate(e, step, base, operand, write);
    code.get(Local.host);
    if (write) registers.push(data).access(STORES[form.size]);
    else code.access(LOADS[form.size][+form.signed]);
  }
  // Loading into the base register of a post-increment loses the value.
  if (!write && advances && data === base) code.op(Op.drop);
  else if (!write) registers.pop(data);
  if (!advances) return;
  const known = registers.constant(base);
  if (known !== undefined) return registers.setConstant(base, known + form.size);
  registers.push(base).with(Op.add, form.size);
  registers.pop(base);
}

function operateOnBit(e: Emitter, step: Step): void {
  const { code, flags } = e;
  const { operation } = step.form;
  const [base, bit] = [(step.word >> 4) & 15, 1 << (step.word & 7)];
  const throughBus = step.route === Route.throughBus;
  const byte = Local.temporary;
  if (throughBus) {
    beginBusAccess(e, step, base, step.operand!);
    busArguments(e, step).call(READ);
  } else {
    // Whatever may be written directly may be read directly.
    locate(e, step, base, step.operand!, operation !== 'btst');
    code.get(Local.host).access(Op.load8u);
  }
  if (operation === 'btst') code.with(Op.and, bit);
  else if (operation === 'bclr') code.with(Op.and, ~bit);
  else code.with(operation === 'bset' ? Op.or : Op.xor, bit);
  code.set(byte);
  if (operation === 'btst') flags.setOne(ZERO_SLOT, byte);
  else if (throughBus) busArguments(e, step, true).get(byte).call(WRITE);
  else code.get(Local.host).get(byte).access(Op.store8);
  if (throughBus) finishBusAccess(e, step);
}

function moveSp({ code, registers }: Emitter, bytesAboveAddress: number): void {
  code.get(Local.address);
  if (bytesAboveAddress !== 0) code.with(Op.add, bytesAboveAddress).with(Op.and, SP_MASK);
  registers.pop(SP);
}

function moveRegisters(e: Emitter, step: Step, write: boolean): void {
  const { code, registers } = e;
  const bytes = 4 * ((step.word & 15) + 1);
  locate(e, step, SP, write ? -bytes : 0, write, bytes);
  for (let register = 0; 4 * register < bytes; register++) {
    code.get(Local.host);
    if (write) registers.push(register);
    code.access(write ? Op.store : Op.load, 4 * register);
    if (!write) registers.pop(register);
  }
  moveSp(e, write ? 0 : bytes);
}

export function pushReturnAddress(e: Emitter, step: Step): void {
  locate(e, step, SP, -4, true);
  e.code.get(Local.host).const(step.end).access(Op.store);
  moveSp(e, 0);
}

/** Into the local `target`. */
export function popReturnAddress(e: Emitter, step: Step): void {
  locate(e, step, SP, 0, false);
  e.code.get(Local.host).access(Op.load).with(Op.and, PC_MASK).set(Local.target);
  moveSp(e, 4);
}

export function emitAccess(e: Emitter, step: Step): void {
  const { operation } = step.form;
  if (operation === 'load' || operation === 'store') transfer(e, step, operation === 'store');
  else if (operation === 'pushn' || operation === 'popn') moveRegisters(e, step, operation === 'pushn');
  else operateOnBit(e, step);
}
