import { hex } from '../isa/hex';
import type { Core, Peripheral } from '../peripherals/core';
import type { Standby } from '../peripherals/standby';
import type { Field, Register } from '../registers/io-registers';
import type { Alarm } from '../time/scheduler';
import { CLOCK_CHECKS } from './clock-checks';
import { OSC3_SETTLING_MS, watchStandby } from './watch-standby';

type Parts = Pick<
  Core,
  'store' | 'scheduler' | 'io' | 'cpu' | 'checks' | 'pins' | 'clocks' | 'prescaler' | 'itc'
>;
type Oscillator = 'OSC1' | 'OSC3';

const SETTLING_MS = { OSC1: 3000, OSC3: OSC3_SETTLING_MS };
/** The pin may be set up after the output is switched on, within this many CPU clocks. */
const ROUTING_GRACE = 10_000;
const FIELDS = [
  'CLKCHG',
  'SOSC3',
  'SOSC1',
  'PSCON',
  'PSCDT0',
  'PF1ON',
  'TCRUN',
  'CFP14',
  'IOC14',
  'CFEX0',
] as const;

/** Something that counts a prescaler output. The serial channels do so through the 8-bit timers. */
interface PrescalerUser {
  readonly name: string;
  readonly needs: readonly Field[];
  readonly external?: Field;
}

function prescalerUsers({ io, prescaler }: Parts): PrescalerUser[] {
  return [
    ...prescaler.timers8.map(({ on }, n) => ({
      name: `8-bit timer ${n}`,
      needs: [on, io.field(`PTRUN${n}`)],
    })),
    ...prescaler.timers16.map(({ on }, n) => ({
      name: `16-bit timer ${n}`,
      needs: [on, io.field(`PRUN${n}`)],
      external: io.field(`CKSL${n}`),
    })),
    { name: 'the A/D converter', needs: [prescaler.adc.on, io.field('ADE')] },
  ];
}

class ClockWatch implements Peripheral {
  private readonly fields: Record<(typeof FIELDS)[number], Field>;
  private readonly users: PrescalerUser[];
  private readonly routingDue: Alarm;
  /** When each oscillator started; null for one that has run since power-on. */
  private readonly startedAt: Record<Oscillator, number | null>;
  private readonly state: { osc1Off: boolean; sourcesDiffer: boolean };

  constructor(private readonly core: Parts) {
    const { store, scheduler, io, cpu, clocks } = core;
    this.fields = io.fields(FIELDS);
    this.users = prescalerUsers(core);
    this.startedAt = store.track('oscillator starts', { OSC1: null, OSC3: null });
    this.state = store.track('clock checks', { osc1Off: false, sourcesDiffer: false });
    this.routingDue = scheduler.alarm('FOSC1 routing check', () => this.checkRouting());
    const { CLKCHG, PSCDT0, PF1ON, TCRUN } = this.fields;
    const [power, options] = [CLKCHG.register, PF1ON.register];

    this.watchProtected(power, 0x18);
    this.watchProtected(options, 0x02);
    power.beforeWrite((written) => {
      if (clocks.unlocked) this.checkPowerRequest(written);
    });
    power.afterWrite((previous) => this.checkPowerChange(previous));
    const userRegisters = this.users.flatMap(({ needs }) => needs.map(({ register }) => register));
    for (const register of new Set([PSCDT0.register, ...userRegisters]))
      register.afterWrite(() => this.checkSources());
    TCRUN.register.afterWrite((previous) => {
      if (TCRUN.isSet && !TCRUN.in(previous)) this.checkSettled('OSC1', 'The clock timer was started');
    });
    options.afterWrite((previous) => {
      if (!PF1ON.isSet || PF1ON.in(previous)) return;
      this.routingDue.set(clocks.cpuClock.timeOf(cpu.counter.cycles + ROUTING_GRACE));
    });
    clocks.osc3Woke.on(() => (this.startedAt.OSC3 = scheduler.now));
    cpu.modeChanged.on(() => this.checkModeChange());
  }

  /** A reset is taken to last until OSC3 has settled. No reset lasts as long as OSC1 needs. */
  reset(): void {
    if (this.state.osc1Off) this.startedAt.OSC1 = this.core.scheduler.now;
    this.startedAt.OSC3 = null;
    Object.assign(this.state, { osc1Off: false, sourcesDiffer: false });
    this.routingDue.cancel();
  }

  private watchProtected(register: Register, reserved: number): void {
    const { checks, clocks } = this.core;
    register.beforeWrite((written) => {
      const what = (): string => `${hex(written & 0xff, 2)} was written to ${register.info.name}`;
      if (!clocks.unlocked)
        checks.report(CLOCK_CHECKS.locked, () => `${what()} and ignored, because CLGP did not hold 0x96.`);
      else if (written & reserved)
        checks.report(CLOCK_CHECKS.reservedBit, () => `${what()}, whose bits ${hex(reserved, 2)} must be 0.`);
    });
  }

  private checkPowerRequest(written: number): void {
    const { checks } = this.core;
    const { CLKCHG, SOSC3, SOSC1 } = this.fields;
    const [own, other] = CLKCHG.isSet ? [SOSC3, SOSC1] : [SOSC1, SOSC3];
    if (CLKCHG.in(written) === CLKCHG.value) {
      if (own.in(written)) return;
      checks.report(
        CLOCK_CHECKS.ownOscillator,
        () => `${own.info.name} stays 1, because the CPU runs from it.`,
      );
    } else if (!other.isSet) {
      checks.report(
        CLOCK_CHECKS.switchIgnored,
        () => `CLKCHG stays ${CLKCHG.value}, because ${other.info.name} was 0 before this write.`,
      );
    } else if (!own.in(written) || !other.in(written)) {
      checks.report(
        CLOCK_CHECKS.switchAndStop,
        () =>
          `${hex(written & 0xff, 2)} changes CLKCHG and stops an oscillator at once, which can upset the CPU.`,
      );
    }
  }

  private checkPowerChange(previous: number): void {
    const { checks, scheduler } = this.core;
    const { CLKCHG, SOSC3, SOSC1, PSCON, PSCDT0 } = this.fields;
    if (SOSC1.value > SOSC1.in(previous)) this.startedAt.OSC1 = scheduler.now;
    if (SOSC3.value > SOSC3.in(previous)) this.startedAt.OSC3 = scheduler.now;
    this.state.osc1Off = !SOSC1.isSet;
    const switched = CLKCHG.value !== CLKCHG.in(previous);
    if (switched) this.checkSettled(CLKCHG.isSet ? 'OSC3' : 'OSC1', 'The CPU clock was switched');
    const user = this.runningUser();
    if (user && switched && PSCON.in(previous)) {
      checks.report(CLOCK_CHECKS.switchWithPrescaler, () => `CLKCHG changed while ${user.name} was running.`);
      // The switch has been reported; that the sources now differ is the same mistake.
      this.state.sourcesDiffer = true;
    }
    if (user && PSCON.isSet && !PSCDT0.isSet && SOSC3.value < SOSC3.in(previous))
      checks.report(CLOCK_CHECKS.osc3InUse, () => `OSC3 was stopped while ${user.name} was running from it.`);
    this.checkSources();
  }

  private runningUser(): PrescalerUser | undefined {
    return this.users.find(({ needs, external }) => needs.every(({ isSet }) => isSet) && !external?.isSet);
  }

  private checkSources(): void {
    const { CLKCHG, PSCON, PSCDT0 } = this.fields;
    const user = PSCON.isSet && PSCDT0.isSet === CLKCHG.isSet ? this.runningUser() : undefined;
    if (user && !this.state.sourcesDiffer) {
      const [cpu, prescaler] = CLKCHG.isSet ? ['OSC3', 'OSC1'] : ['OSC1', 'OSC3'];
      this.core.checks.report(
        CLOCK_CHECKS.prescalerSource,
        () => `The CPU runs from ${cpu}, but the prescaler clocks ${user.name} from ${prescaler}.`,
      );
    }
    this.state.sourcesDiffer = user !== undefined;
  }

  private checkSettled(oscillator: Oscillator, use: string): void {
    const { checks, scheduler, clocks } = this.core;
    const startedAt = this.startedAt[oscillator];
    if (startedAt === null) return;
    const ms = (1000 * (scheduler.now - startedAt)) / clocks.ticksPerSecond;
    if (ms >= SETTLING_MS[oscillator]) return;
    checks.report(
      CLOCK_CHECKS.unsettled,
      () =>
        `${use} ${ms.toFixed(2)} ms after ${oscillator} started, which needs ${SETTLING_MS[oscillator]} ms.`,
    );
  }

  private checkModeChange(): void {
    const { cpu, checks } = this.core;
    if (cpu.state.debugMode && !this.fields.SOSC3.isSet)
      checks.report(
        CLOCK_CHECKS.osc3InUse,
        () => 'Debug mode, which runs from OSC3, was entered with OSC3 off.',
      );
    // Standby ends the grace, so that a check never keeps a finished run going.
    if (cpu.mode === 'running' || this.routingDue.due === Infinity) return;
    this.routingDue.cancel();
    this.checkRouting();
  }

  private checkRouting(): void {
    const { PF1ON, CFP14, IOC14, CFEX0 } = this.fields;
    if (!PF1ON.isSet || this.core.pins.function('FOSC1').pin) return;
    this.core.checks.report(
      CLOCK_CHECKS.osc1OutputUnrouted,
      () =>
        `PF1ON is 1, but P14 is not FOSC1: CFP14 is ${CFP14.value}, IOC14 ${IOC14.value} and CFEX0 ${CFEX0.value}.`,
      PF1ON.register.writtenAt,
    );
  }
}

export function watchClocks(core: Parts, standby: Standby): Peripheral {
  watchStandby(core, standby);
  return new ClockWatch(core);
}
