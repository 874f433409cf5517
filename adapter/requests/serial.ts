import { DebuggerError } from '../debugger/errors';
import { textBytes } from '../debugger/expressions/strings';
import { SERIAL_CHANNELS } from '../debugger/output/machine-output';
import type { CustomRequests } from '../protocol';
import { count, text } from './arguments';
import type { RequestGroup } from './group';

const LARGEST_BACKLOG = 2 ** 20;

export const serialRequests: RequestGroup = {
  handlers: {
    's1c33/serialInput'(args: CustomRequests['s1c33/serialInput']['arguments'], session): void {
      const { machine, encoding } = session.debugger.target;
      const channel = count(args.channel, 'channel', SERIAL_CHANNELS.length - 1);
      const bytes = textBytes(text(args.text, 'text'), encoding);
      if (machine.chip.serial.backlog(channel) + bytes.length > LARGEST_BACKLOG)
        throw new DebuggerError(`Not sent: at most 1 MB can wait for serial channel ${channel}.`);
      if (bytes.length > 0) session.debugger.apply([{ kind: 'serial', channel, bytes }]);
    },
  },
};
