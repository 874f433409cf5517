import type { Check } from './checks';

export const TIMER_CHECKS = {} satisfies Record<string, Check>;
