import { DebuggerError } from '../errors';
import { ExpressionError } from '../expressions/error';
import { isProgramName, namesIn } from '../expressions/names';
import { parse } from '../expressions/parse';
import type { Scope } from '../expressions/scope';
import { splitAssignment, splitFormat } from '../expressions/statement';
import type { Command, ConsoleHost } from './command';
import { CONTROL_COMMANDS } from './control-commands';
import { INSPECT_COMMANDS } from './inspect-commands';

const GENERAL_HELP = `Anything else is a C expression or an assignment: PTM0 = 1, r4 += 2.
End it with ,x ,d or ,b for hexadecimal, decimal or binary.
A program's symbol hides a command of the same name; /reset is always the command.`;

function synopsis({ name, usage }: Command): string {
  return `${name} ${usage}`.trim();
}

const ACTIONS = [...INSPECT_COMMANDS, ...CONTROL_COMMANDS];

const HELP: Command = {
  name: 'help',
  usage: '[COMMAND]',
  summary: 'List the commands, or describe one',
  syntax: /^\/?(\w*)$/,
  choices: ACTIONS.map(({ name }) => name),
  run([name]) {
    const shown = name ? [requireCommand(name)] : COMMANDS;
    const width = Math.max(...shown.map((command) => synopsis(command).length));
    const rows = shown.map((command) => `${synopsis(command).padEnd(width)}  ${command.summary}`);
    return (name ? rows : [...rows, '', GENERAL_HELP]).join('\n');
  },
};

export const COMMANDS: readonly Command[] = [HELP, ...ACTIONS];

export function commandNamed(name: string): Command | undefined {
  return COMMANDS.find((command) => command.name === name);
}

function requireCommand(name: string): Command {
  const command = commandNamed(name);
  if (!command) throw new DebuggerError(`There is no command "${name}". Type /help for a list.`);
  return command;
}

function readsAsC(line: string, scope: Scope): boolean {
  // The parser would take the `4w` of `x/4w` for a name, since an I/O field can begin with a digit.
  if (/^\s*x\s*\/\d+[xbhwi]+\s/.test(line)) return false;
  const { expression } = splitFormat(line);
  try {
    parse(splitAssignment(expression)?.target ?? expression, namesIn(scope));
    return true;
  } catch (error) {
    if (error instanceof ExpressionError) return false;
    throw error;
  }
}

/** The command that a line of the Debug Console calls, unless it is an expression or an assignment. */
export function commandIn(
  line: string,
  scope: Scope,
): ((host: ConsoleHost) => string | Promise<string>) | undefined {
  const [, slash, name, rest] = /^(\/?)([\w$]*)(.*)$/s.exec(line.trim())!;
  const command = slash ? requireCommand(name) : commandNamed(name);
  if (!command || (!slash && isProgramName(name, scope) && readsAsC(line, scope))) return undefined;
  const match = command.syntax.exec(rest.trim());
  if (!match) throw new DebuggerError(`Usage: ${synopsis(command)}`);
  const groups = match.slice(1).map((group) => group ?? '');
  return (host) => command.run(groups, host);
}
