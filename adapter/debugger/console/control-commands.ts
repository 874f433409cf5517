import { SIMULATED_IO_BYTES } from '../../../emulator/devices/simulated-io';
import { PIN_NAMES } from '../../../emulator/pins/pin-table';
import { parseDuration } from '../../../toolchain/units';
import { DebuggerError } from '../errors';
import { encoded } from '../expressions/strings';
import type { Command } from './command';

const INPUT_PINS = PIN_NAMES.filter((name) => name !== 'BCLK');

function unquoted(text: string): string {
  return /^"(.*)"$/.exec(text)?.[1] ?? text;
}

export const CONTROL_COMMANDS: readonly Command[] = [
  {
    name: 'pin',
    usage: 'NAME [0|1|z]',
    summary: 'Show a pin, drive it low or high, or let go of it',
    syntax: /^#?(\w+)(?:\s+([01z]))?$/i,
    choices: INPUT_PINS,
    run([name, level], host) {
      const pin = name.toUpperCase();
      if (!INPUT_PINS.includes(pin))
        throw new DebuggerError(`There is no input pin "${name}". The pins are ${INPUT_PINS.join(' ')}.`);
      if (level) host.apply([{ kind: 'pin', pin, level: level === '0' ? 0 : level === '1' ? 1 : null }]);
      return `${pin} is ${host.scope.machine.chip.pins.pin(pin).level === 0 ? 'low' : 'high'}.`;
    },
  },
  {
    name: 'voltage',
    usage: '0-7 VOLTS',
    summary: 'Set the voltage on an A/D channel',
    syntax: /^(?:AD)?([0-7])\s+(-?\d{1,6}(?:\.\d+)?|-?\.\d+)\s*V?$/i,
    run([channel, volts], host) {
      host.apply([{ kind: 'voltage', channel: Number(channel), volts: Number(volts) }]);
      return `AD${channel} is at ${Number(volts)} V.`;
    },
  },
  {
    name: 'serial',
    usage: '0-3 TEXT',
    summary: 'Send text to a serial channel; it may be in quotes and have escapes such as \\r',
    syntax: /^([0-3])\s+(.+)$/,
    run([channel, text], host) {
      const bytes = encoded(unquoted(text), host.scope.encoding);
      host.apply([{ kind: 'serial', channel: Number(channel), bytes }]);
      return `Queued ${bytes.length} byte${bytes.length === 1 ? '' : 's'} for serial channel ${channel}.`;
    },
  },
  {
    name: 'input',
    usage: '[TEXT]',
    summary: 'Give a line to a program that waits for simulated input; with no text, end the file',
    syntax: /^(.*)$/,
    run([text], host) {
      if (!host.scope.machine.simulatedIo.waiting)
        throw new DebuggerError('The program is not waiting for simulated input.');
      const bytes = text ? encoded(`${unquoted(text)}\n`, host.scope.encoding) : [];
      if (bytes.length > SIMULATED_IO_BYTES)
        throw new DebuggerError(`One read takes at most ${SIMULATED_IO_BYTES} bytes, with the line end.`);
      host.apply([{ kind: 'simulatedIo', bytes }]);
      return text ? 'Sent the line.' : 'Sent the end of the file.';
    },
  },
  {
    name: 'reset',
    usage: '[cold|hot]',
    summary: 'Reset the chip',
    syntax: /^(cold|hot|)$/,
    choices: ['cold', 'hot'],
    run([kind], host) {
      host.reset(kind === 'hot');
      return kind === 'hot' ? 'Hot reset.' : 'Cold reset.';
    },
  },
  {
    name: 'nmi',
    usage: '',
    summary: 'Raise a non-maskable interrupt',
    syntax: /^$/,
    run(_, host) {
      host.raiseNmi();
      return 'NMI raised.';
    },
  },
  {
    name: 'run',
    usage: 'AMOUNT [clocks|ns|us|ms|s|min|h]',
    summary: 'Run for a number of clocks or an emulated time',
    syntax: /^(\d+(?:\.\d+)?|\.\d+)\s*(clocks?|cycles?|[nu\u00b5\u03bcm]?s|min|h|)$/,
    run([text, unit], host) {
      if (Number(text) === 0) throw new DebuggerError('The amount must be more than 0.');
      const duration = parseDuration(text + unit);
      if (!duration) throw new DebuggerError(`${text} is not a count of clocks.`);
      host.runFor(duration);
      return `Running for ${text} ${unit || 'clocks'}.`;
    },
  },
  {
    name: 'save',
    usage: 'FILE',
    summary: 'Save the state of the machine',
    syntax: /^(.+)$/,
    run: async ([file], host) => `Saved the state to ${await host.saveState(unquoted(file))}.`,
  },
];
