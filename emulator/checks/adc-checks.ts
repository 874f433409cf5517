import type { Check } from './checks';

export const ADC_CHECKS = {} satisfies Record<string, Check>;
