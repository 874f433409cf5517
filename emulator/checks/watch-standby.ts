import type { Core } from '../peripherals/core';
import type { Standby } from '../peripherals/standby';
import { CLOCK_CHECKS } from './clock-checks';

type Parts = Pick<Core, 'io' | 'cpu' | 'checks' | 'clocks' | 'prescaler' | 'itc'>;

export const OSC3_SETTLING_MS = 10;

function watchSleepWait({ io, cpu, checks, clocks, prescaler }: Parts): void {
  const fields = io.fields(['8T1ON', 'PTRUN1', 'PTD1', 'E8TU1', 'PSCON', 'PSCDT0', 'SOSC1']);
  const { PTRUN1, PTD1, E8TU1, PSCON } = fields;
  const timerClock = prescaler.timers8[1];
  cpu.modeChanged.on(() => {
    if (cpu.mode !== 'sleep' || !clocks.cpuOnOsc3) return;
    if (fields['8T1ON'].isSet) {
      checks.report(
        CLOCK_CHECKS.sleepWaitShort,
        () => '8T1ON is 1, so the CPU will restart with no wait for OSC3.',
      );
      return;
    }
    if (E8TU1.isSet)
      checks.report(
        CLOCK_CHECKS.sleepTimerInterrupt,
        () => 'E8TU1 is 1, so the end of the wait will request an interrupt.',
      );
    const needs = [PTRUN1, timerClock.on, PSCON, ...(fields.PSCDT0.isSet ? [fields.SOSC1] : [])];
    const off = needs.find(({ isSet }) => !isSet);
    if (off) {
      checks.report(
        CLOCK_CHECKS.sleepTimerStopped,
        () => `The CPU will wait for 8-bit timer 1, which cannot count because ${off.info.name} is 0.`,
      );
      return;
    }
    const ms = (1000 * (PTD1.register.peek() + 1) * timerClock.divisor) / clocks.thetaSourceHz;
    if (ms >= OSC3_SETTLING_MS) return;
    checks.report(
      CLOCK_CHECKS.sleepWaitShort,
      () => `8-bit timer 1 will hold the CPU for ${ms.toFixed(2)} ms, but OSC3 needs ${OSC3_SETTLING_MS} ms.`,
    );
  });
}

/** By now the ports have sensed their levels; a flag from an earlier edge would have interrupted already. */
function watchEdgePorts({ io, cpu, checks, itc }: Parts): void {
  const ports = Array.from({ length: 8 }, (_, n) => ({
    factor: itc.factor(`P${n}`),
    edge: io.field(`SEPT${n}`),
  }));
  cpu.modeChanged.on(() => {
    if (cpu.mode !== 'halt2' && cpu.mode !== 'sleep') return;
    for (const { factor, edge } of ports) {
      const wakes = factor.flag.isSet && factor.endsDeepStandby && factor.interrupts;
      if (!edge.isSet || !wakes || !cpu.admits(factor.level.value)) continue;
      checks.report(
        CLOCK_CHECKS.wakesAtOnce,
        () =>
          `${cpu.mode.toUpperCase()} senses levels, not edges, and ${factor.info.title} is already active.`,
      );
    }
  });
}

export function watchStandby(core: Parts, standby: Standby): void {
  const { cpu, checks } = core;
  const describe = (): string => {
    const cause = cpu.admits(Infinity)
      ? 'No interrupt that works in this mode is enabled above IL'
      : 'IE is 0';
    return `${cause}, so only NMI or a reset can end ${cpu.mode.toUpperCase()}.`;
  };
  cpu.modeChanged.on(() => {
    if (cpu.mode !== 'running' && !standby.programEnded && !standby.canEnd)
      checks.report(CLOCK_CHECKS.noWakeSource, describe);
  });
  watchSleepWait(core);
  watchEdgePorts(core);
}
