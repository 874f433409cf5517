import { REGISTERS } from '../../emulator/registers/table';
import { evaluate } from '../debugger/expressions/evaluate';
import { numberOf } from '../debugger/expressions/value';
import { summariesOf } from '../debugger/peripherals/summaries';
import { ioPlace, writeIo } from '../debugger/peripherals/writes';
import type { CustomRequests } from '../protocol';
import { flag, text } from './arguments';
import { applyEdit } from './edits';
import type { RequestGroup } from './group';

type Write = CustomRequests['s1c33/writePeripheral'];

export const peripheralRequests: RequestGroup = {
  handlers: {
    's1c33/peripherals'(_args, session): CustomRequests['s1c33/peripherals']['response'] {
      const { machine } = session.debugger.target;
      const values: Record<string, number> = {};
      for (const { name, address, size } of REGISTERS) {
        const value = machine.peek(address, size as 1 | 2 | 4);
        if (value !== undefined) values[name] = value;
      }
      return { values, summaries: summariesOf(machine.chip) };
    },

    's1c33/writePeripheral'(args: Write['arguments'], session): Write['response'] {
      const place = ioPlace(text(args.name, 'name'));
      const scope = session.scope();
      const value = numberOf(evaluate(text(args.value, 'value'), scope));
      const unlock = flag(args.unlock, 'unlock');
      return writeIo(place, value, unlock, scope, (inputs) => applyEdit(inputs, session)) ?? {};
    },
  },
};
