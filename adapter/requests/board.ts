import { createHash } from 'node:crypto';
import { PIN_NAMES } from '../../emulator/pins/pin-table';
import { boardState } from '../debugger/board/board-state';
import { DebuggerError } from '../debugger/errors';
import type { BoardRequests } from '../protocol/board';
import { count, flag, text } from './arguments';
import { applyEdit } from './edits';
import type { RequestGroup } from './group';

type Arguments<Name extends keyof BoardRequests> = BoardRequests[Name]['arguments'];

export const boardRequests: RequestGroup = {
  handlers: {
    's1c33/board': ({ averaged }: Arguments<'s1c33/board'>, session) =>
      boardState(session.debugger.target.machine, flag(averaged, 'averaged')),

    's1c33/screen'({ known }: Arguments<'s1c33/screen'>, session): BoardRequests['s1c33/screen']['response'] {
      const pixels = session.debugger.target.machine.display?.pixels();
      if (!pixels) throw new DebuggerError('The board has no display.');
      const id = createHash('sha256').update(pixels).digest('base64');
      return id === known ? { id } : { id, pixels: Buffer.from(pixels).toString('base64') };
    },

    's1c33/sound'(_: Arguments<'s1c33/sound'>, session): BoardRequests['s1c33/sound']['response'] {
      const { sound } = session.debugger;
      if (!sound) throw new DebuggerError('The board has no speaker.');
      return { samples: sound.collect().toString('base64') };
    },

    's1c33/drivePin'({ pin, level }: Arguments<'s1c33/drivePin'>, session): void {
      if (!PIN_NAMES.includes(text(pin, 'pin'))) throw new DebuggerError(`The chip has no pin "${pin}".`);
      if (![0, 1, null].includes(level)) throw new DebuggerError('"level" must be 0, 1 or null.');
      applyEdit([{ kind: 'pin', pin, level }], session);
    },

    's1c33/setVoltage'({ channel, volts }: Arguments<'s1c33/setVoltage'>, session): void {
      const { board, chip } = session.debugger.target.machine;
      count(channel, 'channel', chip.adc.inputCodes.length - 1);
      if (typeof volts !== 'number' || volts < 0 || volts > board.analogVolts)
        throw new DebuggerError(`"volts" must be a number from 0 to ${board.analogVolts}.`);
      applyEdit([{ kind: 'voltage', channel, volts }], session);
    },

    's1c33/pressButton'({ name, pressed }: Arguments<'s1c33/pressButton'>, session): void {
      const { buttons } = session.debugger.target.machine;
      text(name, 'name');
      const index = buttons.findIndex(({ description }) => description.name === name);
      if (index < 0) throw new DebuggerError(`The board has no button "${name}".`);
      applyEdit([{ kind: 'button', index, pressed: flag(pressed, 'pressed') }], session);
    },
  },
};
