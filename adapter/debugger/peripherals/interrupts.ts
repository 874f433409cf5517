// The sources of interrupts: which are pending, and what keeps each from the CPU.
import { FLAG_IE, IL_SHIFT } from '../../../emulator/cpu/registers';
import type { Machine } from '../../../emulator/machine';
import type { Factor } from '../../../emulator/peripherals/interrupt-controller';
import { Vector, vectorName } from '../../../emulator/registers/vectors';
import type { InterruptSource } from '../../protocol';

const CPU_VECTORS = [
  Vector.zeroDivision,
  Vector.addressError,
  Vector.nmi,
  ...[0, 1, 2, 3].map((n) => Vector.software + n),
];

// prettier-ignore
const SHORT_NAMES: readonly (readonly [id: RegExp, name: string])[] = [
  [/^P(\d)$/, 'port $1'], [/^K(\d)$/, 'key $1'], [/^HDM(\d)$/, 'HSDMA $1'],
  [/^16TU(\d)$/, 'timer16 $1 B'], [/^16TC(\d)$/, 'timer16 $1 A'], [/^8TU(\d)$/, 'timer8 $1'],
  [/^SERR(\d)$/, 'serial $1 error'], [/^SRX(\d)$/, 'serial $1 RX'], [/^STX(\d)$/, 'serial $1 TX'],
  [/^ADE$/, 'A/D'], [/^CTM$/, 'clock timer'],
];

export interface PendingInterrupt {
  readonly vector: number;
  /** The short name of its true source. */
  readonly source: string;
  /** The name of its factor flag, and its level. NMI has neither. */
  readonly flag?: string;
  readonly level?: number;
  /** Why the CPU does not take it; none for the one that it takes next. */
  readonly obstacles: readonly string[];
}

/** A name that fits the sidebar. `source` is the id that the CPU has recorded, if any. */
export function trapName(vector: number, source: string | undefined): string {
  if (!source) return vectorName(vector).replace('software exception', 'int');
  const known = SHORT_NAMES.find(([id]) => id.test(source));
  return known ? source.replace(...known) : source;
}

function holding(reasons: readonly (string | false | undefined)[]): string[] {
  return reasons.filter((reason) => typeof reason === 'string');
}

function cpuObstacles({ cpu }: Machine): string[] {
  return holding([
    cpu.state.debugMode && 'the CPU is in debug mode',
    cpu.extWords.length > 0 && 'the CPU is inside an ext sequence',
    cpu.delayedTarget !== undefined && 'the CPU is before a delay slot',
    cpu.state.shielded && 'one instruction runs after retd',
  ]);
}

function factorObstacles(factor: Factor, { cpu }: Machine): string[] {
  const { info, enable, idma } = factor;
  const level = factor.level.value;
  const psr = cpu.register('psr');
  const cpuLevel = psr >> IL_SHIFT;
  const busStopped = cpu.mode === 'halt2' || cpu.mode === 'sleep';
  return holding([
    !enable.isSet && `disabled (E${info.id} = 0)`,
    idma?.request.isSet && `routed to IDMA (R${info.id} = 1)`,
    level === 0 && `level 0 never interrupts (${info.priority} = 0)`,
    level > 0 && level <= cpuLevel && `level ${level} is not above IL = ${cpuLevel}`,
    (psr & FLAG_IE) === 0 && 'interrupts are off (IE = 0)',
    busStopped && !factor.endsDeepStandby && `it cannot end ${cpu.mode.toUpperCase()}`,
  ]);
}

/** In order of precedence, with those that are masked last. */
export function pendingInterrupts(machine: Machine): PendingInterrupt[] {
  const { nmiLatched, nmiSource } = machine.cpu.state;
  const nmi = { vector: Vector.nmi, source: trapName(Vector.nmi, nmiSource), obstacles: [] };
  const maskable = machine.chip.itc.factors
    .filter(({ flag }) => flag.isSet)
    .map((factor) => ({
      vector: factor.info.vector,
      source: trapName(factor.info.vector, factor.sourceId),
      flag: `F${factor.info.id}`,
      level: factor.level.value,
      obstacles: factorObstacles(factor, machine),
    }))
    .sort((a, b) => b.level - a.level);
  const all: PendingInterrupt[] = nmiLatched ? [nmi, ...maskable] : maskable;
  const ready = all.filter(({ obstacles }) => obstacles.length === 0);
  return [
    ...ready.map((pending, place) => ({
      ...pending,
      obstacles: place === 0 ? cpuObstacles(machine) : [`${ready[0].source} goes first`],
    })),
    ...all.filter((pending) => !ready.includes(pending)),
  ];
}

/** The CPU's own traps and every factor, in vector order. */
export function interruptSources(machine: Machine): Omit<InterruptSource, 'handler'>[] {
  const pending = new Map(pendingInterrupts(machine).map(({ vector, obstacles }) => [vector, obstacles]));
  const describe = (vector: number, sourceId?: string): Omit<InterruptSource, 'handler'> => ({
    vector,
    name: trapName(vector, sourceId),
    title: vectorName(vector),
    pending: pending.has(vector),
    obstacles: pending.get(vector) ?? [],
    count: machine.cpu.state.vectorCounts[vector],
  });
  return [
    ...CPU_VECTORS.map((vector) => describe(vector)),
    ...machine.chip.itc.factors.map(({ info, sourceId, level, enable }) => ({
      ...describe(info.vector, sourceId),
      factor: { id: info.id, level: level.value, levelField: info.priority, enabled: enable.isSet },
    })),
  ];
}
