import type { Check } from './checks';

export const CLOCK_CHECKS = {} satisfies Record<string, Check>;
