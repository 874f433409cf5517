import type { Core, Peripheral } from '../peripherals/core';
import type { Standby } from '../peripherals/standby';

export function watchClocks(core: Core, standby: Standby): Peripheral {
  return { reset() {} };
}
