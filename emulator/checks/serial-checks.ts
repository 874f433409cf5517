import type { Check } from './checks';

export const SERIAL_CHECKS = {} satisfies Record<string, Check>;
