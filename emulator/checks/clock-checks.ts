import type { Check } from './checks';

export const CLOCK_CHECKS = {
  locked: {
    id: 'clock-register-locked',
    title: 'The power-control or clock-option register is written without its key',
    fix: 'Write 0x96 to CLGP before each write.',
  },
  reservedBit: {
    id: 'clock-reserved-bit',
    title: 'A reserved bit of the power-control or clock-option register is set',
    fix: 'Write 0 to the reserved bits.',
  },
  ownOscillator: {
    id: 'cpu-oscillator-stopped',
    title: 'The oscillator that clocks the CPU is switched off',
    fix: 'Switch the CPU to the other oscillator with CLKCHG first.',
  },
  switchIgnored: {
    id: 'clock-switch-ignored',
    title: 'The CPU clock is switched while an oscillator is off',
    fix: 'Start the oscillator, wait for it to settle, then change CLKCHG.',
  },
  switchAndStop: {
    id: 'clock-switch-and-stop',
    title: 'One write switches the CPU clock and stops an oscillator',
    fix: 'Change CLKCHG first, and stop the oscillator with a second write.',
  },
  unsettled: {
    id: 'oscillator-unsettled',
    title: 'An oscillator is used before it has settled',
    fix: 'Wait 10 ms after starting OSC3, and 3 s after starting OSC1.',
  },
  osc3InUse: {
    id: 'osc3-stopped-in-use',
    title: 'OSC3 is off while a peripheral or debug mode needs it',
    fix: 'Stop the timers, serial channels and A/D converter first, and keep OSC3 on for debug mode.',
  },
  switchWithPrescaler: {
    id: 'clock-switch-with-prescaler',
    title: 'The CPU clock is switched while the prescaler drives a peripheral',
    fix: 'Clear PSCON, change CLKCHG, set PSCDT0 to match, then set PSCON again.',
  },
  prescalerSource: {
    id: 'prescaler-source-differs',
    title: 'The prescaler and the CPU run from different oscillators',
    fix: "Select the CPU's oscillator with PSCDT0.",
  },
  osc1OutputUnrouted: {
    id: 'fosc1-not-routed',
    title: 'The OSC1 output is on but does not reach its pin',
    fix: 'Set CFP14 and IOC14 to 1 and CFEX0 to 0.',
  },
  sleepWaitShort: {
    id: 'sleep-wait-too-short',
    title: 'The CPU would leave SLEEP before OSC3 has settled',
    fix: 'Write 0 to 8T1ON, and start 8-bit timer 1 with 10 ms or more to count before `slp`.',
  },
  sleepTimerStopped: {
    id: 'sleep-timer-stopped',
    title: 'The wait after SLEEP can never end',
    fix: 'Give 8-bit timer 1 its clock and start it before `slp`.',
  },
  sleepTimerInterrupt: {
    id: 'sleep-timer-interrupt',
    title: 'The timer for the wait after SLEEP has its interrupt enabled',
    fix: 'Clear E8TU1 before `slp`.',
  },
  noWakeSource: {
    id: 'standby-without-wake-up',
    title: 'No interrupt can end the standby mode',
    fix: 'Set IE and enable an interrupt with a level above IL; for HALT2 and SLEEP, a port, key or clock-timer one.',
  },
  wakesAtOnce: {
    id: 'standby-ends-at-once',
    title: 'HALT2 or SLEEP is entered with an edge-triggered port at its active level',
    fix: 'Wait for the pin to leave that level, or select the opposite edge.',
  },
} satisfies Record<string, Check>;
