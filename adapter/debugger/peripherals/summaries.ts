// What each block and unit of the chip is doing, in a line.
import type { Chip } from '../../../emulator/chip';
import { hex } from '../../../emulator/isa/hex';
import { Format, serialFields } from '../../../emulator/peripherals/serial/format';
import { FACTORS } from '../../../emulator/registers/vectors';
import { formatFrequency } from '../../../toolchain/units';

const DIGITS = 4;

const TIMERS = [0, 1, 2, 3, 4, 5];
const CHANNELS = [0, 1, 2, 3];
const PORTS = ['K5', 'K6', 'P0', 'P1', 'P2', 'P3'];
const SEVEN_BIT_MODE = 2;
const BLOCK_MODE = 2;
const SERIAL_ERRORS = { OER: 'overrun', PER: 'parity error', FER: 'framing error' };

function read({ io }: Chip, name: string): number {
  const field = io.field(name);
  return field.in(field.register.peek());
}

function meaning(chip: Chip, name: string): string {
  return chip.io.field(name).info.values?.[read(chip, name)] ?? `invalid ${name}`;
}

/** The parts that apply, with commas between. */
function line(...parts: (string | false | 0)[]): string {
  return parts.filter(Boolean).join(', ');
}

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The share of the period for which the output is high. Fine mode counts comparison A in half clocks. */
function duty(chip: Chip, n: number): string {
  const a = read(chip, `CR${n}A`) / (read(chip, `SELFM${n}`) ? 2 : 1);
  const b = read(chip, `CR${n}B`);
  const active = Math.max(0, b - a) / (b + 1);
  const high = read(chip, `OUTINV${n}`) ? 1 - active : active;
  return `${Number((100 * high).toFixed(1))}% duty`;
}

function timer16(chip: Chip, n: number): string | undefined {
  if (!read(chip, `PRUN${n}`)) return undefined;
  const period = read(chip, `CR${n}B`) + 1;
  const { hz } = chip.prescaler.timers16[n];
  const output = read(chip, `PTM${n}`) && duty(chip, n);
  if (read(chip, `CKSL${n}`))
    return line(`counting EXCL${n}`, `period of ${counted(period, 'edge')}`, output);
  return hz ? line('running', formatFrequency(hz / period, DIGITS), output) : 'started, but its clock is off';
}

function timer8(chip: Chip, n: number): string | undefined {
  if (!read(chip, `PTRUN${n}`)) return undefined;
  const hz = chip.prescaler.timers8[n].hz / (read(chip, `RLD${n}`) + 1);
  if (!hz) return 'started, but its clock is off';
  return line('running', formatFrequency(hz, DIGITS), read(chip, `PTOUT${n}`) && 'output on');
}

function serial(chip: Chip, n: number): string | undefined {
  const fields = serialFields(chip.io, n);
  const { TXEN, RXEN, SMD, EPR, PMD, STPB } = fields;
  if (!TXEN.isSet && !RXEN.isSet) return undefined;
  const { synchronous, mode, externalClock, bitLength, irda } = new Format(fields);
  const baud = chip.timers.baudClocks[n].hz / bitLength;
  const parity = EPR.isSet ? (PMD.isSet ? 'O' : 'E') : 'N';
  const frame = synchronous
    ? `synchronous ${mode}`
    : `${SMD.value === SEVEN_BIT_MODE ? 7 : 8}${parity}${1 + STPB.value}`;
  const clocked = baud
    ? `${baud < 100 ? Number(baud.toPrecision(3)) : Math.round(baud)} baud ${frame}`
    : `${frame}, no clock from 8-bit timer ${n + 2}`;
  return line(
    externalClock ? `${frame}, external clock` : clocked,
    irda && 'IrDA',
    !RXEN.isSet && 'transmit only',
    !TXEN.isSet && 'receive only',
    ...Object.entries(SERIAL_ERRORS).map(([flag, text]) => read(chip, `${flag}${n}`) && text),
  );
}

function address(chip: Chip, high: string, low: string): string {
  return hex(read(chip, high) * 0x10000 + read(chip, low));
}

function hsdma(chip: Chip, n: number): string | undefined {
  if (!read(chip, `HS${n}_EN`)) return undefined;
  const source = address(chip, `S${n}ADRH`, `S${n}ADRL`);
  const single = read(chip, `D${n}DIR`) ? `I/O → ${source}` : `${source} → I/O`;
  const upper = (read(chip, `TC${n}_H`) << 8) | read(chip, `TC${n}_L`);
  // A count of 0 wraps around.
  const left =
    read(chip, `D${n}MOD`) === BLOCK_MODE
      ? counted(upper || 2 ** 16, 'block')
      : counted((upper << 8) | read(chip, `BLKLEN${n}`) || 2 ** 24, meaning(chip, `DATSIZE${n}`));
  return line(
    `${left} left`,
    read(chip, `DUALM${n}`) ? `${source} → ${address(chip, `D${n}ADRH`, `D${n}ADRL`)}` : single,
    `trigger: ${meaning(chip, `HSD${n}S`)}`,
  );
}

function adc(chip: Chip): string {
  if (!read(chip, 'ADE')) return 'off';
  const [first, last] = [read(chip, 'CS'), read(chip, 'CE')];
  return line(
    read(chip, 'ADST') ? 'converting' : 'idle',
    first === last ? `AD${first}` : `AD${first} to AD${last}`,
    meaning(chip, 'MS'),
    chip.prescaler.adc.hz === 0 && 'its clock is off',
    `result ${(read(chip, 'ADD_H') << 8) | read(chip, 'ADD_L')}`,
  );
}

function clockTimer(chip: Chip): string {
  const time = ['TCDD', 'TCHD', 'TCMD'].map((name) => String(read(chip, name)).padStart(2, '0'));
  const day = (read(chip, 'TCND_H') << 8) | read(chip, 'TCND_L');
  const started = chip.clocks.osc1.hz ? 'running' : 'started, but OSC1 is off';
  return line(read(chip, 'TCRUN') ? started : 'stopped', `day ${day}`, time.join(':'));
}

function watchdog(chip: Chip): string {
  if (!read(chip, 'EWD')) return 'off';
  const hz = read(chip, 'PRUN0') && !read(chip, 'CKSL0') && chip.prescaler.timers16[0].hz;
  if (!hz) return 'on, but 16-bit timer 0 counts no clock';
  return `on, NMI after ${Number(((1000 * (read(chip, 'CR0B') + 1)) / hz).toPrecision(DIGITS))} ms`;
}

function interrupts(chip: Chip): string {
  const enabled = FACTORS.filter(({ id }) => read(chip, `E${id}`));
  return `${enabled.length} enabled, ${enabled.filter(({ id }) => read(chip, `F${id}`)).length} pending`;
}

function prescaler({ clocks, prescaler: { timers8, timers16, adc } }: Chip): string {
  const outputs = [...timers8, ...timers16, adc].filter(({ on }) => on.isSet).length;
  return clocks.thetaHz
    ? `θ = ${formatFrequency(clocks.thetaHz, DIGITS)}, ${counted(outputs, 'output')} on`
    : 'off';
}

function bus(chip: Chip): string {
  const waits = counted(read(chip, 'A10WT'), 'wait');
  return line(`area 10: ${meaning(chip, 'A10SZ')}`, waits, read(chip, 'RPC2') && 'DRAM refresh on');
}

function outputsOf({ io }: Chip, port: string): number {
  if (port.startsWith('K')) return 0;
  return io.register(`${port}_DIR`).value.toString(2).replaceAll('0', '').length;
}

function port(chip: Chip, name: string): string {
  const data = chip.io.register(`${name}_DATA`);
  const outputs = outputsOf(chip, name);
  const levels = data.peek().toString(2).padStart(data.info.fields.length, '0');
  return line(`levels ${levels}`, outputs && counted(outputs, 'output'));
}

/** A block of like units. `describe` gives nothing for an idle one. */
function units(
  chip: Chip,
  prefix: string,
  numbers: readonly number[],
  describe: (chip: Chip, n: number) => string | undefined,
  [noun, active, idle]: readonly string[],
): Record<string, string> {
  const lines = numbers.map((n) => describe(chip, n));
  const busy = numbers.filter((n) => lines[n]);
  const some =
    busy.length === 1 ? `${noun} ${busy[0]}: ${lines[busy[0]]}` : `${noun}s ${busy.join(', ')} ${active}`;
  return {
    [prefix.replace(/_$/, '')]: busy.length === 0 ? `all ${idle}` : some,
    ...Object.fromEntries(numbers.map((n) => [`${prefix}${n}`, lines[n] ?? idle])),
  };
}

/** By block, and by unit as its registers' names begin: T16_0, SIO1, P2. */
export function summariesOf(chip: Chip): Record<string, string> {
  const { cpuHz, cpuOnOsc3 } = chip.clocks;
  const outputs = PORTS.reduce((sum, name) => sum + outputsOf(chip, name), 0);
  return {
    ADC: adc(chip),
    BCU: bus(chip),
    CLG: `CPU at ${formatFrequency(cpuHz, DIGITS)} from ${cpuOnOsc3 ? 'OSC3' : 'OSC1'}`,
    CTM: clockTimer(chip),
    IDMA: read(chip, 'IDMAEN') ? `on, table at ${address(chip, 'DBASEH', 'DBASEL')}` : 'off',
    ITC: interrupts(chip),
    PORT: outputs ? counted(outputs, 'output') : 'no outputs',
    PRESCALER: prescaler(chip),
    WDT: watchdog(chip),
    ...Object.fromEntries(PORTS.map((name) => [name, port(chip, name)])),
    ...units(chip, 'T8_', TIMERS, timer8, ['timer', 'started', 'stopped']),
    ...units(chip, 'T16_', TIMERS, timer16, ['timer', 'started', 'stopped']),
    ...units(chip, 'SIO', CHANNELS, serial, ['channel', 'on', 'off']),
    ...units(chip, 'HSDMA', CHANNELS, hsdma, ['channel', 'on', 'off']),
  };
}
