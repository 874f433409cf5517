import type { Size } from '../bus/device';
import { Region } from '../bus/regions';
import { ROW_BITS } from '../bus/timing';
import type { FetchUnit } from '../cpu/fetch-unit';
import type { Interpreter } from '../cpu/interpreter';
import { ALWAYS_THROUGH_BUS, Profile, siteOf, THROUGH_BUS } from '../cpu/profile';
import { BUDGET, DELAYED, EXECUTED, EXT_COUNT, PC, UNFINISHED_MAC } from '../cpu/registers';
import type { Core } from '../peripherals/core';
import { EXIT_SLOT, HANDLE_BITS, HANDLE_MASK } from './abi';
import { CodeCache, MOST_UNITS } from './code-cache';
import { emitUnit } from './emit-unit';
import type { Exit } from './emitter';
import { packFlags, unpackFlags } from './flags';
import { Runtime } from './runtime';
import { scan } from './scan';
import { Route, STACK_ACCESS, StepReader } from './step';

type Parts = Pick<Core, 'arena' | 'bus' | 'cpu' | 'store'>;

/** Lower than break-even, since code that has run this often mostly goes on running. */
const HOT_AFTER = 40;
/** A unit is made anew once one of its accesses has gone to the interpreter this often. */
const MISSES_BEFORE_RETRANSLATION = 500;
const MOST_REMEMBERED_ATTEMPTS = 0x4000;
/** Code that keeps changing waits twice as long each time, up to this many jumps. */
const LONGEST_WAIT = 0xffff;

/** The fast engine: runs hot code as WebAssembly, and everything else on the interpreter. */
export class Translator {
  /** For benchmarks and tests. */
  readonly statistics = { units: 0, instructions: 0 };
  private readonly s: Int32Array;
  private readonly cache: CodeCache;
  private readonly runtime: Runtime;
  /** By entry address, how often it has been translated or found untranslatable. */
  private readonly attempts = new Map<number, number>();
  private unverified = false;
  private atHandler = false;

  /** Undefined where the host forbids generating code. */
  static create(
    core: Parts,
    interpreter: Interpreter,
    fetchUnit: FetchUnit,
    hotAfter = HOT_AFTER,
  ): Translator | undefined {
    const { memory } = core.arena;
    try {
      return memory && new Translator(core, memory, new Profile(hotAfter), interpreter, fetchUnit);
    } catch (error) {
      if (error instanceof WebAssembly.CompileError) return undefined;
      throw error;
    }
  }

  private constructor(
    private readonly core: Parts,
    memory: WebAssembly.Memory,
    private readonly profile: Profile,
    private readonly interpreter: Interpreter,
    private readonly fetchUnit: FetchUnit,
  ) {
    const { arena, bus, cpu, store } = core;
    this.s = new Int32Array(arena.buffer, 0, EXIT_SLOT + 1);
    this.runtime = new Runtime(memory, MOST_UNITS, {
      read: (address, size, kind) => cpu.port.read(address, size as Size, this.selectRow(kind)),
      write: (address, size, kind, value) => {
        // The semihosting ports can log the PSR.
        if (bus.map.regionAt(address) === Region.debug) packFlags(this.s);
        cpu.port.write(address, size as Size, this.selectRow(kind), value);
      },
    });
    this.cache = new CodeCache(arena, bus, this.profile, ({ id, entries }) => {
      this.runtime.remove(id);
      for (const address of entries) if (this.cache.entries.get(address) === 0) this.coolDown(address);
      // The unit may be the one that is running.
      cpu.counter.endSlice();
    });
    bus.remapped.on(() => {
      this.cache.clear();
      profile.regions.fill(0);
    });
    bus.withdrawn.on((withdrawn) => this.cache.dropFrom(withdrawn));
    bus.loaded.on(() => (this.unverified = true));
    store.afterRestore(() => (this.unverified = true));
    fetchUnit.breakpointsChanged.on((addresses) =>
      this.cache.dropWhere(({ source }) => addresses.some((address) => source.has(address))),
    );
    cpu.trapped.on(() => (this.atHandler = true));
    interpreter.profile = profile;
  }

  /** Runs until the slice's budget is used up, or a unit is dropped. */
  run(): void {
    const { s, interpreter, cache } = this;
    const { cpu } = this.core;
    if (this.unverified) cache.dropChanged();
    this.unverified = false;
    if (cpu.beforeInstruction.wanted) {
      while (s[BUDGET] > 0) interpreter.run();
      return;
    }
    if (this.atHandler) this.arriveAt(s[PC]);
    this.atHandler = false;
    while (s[BUDGET] > 0) {
      const atBoundary = (s[EXT_COUNT] | s[DELAYED] | s[UNFINISHED_MAC]) === 0;
      if (atBoundary && cache.entries.get(s[PC]) !== 0 && !this.runTranslated()) this.arriveAt(s[PC]);
      else if (s[BUDGET] > 0 && interpreter.run() && cache.entries.get(s[PC]) === 0) this.translate(s[PC]);
    }
  }

  /** Returns whether the interpreter must run the next instruction. */
  private runTranslated(): boolean {
    const { s } = this;
    unpackFlags(s);
    this.runtime.run();
    packFlags(s);
    const handle = s[EXIT_SLOT];
    if (handle !== 0) this.completeExit(handle);
    this.core.cpu.state.instructions += s[EXECUTED];
    this.statistics.instructions += s[EXECUTED];
    s[EXECUTED] = 0;
    return handle !== 0;
  }

  private completeExit(handle: number): void {
    const { s } = this;
    const unit = this.cache.byId[handle >> HANDLE_BITS];
    const exit = unit.exits[handle & HANDLE_MASK];
    s[EXIT_SLOT] = 0;
    s[PC] = exit.step.address;
    s[BUDGET] -= exit.clocks;
    s[EXECUTED] += exit.words;
    if (exit.cause === 'access' && ++exit.taken >= MISSES_BEFORE_RETRANSLATION && this.hasOutgrown(exit)) {
      this.cache.drop(unit);
    }
  }

  /** Whether the access now goes elsewhere than it did, rather than to pages that are merely new. */
  private hasOutgrown(exit: Exit): boolean {
    const { regions } = this.profile;
    const { pc, form, route, profiled } = exit.step;
    exit.taken = 0;
    if (route !== Route.anyRegion) return regions[siteOf(pc)] !== profiled;
    if (!(regions[siteOf(pc)] & THROUGH_BUS)) return false;
    // Data beside code is plain memory again while its unit is gone, which must not undo this choice.
    regions[siteOf(pc)] = STACK_ACCESS.has(form.operation) ? THROUGH_BUS : ALWAYS_THROUGH_BUS;
    return true;
  }

  /** Counts a jump that the interpreter has not seen. */
  private arriveAt(address: number): void {
    if (this.profile.countJump(address) && this.cache.entries.get(address) === 0) this.translate(address);
  }

  /** Translates the code at `entry` now, however cold it is. */
  translate(entry: number): void {
    const { cache, profile, attempts } = this;
    const { bus } = this.core;
    const reader = new StepReader(bus, profile, (address) => this.fetchUnit.intercepts(address));
    if (attempts.size >= MOST_REMEMBERED_ATTEMPTS) attempts.clear();
    attempts.set(entry, (attempts.get(entry) ?? 0) + 1);
    if (!reader.read(entry)) {
      this.coolDown(entry);
      return;
    }
    const blocks = scan(entry, reader, {
      reached: (address) => profile.hasReached(address),
      translated: (address) => cache.entries.get(address) !== 0,
    });
    const id = cache.reserve(blocks.length, reader.source.size);
    const { code, exits } = emitUnit(id, blocks, bus);
    this.runtime.install(id, code);
    cache.add({ id, entries: blocks.map(({ address }) => address), exits, source: reader.source });
    this.statistics.units++;
  }

  private coolDown(address: number): void {
    const { heat, threshold } = this.profile;
    heat[siteOf(address)] = Math.min(threshold * 2 ** (this.attempts.get(address) ?? 0) - 1, LONGEST_WAIT);
  }

  /** Returns the kind without its row. */
  private selectRow(kind: number): number {
    this.core.cpu.port.row = kind & -(1 << ROW_BITS);
    return kind & ((1 << ROW_BITS) - 1);
  }
}
