import type { Check } from './checks';

export const INTERRUPT_CHECKS = {} satisfies Record<string, Check>;
