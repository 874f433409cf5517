import { REGISTERS } from '../../emulator/registers/table';
import type { Wanted } from '../debugger/breakpoints';
import { ACCESS_TYPES } from '../debugger/breakpoints/watch';
import { evaluate } from '../debugger/expressions/evaluate';
import { numberOf } from '../debugger/expressions/value';
import { summariesOf } from '../debugger/peripherals/summaries';
import { ioPlace, writeIo } from '../debugger/peripherals/writes';
import type { CustomRequests, PeripheralBreakpoint } from '../protocol';
import { flag, list, optionalChoice, text } from './arguments';
import { applyEdit } from './edits';
import type { RequestGroup } from './group';

type Write = CustomRequests['s1c33/writePeripheral'];

/** By address, because a program's own symbol would win over the name. */
function watchpoint({ name, access }: PeripheralBreakpoint): Wanted {
  const { register, field } = ioPlace(text(name, 'name'));
  const data = { name, range: { address: register.address, bytes: register.size, field } };
  return { place: { kind: 'data', data, access: optionalChoice(access, 'access', ACCESS_TYPES) ?? 'write' } };
}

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

    's1c33/setPeripheralBreakpoints'(
      args: CustomRequests['s1c33/setPeripheralBreakpoints']['arguments'],
      session,
    ): undefined {
      session.breakpoints.replace('peripherals', list(args.breakpoints, 'breakpoints').map(watchpoint));
    },
  },
};
