import type { BusObserver } from '../bus/bus';
import { INTERNAL_RAM_BYTES, Region } from '../bus/regions';
import { decode } from '../isa/decode';
import { fieldOf, type Form, type Operation } from '../isa/form';
import { hex } from '../isa/hex';
import type { Core } from '../peripherals/core';
import { CPU_CHECKS } from './cpu-checks';

const CHECK = CPU_CHECKS.uninitialisedRead;
// prettier-ignore
const OVERWRITES_RD: readonly Operation[] = [
  'load', 'move', 'extend', 'readSpecial', 'not', 'scan0', 'scan1', 'swap', 'mirror', 'popn',
];

/** Masks of the general registers that an instruction depends on, and of those that it sets. */
function registerUse(form: Form, word: number, extended: boolean): { reads: number; writes: number } {
  let reads = 0;
  let writes = 0;
  for (const operand of form.operands) {
    const bit = /%r[dsb]/.test(operand.syntax) ? 1 << fieldOf(operand, word) : 0;
    const isRd = operand.syntax === '%rd';
    if (isRd && form.operation !== 'cmp') writes |= form.operation === 'popn' ? 2 * bit - 1 : bit;
    if (!isRd || !(OVERWRITES_RD.includes(form.operation) || (extended && form.ext === 'register')))
      reads |= bit;
  }
  const clears =
    form.ext === 'register' && !extended && reads === writes && /^(xor|sub)$/.test(form.operation);
  // Saving a register does not depend on what it holds.
  return { reads: clears || form.operation === 'pushn' ? 0 : reads, writes };
}

/** Tracks which registers and bytes of internal RAM have been written since power-on, while the check is on. */
export function watchUninitialised({
  store,
  bus,
  cpu,
  checks,
}: Pick<Core, 'store' | 'bus' | 'cpu' | 'checks'>): void {
  const state = store.track('initialised registers', { mask: 0 });
  const written = store.trackArray('initialised bytes', new Int32Array(INTERNAL_RAM_BYTES / 32));
  const inRam = (address: number): boolean => bus.map.regionAt(address) === Region.internalRam;
  const slot = (address: number): number => (address % INTERNAL_RAM_BYTES) >> 5;
  const mark = (start: number, length: number): void => {
    for (let at = start; at < start + length && inRam(at); at++) written[slot(at)] |= 1 << at;
  };

  const memoryWatcher: BusObserver = {
    covers: inRam,
    notify: ({ address, size, write }) => {
      if (write) mark(address, size);
      // A word of which only a part was written is how compilers copy structs with padding.
      else if (inRam(address) && (written[slot(address)] & (((1 << size) - 1) << address)) === 0) {
        checks.report(
          CHECK,
          () => `Internal RAM at ${hex(address)} is read, but has not been written since power-on.`,
        );
      }
    },
  };
  bus.loaded.on(({ address, length }) => mark(address, length));
  cpu.beforeInstruction.listen({
    wanted: () => checks.isOn(CHECK),
    notify: () => {
      if (!checks.isOn(CHECK)) return;
      const word = bus.peek(cpu.pc, 2) ?? 0;
      const form = decode(word);
      if (!form) return;
      const { reads, writes } = registerUse(form, word, cpu.extWords.length > 0);
      const unset = reads & ~state.mask;
      if (unset !== 0)
        checks.report(
          CHECK,
          () => `%r${31 - Math.clz32(unset)} is read, but has not been written since power-on.`,
        );
      state.mask |= writes;
    },
  });
  checks.settingsChanged.on(() => {
    if (checks.isOn(CHECK)) bus.addObserver(memoryWatcher);
    else bus.removeObserver(memoryWatcher);
    cpu.beforeInstruction.demandChanged();
  });
}
