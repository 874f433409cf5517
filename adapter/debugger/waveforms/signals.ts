// What can be observed, and how each signal becomes a series of numbers.
import type { CpuMode } from '../../../emulator/cpu/cpu';
import type { Machine } from '../../../emulator/machine';
import type { Pin, PinFunction } from '../../../emulator/pins/pin';
import { PIN_NAMES } from '../../../emulator/pins/pin-table';
import type { Signal } from '../../../emulator/signal';
import { suggestion } from '../../../toolchain/suggest';
import { trapName } from '../peripherals/interrupts';

/** `ticks` is the scheduler's time. */
type Report = (ticks: number, value: number) => void;

/** A value's low byte is what a VCD file shows; the rest is detail, such as the length of a serial frame. */
export interface SignalSource {
  readonly name: string;
  /** A `bytes` signal reports each frame at its end, and has no value between them. */
  readonly kind: 'level' | 'state' | 'bytes';
  readonly group: 'pin' | 'serial' | 'cpu';
  readonly bits: number;
  describe(machine: Machine): string;
  /** Whether it is worth showing unasked. */
  inUse(machine: Machine): boolean;
  read?(machine: Machine): number;
  /** May report a value that has not changed. Returns what ends the listening. */
  listen(machine: Machine, report: Report): () => void;
  label?(value: number): string;
}

const BYTE = 256;
const MODES: readonly CpuMode[] = ['running', 'halt', 'halt2', 'sleep'];
/** The interrupt sources met so far, since several can share a vector. */
const trapSources: (string | undefined)[] = [undefined];

export function lowByte(value: number): number {
  return value % BYTE;
}

export function detailOf(value: number): number {
  return Math.floor(value / BYTE);
}

function level(
  name: string,
  lineOf: (machine: Machine) => Pin | PinFunction,
): Pick<SignalSource, 'name' | 'kind' | 'bits' | 'read' | 'listen'> {
  return {
    name,
    kind: 'level',
    bits: 1,
    read: (machine) => lineOf(machine).level,
    listen(machine, report) {
      const { scheduler } = machine.chip;
      return lineOf(machine).changed.on((value) => report(scheduler.now, value));
    },
  };
}

function pinSignal(name: string): SignalSource {
  const pinOf = ({ chip }: Machine): Pin => chip.pins.pin(name);
  return {
    ...level(name, pinOf),
    group: 'pin',
    describe(machine) {
      const pin = pinOf(machine);
      return `${pin.function.name === name ? '' : `${pin.function.name} `}${pin.isOutput ? 'output' : 'input'}`;
    },
    // The bus clock would slow the machine to a crawl, the debug pins only rest, and serial lines have their own names.
    inUse: (machine) =>
      pinOf(machine).isOutput && !/^(BCLK|DST|DPCO|DCLK|SOUT)/.test(pinOf(machine).function.name),
  };
}

function serialSignals(index: number, direction: 'TX' | 'RX'): SignalSource[] {
  const sends = direction === 'TX';
  const line = `${sends ? 'SOUT' : 'SIN'}${index}`;
  const lineOf = ({ chip }: Machine): PinFunction => chip.pins.function(line);
  const enabled = ({ chip }: Machine): boolean => chip.io.field(`${direction}EN${index}`).isSet;
  return [
    {
      ...level(line, lineOf),
      group: 'serial',
      describe: (machine) => `serial ${index}, ${lineOf(machine).pin?.name ?? 'no pin'}`,
      inUse: (machine) => enabled(machine) && lineOf(machine).pin !== undefined,
    },
    {
      name: `${direction}D${index}`,
      kind: 'bytes',
      group: 'serial',
      bits: 8,
      describe: () => `bytes ${sends ? 'sent' : 'received'}`,
      inUse: enabled,
      listen({ chip: { serial, scheduler, clocks } }, report) {
        const { link, transmitter, receiver } = serial.channels[index];
        const frame = (byte: number, edges: number): void => {
          const hz = link.format.externalClock ? 0 : link.baudClock.hz;
          report(scheduler.now, byte + BYTE * (hz && Math.round((edges * clocks.ticksPerSecond) / hz)));
        };
        return sends
          ? transmitter.sent.on((byte) => frame(byte, link.format.frameLength))
          : receiver.arriving.on((bits) => frame(link.format.dataIn(bits), link.format.lastSample));
      },
      label(value) {
        const byte = lowByte(value);
        const digits = byte.toString(16).toUpperCase().padStart(2, '0');
        return byte >= 0x20 && byte < 0x7f ? `${digits} '${String.fromCharCode(byte)}'` : digits;
      },
    },
  ];
}

function cpuState(
  read: (machine: Machine) => number,
  causes: (machine: Machine) => Pick<Signal<unknown>, 'on'>[],
): Pick<SignalSource, 'kind' | 'group' | 'read' | 'listen'> {
  return {
    kind: 'state',
    group: 'cpu',
    read,
    listen(machine, report) {
      const { clocks, pins } = machine.chip;
      const sample = (): void => report(clocks.cpuClock.timeOf(machine.cycles), read(machine));
      // A reset announces itself only by routing the pins anew.
      const stops = [...causes(machine), pins.routingChanged].map((cause) => cause.on(sample));
      return () => stops.forEach((stop) => stop());
    },
  };
}

function runningHandler({ cpu }: Machine): number {
  const frame = cpu.state.openTraps.at(-1);
  if (frame === undefined) return 0;
  const source = cpu.trapSourceAt(frame);
  if (!trapSources.includes(source)) trapSources.push(source);
  return (cpu.trapAt(frame) ?? 0) + BYTE * trapSources.indexOf(source);
}

export const SIGNALS: readonly SignalSource[] = [
  ...PIN_NAMES.map(pinSignal),
  ...[0, 1, 2, 3].flatMap((index) => [...serialSignals(index, 'TX'), ...serialSignals(index, 'RX')]),
  {
    ...cpuState(runningHandler, ({ cpu }) => [cpu.trapped, cpu.psrWritten]),
    name: 'handler',
    bits: 8,
    describe: () => 'interrupts',
    inUse: ({ cpu }) => cpu.trapCount > 0,
    label: (value) => (value === 0 ? '' : trapName(lowByte(value), trapSources[detailOf(value)])),
  },
  {
    ...cpuState(
      ({ cpu }) => MODES.indexOf(cpu.mode),
      ({ cpu }) => [cpu.modeChanged],
    ),
    name: 'standby',
    bits: 2,
    describe: () => 'HALT and SLEEP',
    inUse: ({ cpu }) => cpu.trapCount > 0 || cpu.mode !== 'running',
    label: (value) => (value === 0 ? '' : MODES[value].toUpperCase()),
  },
];

/** Ignores case and repeats. `refuse` makes the error for an unknown name. */
export function signalsNamed(names: readonly string[], refuse: (message: string) => Error): SignalSource[] {
  const found = names.map((given) => {
    const signal = SIGNALS.find(({ name }) => name.toLowerCase() === given.toLowerCase());
    if (signal) return signal;
    const known = SIGNALS.map(({ name }) => name);
    throw refuse(`There is no signal "${given}".${suggestion(given, known)}`);
  });
  return [...new Set(found)];
}
