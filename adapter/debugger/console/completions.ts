import { REGISTER_NAMES } from '../../../emulator/cpu/registers';
import { PSR_FIELDS } from '../../../emulator/isa/psr';
import { registerNamed, REGISTERS } from '../../../emulator/registers/table';
import { COUNTERS } from '../expressions/counters';
import type { Target } from '../target';
import { commandNamed, COMMANDS } from './commands';

export interface Completion {
  readonly label: string;
  readonly type: 'keyword' | 'value' | 'function' | 'variable' | 'property' | 'field';
  readonly detail?: string;
}

function named(items: readonly { name: string; title?: string }[], type: Completion['type']): Completion[] {
  return items.map(({ name, title }) => ({ label: name, type, detail: title }));
}

const COMMAND_NAMES = COMMANDS.map(({ name, summary }): Completion => ({
  label: name,
  type: 'keyword',
  detail: summary,
}));
const CPU_NAMES = [
  ...REGISTER_NAMES.map((label): Completion => ({ label, type: 'variable', detail: 'CPU register' })),
  ...named(PSR_FIELDS, 'field'),
];
const COUNTER_NAMES = [...COUNTERS.keys()].map((label): Completion => ({ label, type: 'variable' }));

function expressionNames({ program }: Target): Completion[] {
  const symbols = program.symbols
    .filter(({ name }) => /^[\w$]+(\.\d+)*$/.test(name))
    .map(({ name, kind }): Completion => ({
      label: name,
      type: kind === 'data' ? 'variable' : kind === 'constant' ? 'value' : 'function',
    }));
  const fields = REGISTERS.flatMap((register) => register.fields);
  return [
    ...symbols,
    ...CPU_NAMES,
    ...COUNTER_NAMES,
    ...named(REGISTERS, 'property'),
    ...named(fields, 'field'),
  ];
}

/** What can follow `lead`, the line up to the word being typed. */
function candidates(lead: string, target: Target): Completion[] {
  if (lead.trim() === '/') return COMMAND_NAMES;
  if (lead.trim() === '') return [...expressionNames(target), ...COMMAND_NAMES];
  const choices = commandNamed(/^\s*\/?(\w+)\s+$/.exec(lead)?.[1] ?? '')?.choices;
  if (choices) return choices.map((label) => ({ label, type: 'value' }));
  const owner = /(\w+)\.$/.exec(lead)?.[1];
  if (owner)
    return named(owner.toLowerCase() === 'psr' ? PSR_FIELDS : (registerNamed(owner)?.fields ?? []), 'field');
  if (lead.endsWith('$')) return [...CPU_NAMES, ...COUNTER_NAMES];
  // After an operand, `%` is the remainder operator.
  return /(^|[^\w)\]\s]|^\s*\/?x\S*\s)\s*%$/.test(lead) ? CPU_NAMES : expressionNames(target);
}

/** The ways to finish the word at the end of `typed`, and that word's length. */
export function complete(typed: string, target: Target): { length: number; completions: Completion[] } {
  const word = typed.split(/\W/).at(-1)!.toLowerCase();
  const seen = new Set<string>();
  const completions = candidates(typed.slice(0, typed.length - word.length), target).filter(
    ({ label }) => label.toLowerCase().startsWith(word) && !seen.has(label) && seen.add(label),
  );
  return { length: word.length, completions };
}
