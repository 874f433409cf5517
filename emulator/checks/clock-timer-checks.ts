import type { Check } from './checks';

export const CLOCK_TIMER_CHECKS = {} satisfies Record<string, Check>;
