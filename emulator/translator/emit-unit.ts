import { COSTS_OFFSET, REGIONS_OFFSET } from '../bus/arena';
import type { Bus } from '../bus/bus';
import { REGION_GRAIN_BITS } from '../bus/regions';
import { FETCH, JUMP } from '../bus/timing';
import { PC, PC_MASK } from '../cpu/registers';
import { CLOCK, HANDLE_BITS, HANDLE_MASK, Local, lookUpEntry } from './abi';
import { emitArithmetic, pushResult } from './emit-arithmetic';
import { emitAccess, popReturnAddress, pushReturnAddress } from './emit-memory';
import { emitMultiplier } from './emit-multiplier';
import { Emitter, type Exit } from './emitter';
import { CV, NZ, planBlock } from './plan';
import type { Block } from './scan';
import { directTarget, endsBlock, Route, type Step } from './step';
import { Op } from './wasm';

/**
 * Lays a unit's blocks out in address order inside one loop. A forward branch leaves the Wasm blocks
 * that stand before its target; a backward one goes round the loop and through its branch table.
 */
class UnitEmitter {
  readonly e: Emitter;
  private readonly indexes = new Map<number, number>();
  /** By index, the Wasm block whose end is where that block's code begins. */
  private readonly labels: number[] = [];
  private readonly dispatch: number;
  private current = 0;
  /** The Wasm loop around the present block, if it branches to its own top. */
  private ownLoop = 0;

  constructor(
    unit: number,
    private readonly blocks: readonly Block[],
    private readonly bus: Bus,
  ) {
    this.e = new Emitter(unit, bus);
    const { code } = this.e;
    this.dispatch = code.open(Op.loop);
    for (let index = blocks.length - 1; index >= 0; index--) {
      this.indexes.set(blocks[index].address, index);
      this.labels[index] = code.open(Op.block);
    }
    code.get(Local.block).branchTable(this.labels);
    for (; this.current < blocks.length; this.current++) this.emitBlock(blocks[this.current]);
    code.close().get(Local.fuel);
  }

  private emitBlock(block: Block): void {
    const { e } = this;
    const { steps, skipped } = block;
    const { clocksAhead, dead } = planBlock(block, e.costs);
    const loops = steps.some((step) => directTarget(step) === block.address);
    e.code.close();
    if (loops) this.ownLoop = e.code.open(Op.loop);
    e.beginBlock();
    for (let index = 0; index < steps.length; index++) {
      const step = steps[index];
      if (clocksAhead[index] !== 0) e.requireClocks(step, clocksAhead[index]);
      const hops = skipped.has(steps[index + 1]);
      e.registers.dead = dead[hops ? ++index : index];
      if (hops) this.emitHop(step, steps[index]);
      else if (step.form.operation === 'branch') this.emitConditional(step);
      else if (endsBlock(step)) this.emitJump(step);
      else this.emitPlain(step);
    }
    const last = steps[steps.length - 1];
    if (!endsBlock(last)) this.goTo(last.end, 0, true);
    if (loops) e.code.close();
  }

  private emitPlain(step: Step): void {
    if (step.route !== Route.none) {
      emitAccess(this.e, step);
      return;
    }
    if (!emitArithmetic(this.e, step)) emitMultiplier(this.e, step);
    this.e.count(step);
  }

  /** What going to `target` adds to a branch's clocks: a fetch thrown away, and the gap between two regions. */
  private takenClocks({ row, form, slot }: Step, target?: number): number {
    const { costs } = this.e;
    const gap = target === undefined ? 0 : costs[row + JUMP + this.bus.map.regionAt(target)];
    if (slot) return gap;
    // The stack access of `call` and `ret` has paid for both.
    if (form.operation === 'call' || form.operation === 'ret') return 0;
    return gap + costs[row + FETCH] + (form.operation === 'branch' ? 1 : 0);
  }

  private emitConditional(step: Step): void {
    const { e } = this;
    const target = directTarget(step)!;
    e.flags.condition(step.word);
    e.count(step);
    if (step.slot) {
      e.code.set(Local.condition);
      this.emitPlain(step.slot);
      e.code.get(Local.condition);
    }
    e.code.open(Op.if);
    this.goTo(target, this.takenClocks(step, target));
    e.code.close();
  }

  private emitHop(branch: Step, skipped: Step): void {
    const { e } = this;
    const { code, registers } = e;
    const taken = this.takenClocks(branch, skipped.end);
    e.flags.condition(branch.word);
    code.set(Local.condition);
    registers.dead |= NZ | CV;
    registers.push(skipped.word & 15);
    pushResult(e, skipped);
    code.get(Local.condition).op(Op.select);
    registers.pop(skipped.word & 15);
    e.count(branch);
    e.count(skipped);
    e.pushFuel().get(Local.condition).op(Op.widenU);
    code
      .const64((skipped.clocks - taken) * CLOCK - skipped.words)
      .op(Op.mul64)
      .op(Op.add64)
      .set(Local.fuel);
    e.clocks = e.words = 0;
  }

  private emitJump(step: Step): void {
    const { e } = this;
    const { code } = e;
    const { operation } = step.form;
    const target = directTarget(step);
    if (operation === 'call') pushReturnAddress(e, step);
    else if (operation === 'ret') popReturnAddress(e, step);
    else e.count(step);
    if (target === undefined && operation !== 'ret')
      e.registers
        .push(step.word & 15)
        .with(Op.and, PC_MASK)
        .set(Local.target);
    if (step.slot) this.emitPlain(step.slot);
    if (target !== undefined) {
      this.goTo(target, this.takenClocks(step, target));
      return;
    }
    e.pushFuel(this.takenClocks(step));
    if (step.slot || operation === 'jump') {
      code.get(Local.target).with(Op.shrU, REGION_GRAIN_BITS).access(Op.load8u, REGIONS_OFFSET);
      code.access(Op.load8u, COSTS_OFFSET + step.row + JUMP);
      e.chargeFromStack();
    } else {
      code.set(Local.fuel);
    }
    lookUpEntry(code, Local.target)
      .with(Op.xor, e.unit << HANDLE_BITS)
      .tee(Local.block);
    code.with(Op.leU, HANDLE_MASK).branch(this.dispatch, Op.brIf);
    code
      .storeAt(4 * PC, Local.target)
      .get(Local.fuel)
      .op(Op.return);
  }

  private goTo(address: number, clocks: number, mayFallThrough = false): void {
    const { code } = this.e;
    const index = this.indexes.get(address);
    this.e.pushFuel(clocks);
    if (index === undefined) {
      code.storeConstantAt(4 * PC, address).op(Op.return);
      return;
    }
    code.set(Local.fuel);
    if (index === this.current) code.branch(this.ownLoop);
    else if (index < this.current) code.const(index).set(Local.block).branch(this.dispatch);
    else if (index > this.current + 1 || !mayFallThrough) code.branch(this.labels[index]);
  }
}

export function emitUnit(
  unit: number,
  blocks: readonly Block[],
  bus: Bus,
): { code: Uint8Array; exits: Exit[] } {
  const { e } = new UnitEmitter(unit, blocks, bus);
  return { code: e.code.finish(), exits: e.exits };
}
