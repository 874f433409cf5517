// A machine with a snippet of assembly in it, driven only through the machine's public interface.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { BoardDescription } from '../../emulator/boards/board';
import { BUILT_IN_BOARDS } from '../../emulator/boards/built-in';
import type { Finding } from '../../emulator/checks/checks';
import { REGISTER_NAMES, type RegisterName } from '../../emulator/cpu/registers';
import { type Engine, ENGINES, Machine, type MachineOptions } from '../../emulator/machine';
import { fieldMask, fieldNamed, fieldValue, registerNamed } from '../../emulator/registers/table';
import { assemble } from '../../toolchain/assembler/assemble';
import { formatDiagnostic } from '../../toolchain/diagnostics';

export const BOOT = 0xc00000;
/** Places for code. The kilobyte below each is free for a trap table. */
export const ROM = 0xc00400;
export const INTERNAL_RAM = 0x800;
export const EXTERNAL_RAM = 0x200400;
/** Places for data. */
export const DATA = 0x1000;
export const EXTERNAL_DATA = 0x100000;
export const STACK = 0x1f00;

export const [N, Z, V, C, IE, DS, MO] = [0x01, 0x02, 0x04, 0x08, 0x10, 0x40, 0x80];
export const [ZERO_DIVISION, ADDRESS_ERROR, NMI, INT0] = [4, 6, 7, 12];

const RUN_LIMIT = 1_000_000;
const AREA_GROUPS = ['A5', 'A6', 'A8', 'A10', 'A12', 'A14', 'A16', 'A18'];

export type Registers = Partial<Record<RegisterName, number>>;
type Size = 1 | 2 | 4;

/** A WebAssembly memory is costly to create, so suites must ask for the translator. */
let suiteEngine: Engine = 'interpreter';

/** Declares a suite once for each engine. Its rigs translate code before they first run it. */
export function describeOnBothEngines(title: string, body: () => void): void {
  for (const engine of ENGINES) {
    describe(`${title}, on the ${engine}`, () => {
      before(() => (suiteEngine = engine));
      after(() => (suiteEngine = 'interpreter'));
      body();
    });
  }
}

export interface RigOptions extends MachineOptions {
  /** A built-in board's name, or a description. */
  board?: string | BoardDescription;
  /** Where the code goes; `ROM` by default. */
  at?: number;
  /** Set after booting. SP is `STACK` unless this is null, which leaves all as the reset did. */
  registers?: Registers | null;
  /** Handler labels by vector number. */
  vectors?: Record<number, string>;
}

export class Rig {
  readonly machine: Machine;
  /** What the firmware has printed. */
  console = '';
  /** The firmware checks that have tripped. `write` and `setFields` act as the debugger, and trip none. */
  readonly findings: Finding[] = [];
  private readonly origin: number;
  private labels = new Map<string, number>();

  /**
   * Boots into `source`, whose statements are separated by line breaks or " / ". It is given the
   * label `start`, and `end` on a closing endless loop.
   */
  constructor(source = '', options: RigOptions = {}) {
    const {
      board = 'generic',
      at = ROM,
      registers = {},
      vectors = {},
      engine = suiteEngine,
      hotAfter = 1,
    } = options;
    this.machine = new Machine(typeof board === 'string' ? BUILT_IN_BOARDS.get(board)! : board, {
      engine,
      hotAfter,
    });
    assert.equal(this.machine.engine, engine);
    this.machine.onConsole = (byte) => (this.console += String.fromCharCode(byte));
    this.machine.chip.checks.found.on((finding) => this.findings.push(finding));
    this.origin = at;
    this.place(source);
    this.write(BOOT, at);
    for (const [vector, label] of Object.entries(vectors)) {
      this.write(BOOT + 4 * Number(vector), this.address(label));
    }
    this.machine.boot();
    if (registers) this.set({ sp: STACK, ...registers });
  }

  address(label: string): number {
    return this.labels.get(label) ?? assert.fail(`There is no label ${label}.`);
  }

  get(name: RegisterName): number {
    return this.machine.cpu.register(name);
  }

  set(registers: Registers): this {
    for (const [name, value] of Object.entries(registers)) {
      this.machine.apply({ kind: 'register', name: name as RegisterName, value: value >>> 0 });
    }
    return this;
  }

  registers(): Registers {
    return Object.fromEntries(REGISTER_NAMES.map((name) => [name, this.get(name)]));
  }

  /** Asserts the named registers. Negative values stand for their 32-bit patterns. */
  expect(expected: Registers, message?: string): this {
    const names = Object.keys(expected) as RegisterName[];
    const show = (value: (name: RegisterName) => number) =>
      names.map((name) => `${name}=0x${(value(name) >>> 0).toString(16)}`).join(' ');
    const [found, wanted] = [show((name) => this.get(name)), show((name) => expected[name]!)];
    assert.equal(found, wanted, message && `${message}: ${found}, not ${wanted}`);
    return this;
  }

  read(address: number, size: Size = 4): number | undefined {
    return this.machine.peek(address, size);
  }

  write(address: number, value: number, size: Size = 4): this {
    const bytes = Array.from({ length: size }, (_, index) => (value >>> (8 * index)) & 0xff);
    assert.ok(this.machine.apply({ kind: 'memory', address, bytes }), `No memory at ${address.toString(16)}`);
    return this;
  }

  /** Writes I/O fields by name, each with a read-modify-write of its register. */
  setFields(values: Record<string, number>): this {
    for (const [name, value] of Object.entries(values)) {
      const { register, field } = fieldNamed(name) ?? assert.fail(`There is no field ${name}.`);
      const size = register.size as Size;
      const others = this.read(register.address, size)! & ~fieldMask(field);
      this.write(register.address, others | (value << field.lsb), size);
    }
    return this;
  }

  /** Gives every external area this many wait states and no output-disable delay. */
  setWaits(waits: number): this {
    for (const area of AREA_GROUPS) this.setFields({ [`${area}WT`]: waits, [`${area}DF`]: 0 });
    return this;
  }

  /** Copies the CPU's own vectors to `base` and points TTBR there. */
  moveTrapTable(base: number): this {
    for (let offset = 0; offset < 64; offset += 4) this.write(base + offset, this.read(BOOT + offset)!);
    return this.write(0x4812d, 0x59, 1).write(0x48134, base);
  }

  /** Runs until the word at a label or address is next. */
  run(to: string | number = 'end'): this {
    this.machine.setBreakpoints([typeof to === 'string' ? this.address(to) : to]);
    const stop = this.runFor(RUN_LIMIT);
    this.machine.setBreakpoints([]);
    assert.deepEqual(stop, { reason: 'breakpoint' });
    return this;
  }

  runFor(clocks = RUN_LIMIT) {
    // Most snippets run once and nothing jumps to them, so they would never become hot.
    if (suiteEngine === 'translator') this.machine.translator?.translate(this.get('pc'));
    return this.machine.run(this.machine.cycles + clocks);
  }

  step(count = 1): this {
    for (let done = 0; done < count; done++) assert.deepEqual(this.machine.step(), { reason: 'limit' });
    return this;
  }

  /** The clocks that running to a label takes. */
  clocksTo(label: string | number = 'end'): number {
    const before = this.machine.cycles;
    return this.run(label).machine.cycles - before;
  }

  clocksOfSteps(count: number): number {
    const before = this.machine.cycles;
    return this.step(count).machine.cycles - before;
  }

  field(name: string): number {
    const { register, field } = fieldNamed(name) ?? assert.fail(`There is no field ${name}.`);
    return fieldValue(field, this.read(register.address, register.size as Size)!);
  }

  /** Lets exactly this many CPU clocks pass. The CPU must be in standby, or it may overshoot. */
  wait(clocks: number): this {
    assert.deepEqual(this.machine.run(this.machine.cycles + clocks, true), { reason: 'limit' });
    return this;
  }

  pin(name: string): number {
    return this.machine.chip.pins.pin(name).level;
  }

  drive(pin: string, level: 0 | 1 | null): this {
    this.machine.apply({ kind: 'pin', pin, level });
    return this;
  }

  /** Collects a pin's edges from now on, as [OSC3 cycles from now, level]. */
  record(name: string): [number, number][] {
    const { pins, scheduler, clocks } = this.machine.chip;
    const start = scheduler.now;
    const perCycle = clocks.ticksPerSecond / this.machine.board.osc3Hz;
    const edges: [number, number][] = [];
    pins.pin(name).changed.on((level) => edges.push([(scheduler.now - start) / perCycle, level]));
    return edges;
  }

  /** The ids of the checks that have tripped. */
  tripped(): string[] {
    return this.findings.map(({ check }) => check.id);
  }

  nmi(): this {
    this.machine.apply({ kind: 'nmi' });
    return this;
  }

  /** Replaces the code and points the PC at it; much cheaper than a new machine. */
  load(source: string, registers: Registers = {}): this {
    this.place(source);
    return this.set({ pc: this.origin, ...registers });
  }

  /** Replaces the code and runs it to its end. */
  execute(source: string, registers: Registers = {}): this {
    return this.load(source, registers).run();
  }

  private place(source: string): void {
    const end = /\bend:/.test(source) ? '' : 'end: jp 0';
    const text = `.abs\n.org ${this.origin}\nstart:\n${source}\n${end}\n`
      .replaceAll(' / ', '\n')
      .replace(/^\s*(\w+:)/gm, '$1\n');
    const { program, diagnostics } = assemble(['snippet.s'], { readText: () => text });
    assert.ok(program, diagnostics.map(formatDiagnostic).join('\n'));
    this.labels = new Map(program.symbols.map(({ name, address }) => [name, address]));
    for (const { address, bytes } of program.segments) {
      assert.ok(this.machine.apply({ kind: 'memory', address, bytes: [...bytes] }));
    }
  }
}

/** A chip whose CPU is halted for good, so that a test can drive its peripherals to the clock. */
export function haltedRig(options: RigOptions = {}): Rig {
  const rig = new Rig('halt', options).step();
  rig.findings.length = 0;
  return rig;
}

/** Assembly that stores into an I/O register by name, through %r9 and %r10. */
export function store(name: string, value: number): string {
  const { address, size } = registerNamed(name) ?? assert.fail(`There is no register ${name}.`);
  return `xld.w %r10,${value} / xld.${size === 1 ? 'b' : 'h'} [${address}],%r10`;
}

/** 32-bit values, rich in those at which carries and signs change. */
export const anyWord = fc.oneof(
  fc.constantFrom(0, 1, 2, 0x7fff, 0x8000, 0xffff, 0x7fffffff, 0x80000000, 0x80000001, 0xffffffff),
  fc.integer({ min: 0, max: 0xffffffff }),
);
/** Any PSR that the register can hold. */
export const anyPsr = fc.nat(0xfff).map((bits) => bits & 0xfdf);

/** Checks a seeded property over records of the given arbitraries. */
export function forAll<T>(model: { [K in keyof T]: fc.Arbitrary<T[K]> }, check: (values: T) => unknown) {
  fc.assert(
    fc.property(fc.record(model), (values) => void check(values as T)),
    { seed: 33209, numRuns: 150, includeErrorInReport: true },
  );
}
