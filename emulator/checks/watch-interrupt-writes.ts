// Writes to the interrupt controller that do something other than what they appear to.
import { decode } from '../isa/decode';
import { hex } from '../isa/hex';
import type { Core } from '../peripherals/core';
import type { Factor } from '../peripherals/interrupt-controller';
import type { Register } from '../registers/io-registers';
import { fieldMask } from '../registers/table';
import { INTERRUPT_CHECKS } from './interrupt-checks';

type Parts = Pick<Core, 'store' | 'io' | 'bus' | 'cpu' | 'checks' | 'itc'>;

/** A write this soon after a read is taken to be based on it. */
const WRITE_BACK_CLOCKS = 64;
const NO_READ = -1;

function namesOf({ info }: Register, bits: number): string {
  const names = info.fields.filter((field) => bits & fieldMask(field)).map(({ name }) => name);
  return names.join(', ');
}

function presentWord({ bus, cpu }: Parts): number {
  return bus.peek(cpu.pc, 2) ?? 0;
}

/** A wider store has to put something into the neighbouring registers, and 0 is the harmless choice. */
function storesOneByte(core: Parts): boolean {
  const form = decode(presentWord(core));
  return form?.operation === 'store' && form.size === 1;
}

/** The bit that a `bset`, `bclr` or `bnot` at the PC aims at; 0 for any other instruction. */
function bitAimedAt(core: Parts): number {
  const word = presentWord(core);
  const operation = decode(word)?.operation;
  return operation === 'bset' || operation === 'bclr' || operation === 'bnot' ? 1 << (word & 7) : 0;
}

/** Calls `listener` before each write, with what firmware has just read there or `NO_READ`. */
function onWriteBack(
  core: Parts,
  register: Register,
  listener: (written: number, read: number) => void,
): void {
  const { store, cpu } = core;
  const last = store.track(`last read of ${register.info.name}`, { value: NO_READ, at: 0 });
  register.onRead(() => {
    last.value = register.value;
    last.at = cpu.counter.cycles;
  });
  register.beforeWrite((written) => {
    const read = cpu.counter.cycles - last.at <= WRITE_BACK_CLOCKS ? last.value : NO_READ;
    last.value = NO_READ;
    listener(written & 0xff, read);
  });
}

/** Returns whether there was a race. */
function checkRace({ checks }: Parts, register: Register, written: number, read: number): boolean {
  const undone = (read ^ register.value) & (written ^ register.value);
  if (read === NO_READ || written === read || undone === 0) return false;
  checks.report(
    INTERRUPT_CHECKS.writeBackRace,
    () => `The hardware changed ${namesOf(register, undone)} after the read, and this write undid that.`,
  );
  return true;
}

function checkResetOnlyWrite(core: Parts, flags: Register, written: number, read: number): void {
  const target = read === NO_READ ? 0 : bitAimedAt(core);
  const lost = target === 0 ? 0 : flags.value & written & ~target;
  if (lost !== 0) {
    core.checks.report(
      INTERRUPT_CHECKS.flagsLost,
      () => `The instruction wrote the whole byte back, which also cleared ${namesOf(flags, lost)}.`,
    );
  }
  // Acknowledging whatever was read is sound, even if that was nothing.
  const storesZero = written === 0 && read !== 0 && storesOneByte(core);
  const kept = flags.value & ~written & (storesZero ? 0xff : target);
  if (kept === 0) return;
  core.checks.report(
    INTERRUPT_CHECKS.flagPolarity,
    () => `Writing 0 does nothing while RSTONLY is 1, so it left ${namesOf(flags, kept)} set.`,
  );
}

interface FlagHistory {
  isServed(factor: Factor): boolean;
  /** Firmware has cleared the flag, or knowingly set it. */
  cleared(factor: Factor): void;
}

export function watchFlagWrites(core: Parts, history: FlagHistory): void {
  const { io, itc, checks } = core;
  const resetOnly = io.field('RSTONLY');
  for (const { flags, factors } of itc.banks) {
    const used = factors.reduce((bits, { flag }) => bits | flag.mask, 0);
    const checkPlainWrite = (written: number): void => {
      // Setting one flag is how software raises an interrupt, unless that one is being served.
      const raised = written & used & ~flags.value;
      const acknowledges = factors.some((factor) => written === factor.flag.mask && history.isServed(factor));
      if ((raised & (raised - 1)) === 0 && !(acknowledges && storesOneByte(core))) return;
      checks.report(
        INTERRUPT_CHECKS.flagPolarity,
        () => `Writing 1 sets a flag while RSTONLY is 0, so it left ${namesOf(flags, written)} set.`,
      );
    };
    onWriteBack(core, flags, (written, read) => {
      if (resetOnly.isSet) checkResetOnlyWrite(core, flags, written, read);
      else if (!checkRace(core, flags, written, read) && read === NO_READ && written !== 0)
        checkPlainWrite(written);
      const settled = resetOnly.isSet ? written : ~(written & flags.value);
      for (const factor of factors) if (settled & factor.flag.mask) history.cleared(factor);
    });
  }
}

export function watchIdmaWrites(core: Parts): void {
  for (const { register, setOnly } of core.itc.idmaRegisters) {
    onWriteBack(core, register, (written, read) => {
      if (!setOnly.isSet) {
        checkRace(core, register, written, read);
        return;
      }
      // Zeros beside a 1 are the normal way to set a bit, so a write must set none to count.
      const kept = register.value & ~written;
      if (kept === 0) return;
      if (written === 0 ? !storesOneByte(core) && read === NO_READ : !dropsBitsOf(read, written)) return;
      core.checks.report(
        INTERRUPT_CHECKS.setOnly,
        () =>
          `Writing 0 does nothing while ${setOnly.info.name} is 1, so it left ${namesOf(register, kept)} set.`,
      );
    });
  }
}

function dropsBitsOf(read: number, written: number): boolean {
  return read !== NO_READ && written !== read && (written & ~read) === 0;
}

export function watchTrapTable({ io, cpu, itc, checks }: Parts): void {
  const { TTBR1: low, TTBR2: high, EWD: watchdog } = io.fields(['TTBR1', 'TTBR2', 'EWD']);
  for (const half of [low, high]) {
    const { register } = half;
    register.beforeWrite((written) => {
      const changes = half.in(written) !== half.value;
      const what = (): string => `${hex(written & 0xffff, 4)} was written to ${register.info.name}`;
      if (!itc.trapTableUnlocked) {
        if (!changes) return;
        checks.report(
          INTERRUPT_CHECKS.trapTableLocked,
          () =>
            `${what()} and ignored. TTBR is protected from reset on, and again once its top byte is written.`,
        );
        return;
      }
      if (written & 0xffff & ~half.mask) {
        checks.report(
          INTERRUPT_CHECKS.trapTableAddress,
          () => `${what()}, which keeps only ${hex(written & half.mask, 4)} of it.`,
        );
      }
      if (half === high && changes && watchdog.isSet && (low.register.writtenAt ?? cpu.pc) !== cpu.pc) {
        checks.report(
          INTERRUPT_CHECKS.trapTableHalves,
          () => `Until this write, an NMI would have looked for the trap table at ${hex(cpu.trapTableBase)}.`,
        );
      }
    });
  }
}
