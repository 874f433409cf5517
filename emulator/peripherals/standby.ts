import type { Field } from '../registers/io-registers';
import type { Core, Peripheral } from './core';
import type { Factor } from './interrupt-controller';

type Parts = Pick<Core, 'store' | 'io' | 'cpu' | 'clocks' | 'itc'>;

/** Decides what ends HALT, HALT2 and SLEEP, and holds the CPU while OSC3 settles. */
export class Standby implements Peripheral {
  /** The bus runs in HALT2 or SLEEP only for the IDMA transfer of a waking factor. */
  private readonly state: { phase: 'asleep' | 'settling' | 'settled'; transferring: boolean };
  private readonly skipsSettling: Field;
  private readonly watchdog: Field;

  constructor(private readonly core: Parts) {
    const { store, io, cpu, clocks, itc } = core;
    this.state = store.track('standby', { phase: 'asleep', transferring: false });
    this.skipsSettling = io.field('8T1ON');
    this.watchdog = io.field('EWD');
    cpu.modeChanged.on(() => {
      if (cpu.mode === 'sleep' || this.state.phase !== 'asleep' || clocks.osc3Asleep) {
        this.enterPhase('asleep');
        clocks.setOsc3Asleep(cpu.mode === 'sleep');
      }
    });
    itc.source('8TU1').listen({
      wanted: () => this.state.phase === 'settling',
      notify: () => {
        if (this.state.phase === 'settling') this.enterPhase('settled');
      },
    });
  }

  /** Whether the settings leave any way out of the present standby mode, other than the NMI and reset pins. */
  get canEnd(): boolean {
    const { cpu, itc } = this.core;
    if (cpu.state.nmiLatched || (this.watchdog.isSet && cpu.mode !== 'sleep')) return true;
    return itc.factors.some(
      (factor) =>
        factor.enable.isSet &&
        cpu.admits(factor.level.value) &&
        (cpu.mode === 'halt' || factor.endsDeepStandby),
    );
  }

  reset(): void {
    this.state.transferring = false;
    this.enterPhase('asleep');
  }

  /** Wakes whatever is due to wake. Returns whether the bus has its clock. */
  poll(busWanted: boolean): boolean {
    const { cpu, itc, clocks } = this.core;
    const { state } = this;
    if (cpu.mode === 'halt') {
      if (cpu.interruptWaiting && !busWanted) cpu.setMode('running');
      return true;
    }
    const pending = itc.factors.filter((factor) => factor.flag.isSet && factor.endsDeepStandby);
    const wakes =
      cpu.interruptWaiting && (cpu.state.nmiLatched || pending.some((factor) => this.isAccepted(factor)));
    state.transferring = busWanted && (state.transferring || pending.some(({ startsIdma }) => startsIdma));
    if (!wakes && !state.transferring) return false;
    if (cpu.mode === 'sleep' && state.phase === 'asleep') {
      const restartsOsc3 = clocks.cpuOnOsc3;
      clocks.setOsc3Asleep(false);
      this.enterPhase(restartsOsc3 && !this.skipsSettling.isSet ? 'settling' : 'settled');
    }
    if (state.phase === 'settling') return false;
    if (wakes) cpu.setMode('running');
    return true;
  }

  private isAccepted(factor: Factor): boolean {
    return factor.interrupts && this.core.cpu.admits(factor.level.value);
  }

  private enterPhase(phase: 'asleep' | 'settling' | 'settled'): void {
    this.state.phase = phase;
    this.core.itc.source('8TU1').demandChanged();
  }
}
