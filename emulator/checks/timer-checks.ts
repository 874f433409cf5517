import type { Check } from './checks';

export const TIMER_CHECKS = {
  clockChanged: {
    id: 'timer-clock-changed-while-running',
    title: "A running timer's clock is changed",
    fix: 'Stop the timer, change its clock, then start it again.',
  },
  modeChanged: {
    id: 'timer-mode-changed-while-running',
    title: "A running timer's clock source or fine mode is changed",
    fix: 'Clear PRUN before changing CKSL or SELFM.',
  },
  noClock: {
    id: 'timer-without-clock',
    title: 'A timer is set to run with no clock',
    fix: "Set PSCON and the timer's clock-on bit before starting it, and stop it before clearing either.",
  },
  tooFast: {
    id: 'timer-input-too-fast',
    title: "An 8-bit timer's clock or an event input is faster than the CPU",
    fix: 'Divide the input further, or speed up the CPU.',
  },
  notPreset: {
    id: 'timer-not-preset',
    title: 'A timer is used with an undefined count',
    fix: 'Write 1 to PSET or PRESET before or together with starting the timer or its output.',
  },
  noPeriod: {
    id: 'timer-period-not-set',
    title: 'A 16-bit timer is started with an undefined comparison value B',
    fix: 'Write CRB first. With SELCRB = 1, write it and then PRESET, which loads it from the buffer.',
  },
  badComparison: {
    id: 'timer-output-comparison-invalid',
    title: "A timer's comparison values give no clean output",
    fix: 'Keep CRA below CRB. In fine mode keep CRB at most 32767 and CRA below twice CRB.',
  },
  strayPulse: {
    id: 'timer-output-stray-pulse',
    title: 'An inverted timer output is stopped before its pin becomes a low port',
    fix: 'Switch the pin to a low port output first, then clear PTM.',
  },
  pinNotRouted: {
    id: 'timer-pin-not-routed',
    title: "A timer's event input or underflow output does not reach its pin",
    fix: "Set the pin's CFP bit, clear CFEX for P10 to P13, and set IOC to 0 for EXCL or 1 for T8UF.",
  },
  watchdogLocked: {
    id: 'watchdog-write-protected',
    title: 'EWD is written while it is protected',
    fix: 'Write 1 to WRWD before each write to EWD.',
  },
  watchdogNotFed: {
    id: 'watchdog-not-fed',
    title: 'The watchdog is enabled, or taken into SLEEP, with most of its interval gone',
    fix: 'Write 1 to PRESET0 just before setting EWD, and before slp.',
  },
} satisfies Record<string, Check>;
