import assert from 'node:assert/strict';
import fc from 'fast-check';
import type { Input } from '../../../emulator/inputs';
import type { Snapshot } from '../../../emulator/machine';
import { FACTORS } from '../../../emulator/registers/vectors';
import { anyAction, writeFields } from '../random-chip';
import { ADDRESS_ERROR, anyPsr, anyWord, IE, INT0, NMI, type Rig, ZERO_DIVISION } from '../rig';
import { anyArithmeticWord, anyProgram, anyStack } from './random-program';
import { Twins } from './twins';

const RUNS = Number(process.env.S1C33_PROPERTY_RUNS ?? 200);
const SEED = Number(process.env.S1C33_PROPERTY_SEED ?? 33209);
/** The translator grows wary of addresses whose code keeps changing, so machines are replaced now and then. */
const RUNS_PER_MACHINE = 20;
const DMA_SOURCE = 0x500000;

const HANDLERS = `
  skip: pushn %r0 / ld.w %r0,[%sp+2] / add %r0,2 / ld.w [%sp+2],%r0 / popn %r0 / reti
  handler: pushn %r9 / ld.w %r0,-1 / xld.w [0x40280],%r0 / xld.w [0x40284],%r0 / popn %r9 / add %r15,1 / reti`;
const handled = [
  ZERO_DIVISION,
  NMI,
  INT0,
  INT0 + 1,
  INT0 + 2,
  INT0 + 3,
  ...FACTORS.map(({ vector }) => vector),
];
const vectors = {
  ...Object.fromEntries(handled.map((vector) => [vector, 'handler'])),
  [ADDRESS_ERROR]: 'skip',
};

const halves = (address: number, words: number[]): Input => ({
  kind: 'memory',
  address,
  bytes: words.flatMap((word) => [word & 0xff, (word >> 8) & 0xff]),
});

/** `code` gives the address of one of the program's words. */
type Disturbance = (rig: Rig, code: (index: number) => number, saved: Snapshot) => unknown;
const inputs =
  (list: Input[]): Disturbance =>
  (rig) =>
    list.map((input) => rig.machine.apply(input));
const index = fc.noBias(fc.nat(1000));

const disturbance = fc.oneof<fc.Arbitrary<Disturbance>[]>(
  fc.constant(inputs([])),
  fc.constant(inputs([{ kind: 'nmi' }])),
  anyAction.map((action) => inputs(action.inputs)),
  fc
    .integer({ min: 150, max: 900 })
    .map((period) =>
      inputs(writeFields({ P16TON0: 1, CR0B: period, PRESET0: 1, PRUN0: 1, P16T0: 7, E16TU0: 1 })),
    ),
  fc.tuple(index, anyArithmeticWord).map(
    ([at, word]) =>
      (rig, code) =>
        rig.write(code(at), word, 2),
  ),
  fc.tuple(index, anyArithmeticWord).map(
    ([at, word]) =>
      (rig, code) =>
        rig
          .write(DMA_SOURCE, word, 2)
          .write(0x4822c, 0, 2)
          .write(0x48220, 0x80000001)
          .write(0x48224, 0x40000000 | DMA_SOURCE)
          .write(0x48228, code(at))
          .setFields({ HSD0S: 0, HS0_EN: 1, HST0: 1 }),
  ),
  fc.array(index, { maxLength: 2 }).map((list) => (rig, code) => rig.machine.setBreakpoints(list.map(code))),
  fc.oneof(
    fc.nat(7).map(
      (waits): Disturbance =>
        (rig) =>
          rig.setWaits(waits),
    ),
    fc.tuple(fc.constantFrom('A5EC', 'A8EC', 'A10EC', 'A5SZ', 'A10SZ'), fc.constantFrom(0, 0, 1)).map(
      ([name, value]): Disturbance =>
        (rig) =>
          rig.setFields({ [name]: value }),
    ),
    fc.nat(3).map((CLKDT) => inputs(writeFields({ CLGP: 0x96, CLKDT, CLKCHG: 1, SOSC3: 1, SOSC1: 1 }))),
  ),
  fc.constant((rig, _, saved) => rig.machine.restore(saved)),
  fc.tuple(anyWord, anyWord, anyPsr).map(
    ([r0, r1, psr]) =>
      (rig) =>
        rig.set({ r0, r1, psr }),
  ),
);

const anyCase = fc.record({
  program: anyProgram,
  // Internal RAM and its mirror, external RAM, the border between two areas, and ROM.
  area: fc.constantFrom(0x200, 0x200, 0x2200, 0x200400, 0x1ffe00, 0x800400, 0xc01000),
  offset: fc.noBias(fc.nat(0x100)),
  waits: fc.nat(2),
  registers: fc.record({ r0: anyWord, r1: anyWord, r2: anyWord, r3: anyWord, sp: anyStack }),
  rounds: fc.array(
    fc.record({
      disturb: disturbance,
      slices: fc.array(
        fc.oneof(fc.integer({ min: 1, max: 60 }), fc.noBias(fc.integer({ min: 1, max: 4000 }))),
        { minLength: 1, maxLength: 6 },
      ),
      saves: fc.nat(3).map((n) => n === 3),
    }),
    { minLength: 1, maxLength: 12, size: 'max' },
  ),
});

describe('the translator, in lock-step with the interpreter', () => {
  it('cannot be told from it on random programs, whatever disturbs them', function () {
    this.timeout(30_000 + 200 * RUNS);
    const counts = { runs: 0, all: 0, translated: 0 };
    let twins: Twins;
    let blank: Snapshot;
    const property = fc.property(anyCase, ({ program, area, offset, waits, registers, rounds }) => {
      if (counts.runs++ % RUNS_PER_MACHINE === 0) {
        twins = new Twins(HANDLERS, { vectors, hotAfter: 1 + ((counts.runs / RUNS_PER_MACHINE) & 1) });
        blank = twins.snapshot();
      }
      const pc = area + 2 * offset;
      const words = program(pc);
      const code = (at: number) => pc + 2 * (at % words.length);
      const restart = (rig: Rig) => {
        rig.machine.apply(halves(pc, words));
        return rig.set({ ...registers, pc, psr: IE });
      };
      twins.each((rig) => {
        rig.machine.restore(blank);
        rig.machine.setBreakpoints([]);
        return restart(rig.setWaits(waits));
      });
      let saved = twins.snapshot();
      const { machine } = twins.translated;
      for (const { disturb, slices, saves } of rounds) {
        twins.each((rig) => disturb(rig, code, saved));
        for (const clocks of slices) {
          const [all, translated] = [machine.instructions, twins.statistics.instructions];
          const { reason } = twins.each((rig) => rig.runFor(clocks));
          counts.all += machine.instructions - all;
          counts.translated += twins.statistics.instructions - translated;
          const lost =
            (machine.cpu.pc & ~0x2000) - (pc & ~0x2000) > 2 * words.length && machine.cpu.pc >> 12 !== 0xc00;
          if (lost || (reason !== 'limit' && reason !== 'breakpoint')) twins.each(restart);
        }
        if (saves) saved = twins.snapshot();
      }
      twins.snapshot();
    });
    fc.assert(property, { seed: SEED, numRuns: RUNS, includeErrorInReport: true, endOnFailure: true });
    assert.ok(
      counts.translated > 0.4 * counts.all,
      `Only ${counts.translated} of ${counts.all} ran translated.`,
    );
  });
});
