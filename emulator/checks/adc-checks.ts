import type { Check } from './checks';

export const ADC_CHECKS = {
  changedWhileEnabled: {
    id: 'adc-changed-while-enabled',
    title: 'A/D settings are changed while the converter is enabled',
    fix: 'Clear ADE before changing the mode, trigger, channels or sampling time.',
  },
  clockOff: {
    id: 'adc-clock-off',
    title: 'The A/D converter is set up or used without its clock',
    fix: 'Set PSCON and PSONAD first, and keep them set until the conversion has ended.',
  },
  clockChanged: {
    id: 'adc-clock-changed',
    title: 'The A/D clock is changed during a conversion',
    fix: 'Change PSAD only while ADST is 0.',
  },
  clockOutOfRange: {
    id: 'adc-clock-out-of-range',
    title: 'The A/D clock is too fast or too slow',
    fix: 'Choose PSAD for a clock between 32 kHz and 2 MHz (4 MHz in a 5 V system).',
  },
  shortSampling: {
    id: 'adc-short-sampling',
    title: 'The A/D sampling time is shortened',
    fix: 'Leave ST at 3, for which the accuracy is specified.',
  },
  pinNotSelected: {
    id: 'adc-pin-not-selected',
    title: 'The A/D converter uses a pin that is still an input port',
    fix: 'Set CFK6x for every channel from CS to CE, and CFK52 for the external trigger.',
  },
  restartedEarly: {
    id: 'adc-restarted-early',
    title: 'A conversion starts within one A/D clock of the last',
    fix: 'Wait one A/D clock after ADST returns to 0, or use continuous mode.',
  },
  undividedTrigger: {
    id: 'adc-trigger-timer-undivided',
    title: 'The A/D converter is triggered by a timer on the undivided clock',
    fix: 'Give the timer a prescaler ratio of θ/2 or slower.',
  },
  overwritten: {
    id: 'adc-result-overwritten',
    title: 'An A/D result is overwritten before it is read',
    fix: 'Read each result before the next conversion ends, or have DMA take it.',
  },
  enabledInSleep: {
    id: 'adc-enabled-in-sleep',
    title: 'The A/D converter is left enabled in SLEEP',
    fix: 'Clear ADE before slp.',
  },
} satisfies Record<string, Check>;
