import { REGISTER_NAMES } from '../../../emulator/cpu/registers';
import { PSR_FIELDS } from '../../../emulator/isa/psr';
import { REGISTERS } from '../../../emulator/registers/table';
import { typeName } from '../../../toolchain/debug-info/types';
import type { Program } from '../../../toolchain/program';
import { COUNTERS } from '../expressions/counters';
import { evaluate, ExpressionError, type Scope } from '../expressions/evaluate';
import { namedMembers } from '../expressions/members';
import { localsOf } from '../stack/locals';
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

/** The operand at the end of a text, such as `a[i + 1].b` or `((struct node *)p)`. */
function lastOperand(text: string): string {
  let depth = 0;
  for (let at = text.length - 1; at >= 0; at--) {
    if (')]'.includes(text[at])) depth++;
    else if (depth > 0) depth -= Number('(['.includes(text[at]));
    else if (text.endsWith('->', at + 1)) at--;
    else if (!/[\w$.]/.test(text[at])) return text.slice(at + 1);
    // A parenthesis that a name follows closes a cast.
    if (depth === 1 && text[at] === ')' && /\w/.test(text[at + 1] ?? '')) return text.slice(at + 1);
  }
  return text;
}

function memberNames(owner: string, scope: Scope): Completion[] {
  try {
    const { type, register } = evaluate(lastOperand(owner), scope);
    const members = namedMembers(type.kind === 'pointer' ? type.target : type);
    return named(
      register?.fields ?? members.map(({ name, type }) => ({ name, title: typeName(type) })),
      'field',
    );
  } catch (error) {
    if (error instanceof ExpressionError) return [];
    throw error;
  }
}

function expressionNames(program: Program, scope: Scope): Completion[] {
  const symbols = program.symbols
    .filter(({ name }) => /^[\w$]+(\.\d+)*$/.test(name))
    .map(({ name, kind }): Completion => ({
      label: name,
      type: kind === 'data' ? 'variable' : kind === 'constant' ? 'value' : 'function',
    }));
  const fields = REGISTERS.flatMap((register) => register.fields);
  return [
    ...named(
      localsOf(scope).map(({ variable }) => variable),
      'variable',
    ),
    ...symbols,
    ...CPU_NAMES,
    ...COUNTER_NAMES,
    ...named(REGISTERS, 'property'),
    ...named(fields, 'field'),
  ];
}

/** What can follow `lead`, the line up to the word being typed. */
function candidates(lead: string, program: Program, scope: Scope): Completion[] {
  if (lead.trim() === '/') return COMMAND_NAMES;
  if (lead.trim() === '') return [...expressionNames(program, scope), ...COMMAND_NAMES];
  const choices = commandNamed(/^\s*\/?(\w+)\s+$/.exec(lead)?.[1] ?? '')?.choices;
  if (choices) return choices.map((label) => ({ label, type: 'value' }));
  const owner = /^(.+)(?:\.|->)$/.exec(lead)?.[1];
  if (owner) return memberNames(owner, scope);
  if (lead.endsWith('$')) return [...CPU_NAMES, ...COUNTER_NAMES];
  // After an operand, `%` is the remainder operator.
  return /(^|[^\w)\]\s]|^\s*\/?x\S*\s)\s*%$/.test(lead) ? CPU_NAMES : expressionNames(program, scope);
}

/** The ways to finish the word at the end of `typed`, and that word's length. */
export function complete(
  typed: string,
  program: Program,
  scope: Scope,
): { length: number; completions: Completion[] } {
  const word = typed.split(/\W/).at(-1)!.toLowerCase();
  const seen = new Set<string>();
  const completions = candidates(typed.slice(0, typed.length - word.length), program, scope).filter(
    ({ label }) => label.toLowerCase().startsWith(word) && !seen.has(label) && seen.add(label),
  );
  return { length: word.length, completions };
}
