import { PAGE_BITS } from '../bus/arena';
import type { Bus } from '../bus/bus';
import { decode } from '../isa/decode';
import { hex } from '../isa/hex';
import { Signal } from '../signal';
import type { Fault } from '../stop';
import type { Cpu } from './cpu';

/** Work that is done just before the word at an address runs. It takes no clocks. */
export interface AddressHook {
  /** False ends the run before the word, as a limit would. */
  ready(): boolean;
  run(): void;
}

/** Fetches the words that the page table cannot supply. Pages with a breakpoint or a hook are never in it. */
export class FetchUnit {
  /** A breakpoint is not hit at this very place and time, so that a run can leave it. */
  private passed: { pc: number; cycles: number } | undefined;
  /** With the addresses that have gained or lost a breakpoint or a hook. */
  readonly breakpointsChanged = new Signal<number[]>();
  private stops = new Map<number, 'breakpoint' | 'brk'>();
  private hooks: ReadonlyMap<number, AddressHook> = new Map();
  private pages = new Set<number>();

  constructor(
    private readonly cpu: Cpu,
    private readonly bus: Bus,
  ) {
    bus.remapped.on(() => cpu.counter.endSlice());
    bus.withdrawn.on(() => cpu.counter.endSlice());
    cpu.beforeInstruction.onDemand(() => {
      bus.fetchTable.clear();
      cpu.counter.endSlice();
    });
  }

  passBreakpoint(): void {
    this.passed = { pc: this.cpu.pc, cycles: this.cpu.counter.cycles };
  }

  forgetPassed(): void {
    this.passed = undefined;
  }

  setBreakpoints(debuggers: Iterable<number>, firmwares: Iterable<number>): void {
    const previous = this.stops;
    this.stops = new Map();
    for (const address of firmwares) this.stops.set(address, 'brk');
    for (const address of debuggers) this.stops.set(address, 'breakpoint');
    this.refresh(previous, this.stops);
  }

  setHooks(hooks: ReadonlyMap<number, AddressHook>): void {
    const previous = this.hooks;
    this.hooks = hooks;
    this.refresh(previous, hooks);
  }

  /** Whether the word at an address has to come through `fetch`. */
  intercepts(address: number): boolean {
    return this.stops.has(address) || this.hooks.has(address);
  }

  /** The word at `pc`, or -1 if it is not to run now. */
  fetch(pc: number): number {
    const { cpu, bus } = this;
    const reason = this.stops.get(pc);
    const { cycles } = cpu.counter;
    if (reason && this.stop(reason)) return -1;
    const word = bus.peek(pc, 2);
    if (word === undefined) {
      this.fault('no-memory', pc, `There is no memory to run at ${hex(pc)}.`);
      return -1;
    }
    const hook = this.hooks.get(pc);
    if (hook && !hook.ready()) {
      cpu.requestStop({ reason: 'limit' });
      return -1;
    }
    if (cpu.beforeInstruction.wanted) {
      cpu.beforeInstruction.emit();
      // A listener may have taken a debug exception instead.
      if (cpu.counter.cycles !== cycles) return -1;
    } else if (!this.pages.has(pc >> PAGE_BITS)) {
      bus.cacheCode(pc);
    }
    hook?.run();
    cpu.port.selectCode(pc);
    return word;
  }

  /** Stops before the word at the PC, unless the run is just leaving it. */
  stop(reason: 'breakpoint' | 'brk'): boolean {
    const { cpu, passed } = this;
    if (passed?.cycles === cpu.counter.cycles && passed.pc === cpu.pc) return false;
    this.passBreakpoint();
    cpu.requestStop({ reason });
    return true;
  }

  refuse(pc: number, word: number): void {
    const form = decode(word);
    if (form)
      this.fault(
        'delay-slot',
        pc,
        `${form.mnemonic} (${hex(word, 4)}) at ${hex(pc)} cannot run in a delay slot.`,
      );
    else this.fault('undefined-instruction', pc, `Undefined instruction ${hex(word, 4)} at ${hex(pc)}.`);
  }

  private refresh(before: ReadonlyMap<number, unknown>, after: ReadonlyMap<number, unknown>): void {
    this.pages = new Set([...this.stops.keys(), ...this.hooks.keys()].map((address) => address >> PAGE_BITS));
    this.bus.fetchTable.clear();
    const changed = [...before.keys(), ...after.keys()].filter((at) => before.has(at) !== after.has(at));
    if (changed.length > 0) this.breakpointsChanged.emit(changed);
  }

  private fault(kind: Fault['kind'], address: number, message: string): void {
    this.cpu.requestStop({ reason: 'fault', kind, address, message });
  }
}
