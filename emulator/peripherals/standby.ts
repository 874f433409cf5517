import type { Field } from '../registers/io-registers';
import type { Core, Peripheral } from './core';
import type { Factor } from './interrupt-controller';

type Parts = Pick<Core, 'store' | 'io' | 'cpu' | 'clocks' | 'itc'>;

function wakesIdma(factor: Factor): boolean {
  return factor.flag.isSet && factor.endsDeepStandby && factor.startsIdma;
}

const NO_FACTORS: readonly string[] = [];

/** Decides what ends HALT, HALT2 and SLEEP, and holds the CPU while OSC3 settles. */
export class Standby implements Peripheral {
  /** The bus runs in HALT2 or SLEEP only for the IDMA transfer of a waking factor. */
  private readonly state: {
    phase: 'asleep' | 'settling' | 'settled';
    transferring: boolean;
    programEnded: boolean;
  };
  private readonly skipsSettling: Field;
  private readonly watchdog: Field;
  private readonly osc1On: Field;
  private readonly clockTimer: Factor;

  constructor(private readonly core: Parts) {
    const { store, io, cpu, clocks, itc } = core;
    this.state = store.track('standby', { phase: 'asleep', transferring: false, programEnded: false });
    this.skipsSettling = io.field('8T1ON');
    this.watchdog = io.field('EWD');
    this.osc1On = io.field('SOSC1');
    this.clockTimer = itc.factor('CTM');
    cpu.modeChanged.on(() => {
      this.state.transferring = false;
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
    return this.canEndWithout(NO_FACTORS);
  }

  /** The factors whose interrupt would end the present standby mode. */
  get wakers(): Factor[] {
    return this.core.itc.factors.filter((factor) => factor.enable.isSet && this.canWake(factor));
  }

  canEndWithout(factorIds: readonly string[]): boolean {
    const { cpu, itc } = this.core;
    const watchdogBites = this.watchdog.isSet && cpu.state.spWritten && cpu.mode !== 'sleep';
    if (cpu.state.nmiLatched || watchdogBites) return true;
    for (const factor of itc.factors)
      if (factor.enable.isSet && this.canWake(factor) && !factorIds.includes(factor.info.id)) return true;
    return false;
  }

  /** Whether the program has said that it is over, after which standing still is all that is left to do. */
  get programEnded(): boolean {
    return this.state.programEnded;
  }

  endProgram(): void {
    this.state.programEnded = true;
  }

  reset(): void {
    Object.assign(this.state, { transferring: false, programEnded: false });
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
    const wakes = cpu.interruptWaiting && (cpu.state.nmiLatched || itc.factors.some(this.wakesNow));
    state.transferring = busWanted && (state.transferring || itc.factors.some(wakesIdma));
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

  private readonly wakesNow = (factor: Factor): boolean =>
    factor.flag.isSet &&
    factor.endsDeepStandby &&
    factor.interrupts &&
    this.core.cpu.admits(factor.level.value);

  private canWake(factor: Factor): boolean {
    const { cpu } = this.core;
    if (factor === this.clockTimer && !this.osc1On.isSet && !factor.flag.isSet) return false;
    const reachesCpu = (factor.interrupts || factor.startsIdma) && cpu.admits(factor.level.value);
    return reachesCpu && (cpu.mode === 'halt' || factor.endsDeepStandby);
  }

  private enterPhase(phase: 'asleep' | 'settling' | 'settled'): void {
    this.state.phase = phase;
    this.core.itc.source('8TU1').demandChanged();
  }
}
