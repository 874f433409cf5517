import type { Check } from './checks';

export const DMA_CHECKS = {} satisfies Record<string, Check>;
