import type { Check } from './checks';

export const BUS_CHECKS = {} satisfies Record<string, Check>;
