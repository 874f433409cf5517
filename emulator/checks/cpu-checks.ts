import type { Check } from './checks';

export const CPU_CHECKS = {} satisfies Record<string, Check>;
