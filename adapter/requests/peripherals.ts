import { REGISTERS } from '../../emulator/registers/table';
import type { CustomRequests } from '../protocol';
import type { RequestGroup } from './group';

export const peripheralRequests: RequestGroup = {
  handlers: {
    's1c33/peripherals'(_args, session): CustomRequests['s1c33/peripherals']['response'] {
      const { machine } = session.debugger.target;
      const values: Record<string, number> = {};
      for (const { name, address, size } of REGISTERS) {
        const value = machine.peek(address, size as 1 | 2 | 4);
        if (value !== undefined) values[name] = value;
      }
      return { values };
    },
  },
};
