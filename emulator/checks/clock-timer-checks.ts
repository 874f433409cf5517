import type { Check } from './checks';

export const CLOCK_TIMER_CHECKS = {
  resetIgnored: {
    id: 'clock-timer-reset-ignored',
    title: 'The clock timer is reset while it runs or as it starts',
    fix: 'Stop it, write TCRST = 1 with TCRUN = 0, and start it with another write.',
  },
  changedWhileEnabled: {
    id: 'clock-timer-changed-while-enabled',
    title: 'The clock timer is set up with its interrupt enabled',
    fix: 'Clear ECTM first; afterwards clear TCIF, TCAF and FCTM, then set ECTM again.',
  },
  staleFlag: {
    id: 'clock-timer-stale-flag',
    title: 'The clock timer interrupt is enabled with a flag left from setting it up',
    fix: 'Clear TCIF, TCAF and FCTM after the last setting and before setting ECTM.',
  },
  uninitialised: {
    id: 'clock-timer-uninitialised',
    title: 'The clock timer is used as it came up at power-on',
    fix: 'After power-on, clear the counters with TCRST and write TCISE and TCASE.',
  },
  badPreset: {
    id: 'clock-timer-bad-preset',
    title: 'A clock timer counter is preset beyond its range',
    fix: 'Write minutes as 0 to 59 and hours as 0 to 23, in binary and not BCD.',
  },
  earlyClear: {
    id: 'clock-timer-flag-cleared-early',
    title: 'TCIF or TCAF is cleared within 4 ms of being set',
    fix: 'Clear it 4 ms or more after the event, or leave it set: only FCTM affects interrupts.',
  },
} satisfies Record<string, Check>;
