// Sets DMA up through its registers and descriptors, laid out as in the manual's tables.
import { DATA, type Rig } from '../../rig';

export const [SINGLE, SUCCESSIVE, BLOCK] = [0, 1, 2];
export const [FIXED, DOWN, UP_AND_BACK, UP] = [0, 1, 2, 3];
export const [FROM, TO, TABLE] = [DATA, DATA + 0x400, 0x100];

const DEFAULTS = { count: 1, mode: SINGLE, half: 0, from: FROM, fromStep: UP, to: TO, toStep: UP };
type Transfer = Partial<typeof DEFAULTS>;
export type HsdmaSettings = Transfer & { dual?: number; writes?: number; trigger?: number; enable?: number };
export type Descriptor = Transfer & { link?: number; interrupt?: number };

function words(transfer: Transfer): number[] {
  const { count, mode, half, from, fromStep, to, toStep } = { ...DEFAULTS, ...transfer };
  return [count, (half << 30) | (fromStep << 28) | from, (mode << 30) | (toStep << 28) | to];
}

/** Fills the source with the bytes 1, 2, 3 and so on. */
export function filled(rig: Rig, at = FROM): Rig {
  rig.machine.apply({
    kind: 'memory',
    address: at,
    bytes: Array.from({ length: 600 }, (_, n) => (n + 1) & 0xff),
  });
  return rig;
}

export function bytes(rig: Rig, count: number, at = TO): number[] {
  return [...rig.machine.peekBytes(at, count)];
}

export function hsdma(rig: Rig, channel: number, settings: HsdmaSettings = {}): Rig {
  const { dual = 1, writes = 0, trigger = 0, enable = 1 } = settings;
  const [count, source, destination] = words(settings);
  const base = 0x48220 + 16 * channel;
  rig.write(base + 12, 0, 2).write(base, (dual << 31) | (writes << 30) | count);
  rig.write(base + 4, source).write(base + 8, destination);
  return rig.setFields({ [`HSD${channel}S`]: trigger }).write(base + 12, enable, 2);
}

/** The count, source and destination that a channel's registers or a descriptor hold. */
export function progress(rig: Rig, at: number): number[] {
  return [0xffffff, 0xfffffff, 0xfffffff].map((mask, word) => rig.read(at + 4 * word)! & mask);
}

export function fire(rig: Rig, channel = 0): Rig {
  return rig.write(0x4029a, 1 << channel, 1);
}

/** Also enables IDMA. */
export function idma(rig: Rig, channel: number, descriptor: Descriptor = {}, table = TABLE): Rig {
  const { link, interrupt = 0 } = descriptor;
  const [count, source, destination] = words(descriptor);
  const at = table + 12 * channel;
  rig.write(at, count | (link === undefined ? 0 : (0x80 | link) << 24));
  rig.write(at + 4, source | (interrupt << 31)).write(at + 8, destination);
  return rig.write(0x48205, 0, 1).write(0x48200, table).write(0x48205, 1, 1);
}

export function start(rig: Rig, channel: number): Rig {
  return rig.write(0x48204, 0x80 | channel, 1);
}

export function route(rig: Rig, factor: string): Rig {
  return rig.setFields({ [`R${factor}`]: 1, [`DE${factor}`]: 1 });
}

/** The event as its peripheral would signal it. */
export function raise(rig: Rig, source: string): Rig {
  rig.machine.chip.itc.source(source).emit();
  return rig;
}

/** The clocks until a field takes a value, with the CPU halted. */
export function clocksUntil(rig: Rig, field: string, value: number): number {
  const before = rig.machine.cycles;
  while (rig.field(field) !== value && rig.machine.cycles < before + 10_000) rig.wait(1);
  return rig.machine.cycles - before;
}
