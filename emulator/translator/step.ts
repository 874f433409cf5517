import type { Bus } from '../bus/bus';
import * as cost from '../bus/timing';
import { ALWAYS_THROUGH_BUS, type Profile, siteOf, THROUGH_BUS } from '../cpu/profile';
import { PC_MASK } from '../cpu/registers';
import { decode } from '../isa/decode';
import { effectiveOperand } from '../isa/ext';
import type { Form, Operation } from '../isa/form';
import { extHazard, interlocks, isUnrunnableInSlot, slotHazard } from '../isa/hazards';

/** How a step reaches memory. A positive number is the one region that it has been seen to use. */
export const Route = { none: 0, anyRegion: -1, throughBus: -2 } as const;

export const WHOLE_DIVISION = 32;

/** One instruction with its `ext` prefixes: what translated code runs entirely or not at all. */
export interface Step {
  /** Of the first prefix. */
  readonly address: number;
  readonly pc: number;
  /** Past the slot, if it has one. */
  readonly end: number;
  readonly word: number;
  readonly form: Form;
  /** The constant, offset or displacement, prefixes included. */
  readonly operand: number | undefined;
  readonly words: number;
  /** The cost table's row. */
  readonly row: number;
  /** Up to its data access, if it has one; for a conditional branch, when not taken. */
  readonly clocks: number;
  /** 1 if the next word must wait for this load. */
  readonly interlock: number;
  readonly route: number;
  /** The sites whose profile chose the route. */
  readonly profiled: number;
  readonly slot: Step | undefined;
}

const INTERPRETED: ReadonlySet<Operation> = new Set(['mac', 'int', 'reti', 'brk', 'retd', 'slp', 'halt']);
const SINGLE_ACCESS: ReadonlySet<Operation> = new Set(['load', 'store', 'btst', 'bclr', 'bset', 'bnot']);
export const STACK_ACCESS: ReadonlySet<Operation> = new Set(['pushn', 'popn', 'call', 'ret']);
const FIRST_PRODUCT_REGISTER = 2;
const NO_PREFIX: readonly number[] = [];

/** Decodes code for the translator. Whatever is rare or needs reporting is left to the interpreter. */
export class StepReader {
  /** Every word looked at, by address. A unit is valid while they stay the same. */
  readonly source = new Map<number, number>();

  constructor(
    private readonly bus: Bus,
    private readonly profile: Profile,
    private readonly isBreakpoint: (address: number) => boolean,
  ) {}

  /** Undefined if the interpreter must run the instruction at this address. */
  read(address: number, branch?: Form): Step | undefined {
    const region = this.bus.map.regionAt(address);
    let prefixes = NO_PREFIX;
    for (let pc = address; ; pc += 2) {
      const word = this.runnableWord(pc, region);
      const form = word === undefined ? undefined : decode(word);
      if (word === undefined || !form || extHazard(form, prefixes.length)) return undefined;
      if (branch && (isUnrunnableInSlot(form) || slotHazard(branch, word))) return undefined;
      if (form.operation !== 'ext')
        return this.complete(address, pc, word, form, prefixes, branch !== undefined);
      prefixes = [...prefixes, word];
    }
  }

  private complete(
    address: number,
    pc: number,
    word: number,
    form: Form,
    prefixes: readonly number[],
    inSlot: boolean,
  ): Step | undefined {
    const { operation } = form;
    const rd = word & 15;
    if (INTERPRETED.has(operation) || (operation === 'writeSpecial' && rd < FIRST_PRODUCT_REGISTER))
      return undefined;
    if (inSlot && /^div0/.test(operation)) return undefined;
    const slot = form.delayed ? this.read(pc + 2, form) : undefined;
    const profiled = this.profile.regions[siteOf(pc)];
    const route = routeOf(operation, profiled);
    if ((form.delayed && !slot) || route === undefined) return undefined;

    const region = this.bus.map.regionAt(pc);
    const row = region << cost.ROW_BITS;
    const fetch = this.bus.timing.costs[row + cost.FETCH];
    const repeats = operation === 'div1' && !inSlot && this.repeats(pc, word, region) ? WHOLE_DIVISION : 1;
    const words = prefixes.length + repeats;
    let clocks = words * (1 + fetch) + form.clocks - 1;
    if (operation === 'pushn' || operation === 'popn') clocks += rd;
    if ((operation === 'call' || operation === 'ret') && !form.delayed) clocks += fetch;
    const stalls = operation === 'load' && form.ext !== 'none';
    const next = stalls ? this.wordAt((pc + 2) & PC_MASK) : 0;
    if (next === undefined) return undefined;
    return {
      address,
      pc,
      end: slot ? slot.end : (pc + 2 * repeats) & PC_MASK,
      word,
      form,
      operand: effectiveOperand(form, word, prefixes),
      words,
      row,
      clocks,
      interlock: stalls && interlocks(next, rd) ? 1 : 0,
      route,
      profiled,
      slot,
    };
  }

  private repeats(pc: number, word: number, region: number): boolean {
    for (let step = 1; step < WHOLE_DIVISION; step++) {
      if (this.runnableWord(pc + 2 * step, region) !== word) return false;
    }
    return true;
  }

  private runnableWord(address: number, region: number): number | undefined {
    const word =
      address <= PC_MASK && this.bus.map.regionAt(address) === region ? this.wordAt(address) : undefined;
    return this.isBreakpoint(address) ? undefined : word;
  }

  private wordAt(address: number): number | undefined {
    const word = this.bus.plainWordAt(address);
    if (word !== undefined) this.source.set(address, word);
    return word;
  }
}

/** Undefined for stack operations on memory that needs the bus. */
function routeOf(operation: Operation, regions: number): number | undefined {
  const onStack = STACK_ACCESS.has(operation);
  if (!onStack && !SINGLE_ACCESS.has(operation)) return Route.none;
  if (regions === THROUGH_BUS || regions === ALWAYS_THROUGH_BUS)
    return onStack ? undefined : Route.throughBus;
  return regions !== 0 && (regions & (regions - 1)) === 0 ? 31 - Math.clz32(regions) : Route.anyRegion;
}

/** The cost table's kinds for a step's first access and for each further one, and how many those are. */
export function accessKinds({ form, word }: Step): [first: number, next: number, further: number] {
  switch (form.operation) {
    case 'load':
    case 'btst':
    case 'ret':
      return [cost.readKind(form.size), 0, 0];
    case 'store':
    case 'call':
      return [cost.writeKind(form.size), 0, 0];
    case 'pushn':
      return [cost.WRITE_WORD, cost.WRITE_NEXT_WORD, word & 15];
    case 'popn':
      return [cost.READ_WORD, cost.READ_NEXT_WORD, word & 15];
    default:
      return [cost.READ_BYTE, cost.WRITE_BACK, 1];
  }
}

/** Where a branch with a displacement goes. */
export function directTarget({ form, pc, operand }: Step): number | undefined {
  return form.ext === 'branch' ? (pc + operand!) & PC_MASK : undefined;
}

export function endsBlock({ form }: Step): boolean {
  return form.operation === 'jump' || form.operation === 'call' || form.operation === 'ret';
}
