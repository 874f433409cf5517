import type { Core, Peripheral } from '../peripherals/core';

export function watchInterrupts(core: Core): Peripheral {
  return { reset() {} };
}
