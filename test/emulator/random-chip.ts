// Random things to do to a whole chip, and a way to compare two machines afterwards.
import fc from 'fast-check';
import type { Input } from '../../emulator/inputs';
import type { Machine } from '../../emulator/machine';
import { PIN_NAMES } from '../../emulator/pins/pin-table';
import { fieldMask, fieldNamed, type RegisterInfo, REGISTERS } from '../../emulator/registers/table';
import { FACTORS } from '../../emulator/registers/vectors';

export type Action = { inputs: Input[]; clocks: number };

function write({ address, size }: RegisterInfo, value: number): Input {
  return { kind: 'memory', address, bytes: [value & 0xff, (value >> 8) & 0xff].slice(0, size) };
}

/** Writes each register that holds one of these fields, in the order given, with its other fields 0. */
export function writeFields(values: Record<string, number>): Input[] {
  const registers = new Map<RegisterInfo, number>();
  for (const [name, value] of Object.entries(values)) {
    const { register, field } = fieldNamed(name)!;
    registers.set(register, (registers.get(register) ?? 0) | ((value << field.lsb) & fieldMask(field)));
  }
  return [...registers].map(([register, value]) => write(register, value));
}

const word = (address: number, value: number): Input => ({
  kind: 'memory',
  address,
  bytes: [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff),
});
const bit = fc.nat(1);
const small = fc.nat(40);
const anyValue = fc.oneof(small, fc.nat(0xff), fc.nat(0xffff));
const ramAddress = fc.constantFrom(0x1100, 0x1234, 0x100000, 0x100ffe, 0x400000);

// Purely random writes seldom start anything, so these set a block up to run.
// prettier-ignore
const setUps: fc.Arbitrary<Input[]>[] = [
  fc.tuple(fc.nat(5), small, bit).map(([n, reload, direct]) => writeFields({
    [`P8TPCK${n}`]: direct, [`P8TON${n}`]: 1, [`RLD${n}`]: reload, [`PSET${n}`]: 1, [`PTOUT${n}`]: 1, [`PTRUN${n}`]: 1,
  })),
  fc.tuple(fc.nat(5), fc.nat(300), fc.nat(300), bit, bit).map(([n, a, b, fine, buffered]) => writeFields({
    [`P16TON${n}`]: 1, [`CR${n}A`]: a, [`CR${n}B`]: b, [`CFP2${n + 2}`]: 1,
    [`SELFM${n}`]: fine, [`SELCRB${n}`]: buffered, [`PTM${n}`]: 1, [`PRESET${n}`]: 1, [`PRUN${n}`]: 1,
  })),
  fc.tuple(fc.nat(3), fc.nat(3), bit, fc.nat(255)).map(([n, mode, receive, byte]) => writeFields({
    [`P8TPCK${n + 2}`]: 1, [`P8TON${n + 2}`]: 1, [`RLD${n + 2}`]: 1, [`PTOUT${n + 2}`]: 1, [`PTRUN${n + 2}`]: 1,
    [`DIVMD${n}`]: 1, [`SMD${n}`]: mode, [`TXEN${n}`]: 1, [`RXEN${n}`]: receive, [`TXD${n}`]: byte,
  })),
  fc.tuple(fc.nat(3), bit, fc.nat(7)).map(([trigger, continuous, last]) => writeFields({
    PSONAD: 1, TS: trigger, MS: continuous, CE: last, ADE: 1, ADST: 1,
  })),
  fc.tuple(fc.nat(3), fc.nat(12), fc.nat(2), small, ramAddress, ramAddress).map(([n, trigger, mode, count, from, to]) => [
    word(0x4822c + 16 * n, 0), word(0x48220 + 16 * n, 0x80000101 + count),
    word(0x48224 + 16 * n, 0x70000000 | from), word(0x48228 + 16 * n, (mode << 30) | 0x30000000 | to),
    ...writeFields({ [`HSD${n}S`]: trigger, [`HS${n}_EN`]: 1, [`HST${n}`]: 1 }),
  ]),
  fc.tuple(fc.constantFrom(...FACTORS.filter(({ idmaChannel }) => idmaChannel)), fc.nat(2), small, bit, ramAddress).map(
    ([{ id, idmaChannel }, mode, count, interrupts, to]) => {
      const record = 0x1800 + 12 * idmaChannel!;
      return [
        word(0x48200, 0x1800), word(record, 0x101 + count), word(record + 4, (interrupts << 31) | 0x30001100),
        word(record + 8, (mode << 30) | 0x30000000 | to), ...writeFields({ IDMAEN: 1, [`R${id}`]: 1, [`DE${id}`]: 1 }),
      ];
    }),
  fc.tuple(fc.constantFrom(...FACTORS), fc.nat(7)).map(([{ id, priority }, level]) =>
    writeFields({ [priority]: level, [`E${id}`]: 1 })),
  fc.constant(writeFields({ P16T0: 3, P16T1: 4, P8TM: 2, E16TU0: 1, E16TC0: 1, E16TU1: 1, E8TU0: 1, E8TU2: 1 })),
  fc.tuple(fc.constantFrom('CLG_PWR', 'CLG_OPT'), fc.nat(255)).map(([name, value]) => [
    ...writeFields({ CLGP: 0x96 }), write(REGISTERS.find((register) => register.name === name)!, value),
  ]),
  fc.constant(writeFields({ TCISE: 0, TCRUN: 1 })),
];

const outside: fc.Arbitrary<Input> = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      kind: fc.constant('pin' as const),
      pin: fc.constantFrom(...PIN_NAMES.filter((pin) => pin !== 'RESET')),
      level: fc.constantFrom(0 as const, 1 as const, null),
    }),
  },
  {
    weight: 2,
    arbitrary: fc.record({
      kind: fc.constant('voltage' as const),
      channel: fc.nat(7),
      volts: fc.nat(40).map((n) => n / 10),
    }),
  },
  {
    weight: 4,
    arbitrary: fc.record({
      kind: fc.constant('serial' as const),
      channel: fc.nat(3),
      bytes: fc.array(fc.nat(255), { maxLength: 4 }),
      overrun: fc.boolean(),
    }),
  },
  { weight: 1, arbitrary: fc.constant({ kind: 'nmi' as const }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('reset' as const), hot: fc.boolean() }) },
);

export const anyAction: fc.Arbitrary<Action> = fc.record({
  inputs: fc.oneof(
    { weight: 4, arbitrary: fc.oneof(...setUps) },
    {
      weight: 4,
      arbitrary: fc.array(
        fc.tuple(fc.constantFrom(...REGISTERS), anyValue).map(([register, value]) => write(register, value)),
        { maxLength: 4 },
      ),
    },
    { weight: 2, arbitrary: outside.map((input) => [input]) },
  ),
  clocks: fc.oneof(fc.nat(30), fc.nat(3000)),
});

/** Applies an action's inputs, then runs its clocks in slices of at most `slice`. Faults end the run early. */
export function perform(machine: Machine, { inputs, clocks }: Action, slice = Infinity, between = () => {}) {
  for (const input of inputs) machine.apply(input);
  const end = machine.cycles + clocks;
  while (machine.cycles < end) {
    if (machine.run(Math.min(end, machine.cycles + slice), true).reason === 'fault') return;
    between();
  }
}

/** Everything that firmware could read. */
export function visibleState(machine: Machine) {
  const { state, memory } = machine.snapshot();
  const registers = Object.fromEntries(
    REGISTERS.map(({ name, address, size }) => [name, machine.peek(address, size as 1 | 2)]),
  );
  return { cycles: machine.cycles, cpu: [state['cpu registers'], state.cpu], registers, memory };
}
