// The exception filters, and the machine's events that they catch.
import { ALL_CHECKS } from '../../../emulator/checks/catalogue';
import { PC_MASK } from '../../../emulator/cpu/registers';
import { hex } from '../../../emulator/isa/hex';
import type { Machine } from '../../../emulator/machine';
import { FACTORS, Vector, vectorName } from '../../../emulator/registers/vectors';
import { suggestion } from '../../../toolchain/suggest';
import { DebuggerError } from '../errors';
import { checkIdProblem } from '../output/findings';
import { trapName } from '../peripherals/interrupts';
import type { Breakpoint } from './index';
import type { Report } from './triggers';

export type FilterId =
  | 'address-error'
  | 'zero-division'
  | 'undefined-instruction'
  | 'unmapped-access'
  | 'rom-write'
  | 'nmi'
  | 'interrupt'
  | 'check';

/** The events that a filter stops on. */
export interface Catch {
  readonly filter: FilterId;
  /** For filters with a choice; all that the filter knows, if the user chose none. */
  readonly vectors?: readonly number[];
  readonly checkIds?: readonly string[];
}

const SOFTWARE_VECTORS = [0, 1, 2, 3].map((number) => Vector.software + number);
const FACTOR_VECTORS = FACTORS.map(({ vector }) => vector);
const CHOOSABLE_VECTORS = [...SOFTWARE_VECTORS, ...FACTOR_VECTORS];
const FIXED_VECTORS: Partial<Record<FilterId, number[]>> = {
  'address-error': [Vector.addressError],
  'zero-division': [Vector.zeroDivision],
  nmi: [Vector.nmi],
};

/** By number, by factor id, or by the first words of a name: `serial channel 0` is three vectors. */
function vectorsNamed(given: string): number[] {
  const name = given.toLowerCase();
  const factor = FACTORS.find(({ id }) => [id, `F${id}`].includes(given.toUpperCase()));
  const vectors = CHOOSABLE_VECTORS.filter(
    (vector) =>
      vector === (factor?.vector ?? Number(given)) ||
      `${vectorName(vector).toLowerCase()} `.startsWith(`${name} `),
  );
  if (vectors.length > 0) return vectors;
  const known = FACTORS.flatMap(({ id, title }) => [id, title]);
  throw new DebuggerError(`There is no interrupt "${given}".${suggestion(given, known)}`);
}

function checksNamed(id: string, { chip }: Machine): string[] {
  const problem = checkIdProblem(id);
  if (problem) throw new DebuggerError(problem);
  const named = ALL_CHECKS.filter((check) => id === 'all' || check.id === id);
  if (named.some((check) => chip.checks.isOn(check))) return named.map((check) => check.id);
  throw new DebuggerError(`The check "${id}" is off. Switch it on with "checks" in launch.json.`);
}

/** `choice` is a list with commas. */
export function catchFor(filter: FilterId, choice: string, machine: Machine): Catch {
  const names = choice
    .split(',')
    .map((name) => name.trim())
    .filter(Boolean);
  const chosen = names.length > 0;
  if (filter === 'interrupt')
    return { filter, vectors: chosen ? names.flatMap(vectorsNamed) : FACTOR_VECTORS };
  if (filter !== 'check') return { filter, vectors: FIXED_VECTORS[filter] };
  return { filter, checkIds: (chosen ? names : ['all']).flatMap((id) => checksNamed(id, machine)) };
}

function describeTrap(vector: number, source: string | undefined): string {
  if (vector === Vector.addressError) return 'Address error: a misaligned access.';
  if (vector === Vector.zeroDivision) return 'Zero division.';
  if (vector === Vector.nmi) return 'NMI, from the pin or the watchdog.';
  return `Interrupt ${vector}: ${trapName(vector, source)}.`;
}

/** Listens to the machine only while some filter is on. */
export class ExceptionWatcher {
  private endListening: (() => void)[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly report: Report,
  ) {}

  update(all: readonly Breakpoint[]): void {
    for (const end of this.endListening) end();
    this.endListening = all.flatMap((breakpoint) => this.listenFor(breakpoint) ?? []);
  }

  private listenFor(breakpoint: Breakpoint): (() => void) | undefined {
    const { cpu, bus, checks } = this.machine.chip;
    const { filter, vectors, checkIds } = breakpoint.binding.catches ?? {};
    if (vectors) {
      return cpu.trapped.on((vector) => {
        if (!vectors.includes(vector)) return;
        const sp = cpu.register('sp');
        this.report(breakpoint, this.trapSite(vector), () => describeTrap(vector, cpu.trapSourceAt(sp)));
      });
    }
    if (checkIds) {
      return checks.tripped.on(({ check, address, message }) => {
        if (checkIds.includes(check.id))
          this.report(breakpoint, address, () => `${message} ${check.fix} [${check.id}]`);
      });
    }
    if (filter !== 'unmapped-access' && filter !== 'rom-write') return undefined;
    return bus.strayAccess.on(({ address, write }) => {
      const isRom = bus.map.targetAt(address) !== undefined;
      if (isRom !== (filter === 'rom-write')) return;
      const access = `${bus.master ?? 'The CPU'} ${write ? 'wrote to' : 'read'} ${hex(address)}`;
      this.report(
        breakpoint,
        cpu.pc,
        () => `${access}, ${isRom ? 'which is ROM' : 'where nothing answers'}.`,
      );
    });
  }

  /** The instruction that raised the trap just entered, or that an interrupt came before. */
  private trapSite(vector: number): number {
    const { machine } = this;
    const returnAddress = machine.peek(machine.cpu.register('sp') + 4, 4) ?? 0;
    const returnsPastIt = vector === Vector.zeroDivision || SOFTWARE_VECTORS.includes(vector);
    return (returnAddress - (returnsPastIt ? 2 : 0)) & PC_MASK;
  }
}
