import type { Core, Peripheral } from '../peripherals/core';

export function watchCpu(core: Core): Peripheral {
  return { reset() {} };
}
