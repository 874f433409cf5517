import { hex } from '../isa/hex';
import type { Core, Peripheral } from '../peripherals/core';
import type { Factor } from '../peripherals/interrupt-controller';
import { INTERRUPT_CHECKS } from './interrupt-checks';
import { watchFlagWrites, watchIdmaWrites, watchTrapTable } from './watch-interrupt-writes';

type Parts = Pick<Core, 'store' | 'io' | 'bus' | 'cpu' | 'checks' | 'itc'>;

const HIGHEST_LEVEL = 7;
const VECTORS = 72;

/** Follows each factor from reset through its handler. */
class InterruptWatch implements Peripheral {
  /** By vector: 1 once the flag has a defined value. */
  private readonly defined: Uint8Array;
  /** By vector: the level at which it was taken, until its flag is cleared or that level is let in again. */
  private readonly servedAt: Uint8Array;
  private readonly state: { serving: number; enablesUnchecked: boolean };

  constructor(private readonly core: Parts) {
    const { store, cpu, itc } = core;
    this.defined = store.trackArray('interrupt flags defined', new Uint8Array(VECTORS));
    this.servedAt = store.trackArray('interrupts being served', new Uint8Array(VECTORS));
    this.state = store.track('interrupt checks', { serving: 0, enablesUnchecked: false });
    for (const factor of itc.factors) this.watchEnabling(factor);
    watchFlagWrites(core, {
      isServed: ({ info }) => this.servedAt[info.vector] !== 0,
      cleared: ({ info }) => {
        this.defined[info.vector] = 1;
        this.setServed(info.vector, 0);
      },
    });
    const byVector = new Map(itc.factors.map((factor) => [factor.info.vector, factor]));
    cpu.trapped.on((vector) => {
      const factor = byVector.get(vector);
      if (factor) this.setServed(vector, factor.level.value);
    });
    cpu.psrWritten.on(() => {
      if (this.state.enablesUnchecked) this.checkEnabled();
      if (this.state.serving !== 0) this.checkServed();
    });
  }

  reset(): void {
    this.defined.fill(0);
    this.servedAt.fill(0);
    Object.assign(this.state, { serving: 0, enablesUnchecked: false });
  }

  private setServed(vector: number, level: number): void {
    this.state.serving += Math.sign(level) - Math.sign(this.servedAt[vector]);
    this.servedAt[vector] = level;
  }

  private watchEnabling(factor: Factor): void {
    const { enable, level, idma, info } = factor;
    enable.register.afterWrite(() => {
      if (!enable.isSet || (this.defined[info.vector] && level.register.writtenAt !== undefined)) return;
      this.state.enablesUnchecked = true;
      this.checkEnabled();
    });
    for (const field of idma ? [idma.request, idma.enable] : []) {
      field.register.afterWrite((previous) => {
        if (field.in(previous) === 0 && factor.startsIdma && !this.defined[info.vector])
          this.reportUndefinedFlag(factor, 'start IDMA');
      });
    }
  }

  /** Set-up may come in any order for as long as the PSR keeps interrupts out. */
  private checkEnabled(): void {
    const { cpu, checks, itc } = this.core;
    if (!cpu.admits(HIGHEST_LEVEL)) return;
    this.state.enablesUnchecked = false;
    for (const factor of itc.factors) {
      if (!factor.interrupts) continue;
      const { info, level, enable } = factor;
      const enabledAt = enable.register.writtenAt;
      const levelDefined = level.register.writtenAt !== undefined;
      if (!this.defined[info.vector] && (!levelDefined || level.isSet))
        this.reportUndefinedFlag(factor, 'interrupt', enabledAt);
      if (levelDefined) continue;
      checks.report(
        INTERRUPT_CHECKS.levelUndefined,
        () =>
          `The ${info.title} interrupt is enabled, but its level ${info.priority} is undefined since reset.`,
        enabledAt,
      );
    }
  }

  private reportUndefinedFlag({ info }: Factor, effect: string, address?: number): void {
    this.core.checks.report(
      INTERRUPT_CHECKS.flagUndefined,
      () => `F${info.id} (${info.title}) has not been cleared since reset, and may ${effect} with no event.`,
      address,
    );
  }

  private checkServed(): void {
    const { cpu, checks, itc } = this.core;
    for (const factor of itc.factors) {
      if (!cpu.admits(this.servedAt[factor.info.vector])) continue;
      const { info, flag, level } = factor;
      this.setServed(info.vector, 0);
      if (!flag.isSet || !factor.interrupts || !cpu.admits(level.value)) continue;
      checks.report(
        INTERRUPT_CHECKS.flagNotCleared,
        () => `F${info.id} is still set, so the ${info.title} handler will be entered again at once.`,
      );
    }
  }
}

export function watchInterrupts(core: Parts): Peripheral {
  const { register, mask } = core.io.field('PCTM');
  register.beforeWrite((written) => {
    if ((written & ~mask & 0xff) === 0) return;
    core.checks.report(
      INTERRUPT_CHECKS.reservedBit,
      () => `${hex(written & 0xff, 2)} was written to ${register.info.name}, whose bits 7-3 must be 0.`,
    );
  });
  watchIdmaWrites(core);
  watchTrapTable(core);
  return new InterruptWatch(core);
}
