import { MACHINE_TARGETS } from './machines';
import { PROGRAM_TARGETS } from './programs';
import { SOURCE_TARGETS } from './sources';
import type { Target } from './target';

export const TARGETS: Record<string, Target> = { ...PROGRAM_TARGETS, ...SOURCE_TARGETS, ...MACHINE_TARGETS };
