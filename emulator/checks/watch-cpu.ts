import { ADDRESS_MASK } from '../bus/arena';
import type { BusObserver } from '../bus/bus';
import { decode } from '../isa/decode';
import type { Form, Operation } from '../isa/form';
import type { Hazard } from '../isa/hazards';
import { hex } from '../isa/hex';
import type { Core, Peripheral } from '../peripherals/core';
import type { Check } from './checks';
import { CPU_CHECKS } from './cpu-checks';
import { watchUninitialised } from './watch-uninitialised';

type Parts = Pick<Core, 'store' | 'bus' | 'cpu' | 'checks'>;

const STACK_OPERATIONS: readonly Operation[] = ['pushn', 'popn', 'call', 'ret', 'int', 'reti'];
/** Covers what `sub %sp` and a plain `[%sp+imm6]` can reach. */
const STACK_REACH = 0x1100;

const HAZARDS: Record<Hazard, [Check, (syntax: string) => string]> = {
  'ignored-ext': [
    CPU_CHECKS.ignoredExt,
    (syntax) => `${syntax} cannot be extended, so the ext before it has no effect.`,
  ],
  'too-many-ext': [
    CPU_CHECKS.tooManyExt,
    () => 'Of three or more ext in a row, only the first and the last count.',
  ],
  'forbidden-slot': [
    CPU_CHECKS.forbiddenSlot,
    (syntax) => `${syntax} is not allowed in a delay slot; the result is undefined.`,
  ],
  'stack-slot': [
    CPU_CHECKS.stackSlot,
    (syntax) =>
      `${syntax} uses SP while the branch is pushing or popping; which comes first is not documented.`,
  ],
  'delayed-register-jump': [
    CPU_CHECKS.delayedRegisterJump,
    (syntax) =>
      `The chip can skip this ${syntax}, the slot of jp.d %rb, after a memory access or during DMA.`,
  ],
};

export function watchCpu(core: Parts): Peripheral {
  const { store, bus, cpu, checks } = core;
  const currentForm = (): Form | undefined => decode(bus.peek(cpu.pc, 2) ?? 0);
  cpu.hazard.on((hazard) => {
    const [check, describe] = HAZARDS[hazard];
    checks.report(check, () => describe(currentForm()?.syntax ?? ''));
  });

  // Only pages near SP are watched, and only until it is written.
  const stackWatcher: BusObserver = {
    covers: (start) =>
      !cpu.state.spWritten && ((start - cpu.register('sp') + STACK_REACH) & ADDRESS_MASK) < 2 * STACK_REACH,
    notify: ({ address }) => {
      if (cpu.state.spWritten) return bus.removeObserver(stackWatcher);
      const form = bus.master === undefined ? currentForm() : undefined;
      if (form && (STACK_OPERATIONS.includes(form.operation) || form.ext === 'stack')) {
        checks.report(
          CPU_CHECKS.stackBeforeSp,
          () => `${form.mnemonic} used the stack at ${hex(address)}, but SP has not been set since reset.`,
        );
      }
    },
  };
  const reset = (): void => {
    if (!cpu.state.spWritten) bus.addObserver(stackWatcher);
  };
  store.afterRestore(reset);
  watchUninitialised(core);
  return { reset };
}
