import path from 'node:path';
import { decode } from '../../emulator/isa/decode';
import { effectiveOperand } from '../../emulator/isa/ext';
import type { Form } from '../../emulator/isa/form';
import { hex } from '../../emulator/isa/hex';
import {
  type FieldInfo,
  fieldNamed,
  registerAt,
  type RegisterInfo,
  registerNamed,
} from '../../emulator/registers/table';
import type { Token } from '../assembler/lexer';
import { disassemble } from '../disassembler';
import type { Analysis, Code } from './analyse';
import { clocksText, counted, flagsText, formsOf } from './instructions';
import { keywordOf, statementOf } from './source-index';
import type { Place, Workspace } from './workspace';

/** The most words of a macro's expansion that are listed. */
const LISTED_WORDS = 24;

function escaped(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&');
}

function codeBlock(lines: readonly string[]): string {
  const text = lines.join('\n');
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}s1c33\n${text}\n${fence}`;
}

function table(heads: readonly string[], rows: readonly string[][]): string {
  return [heads, heads.map(() => ':--'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

function numberText(value: number): string {
  return `\`${hex(value)}\` (${value | 0})`;
}

function bitsOf({ lsb, width }: FieldInfo): string {
  return width === 1 ? `${lsb}` : `${lsb + width - 1}:${lsb}`;
}

function describeRegister({ name, title, address, size, fields }: RegisterInfo, only = fields): string[] {
  const rows = only.map((field) => {
    const values = Object.entries(field.values ?? {}).map(([value, meaning]) => `${value} = ${meaning}`);
    const meaning = [field.title, values.join(', '), field.note].filter(Boolean).join('; ');
    return [bitsOf(field), escaped(field.name), field.access, escaped(meaning)];
  });
  return [
    `**${escaped(name)}**: ${escaped(title)}, ${8 * size} bits at \`${hex(address)}\``,
    table(['Bits', 'Field', 'Access', 'Meaning'], rows),
  ];
}

function registerWithAddress(value: number | undefined): RegisterInfo | undefined {
  return value === undefined ? undefined : registerAt(value);
}

function describeName(workspace: Workspace, { file, text: name }: Token): string[] {
  const declaration = workspace.declarationsOf(file, name).at(0);
  const value = workspace.analysis(file).valueOf(name);
  const parts: string[] = [];
  if (declaration) {
    const { token, kind } = declaration;
    const where = escaped(`${path.basename(token.file)}:${token.line}`);
    parts.push(codeBlock([workspace.index(token.file)!.lines[token.line - 1].trim()]));
    parts.push(`${kind} in ${where}${value === undefined ? '' : ` = ${numberText(value)}`}`);
  } else if (value !== undefined) parts.push(`${escaped(name)} = ${numberText(value)}`);
  const register = registerWithAddress(value) ?? (declaration ? undefined : registerNamed(name));
  if (register) return [...parts, ...describeRegister(register)];
  const owner = declaration ? undefined : fieldNamed(name.replace(/_(MASK|SHIFT)$/, ''));
  return owner ? [...parts, ...describeRegister(owner.register, [owner.field])] : parts;
}

function describeForms(forms: readonly Form[]): string[] {
  const rows = forms.map((form) => [
    `\`${form.syntax}\``,
    escaped(form.summary),
    flagsText(form),
    clocksText([form.opcode]),
    `\`${form.pattern}\``,
  ]);
  return rows.length > 0 ? [table(['Form', 'Operation', 'Flags', 'Clocks', 'Encoding'], rows)] : [];
}

function listing(analysis: Analysis, { address, words }: Code): string {
  const rows = words.slice(0, LISTED_WORDS).map((word, at) => {
    const { text, comment } = disassemble(address + 2 * at, (wanted) => analysis.wordAt(wanted))!;
    return `${text.padEnd(22)}; ${hex(word, 4)}${comment ? `  ${comment}` : ''}`;
  });
  return codeBlock(words.length > LISTED_WORDS ? [...rows, '; …'] : rows);
}

/** The operand that the run of prefixes at or just before an address gives its instruction. */
function describePrefixes(analysis: Analysis, address: number): string[] {
  const isExt = (at: number): boolean => decode(analysis.wordAt(at) ?? 0)?.operation === 'ext';
  let at = address;
  while (isExt(at - 2)) at -= 2;
  const prefixes: number[] = [];
  for (; isExt(at); at += 2) prefixes.push(analysis.wordAt(at)!);
  const word = analysis.wordAt(at);
  if (word === undefined || prefixes.length === 0) return [];
  const form = decode(word);
  const value = form && effectiveOperand(form, word, prefixes);
  if (!form || value === undefined) return [];
  const target = form.ext === 'branch' ? `, to \`${hex(at + value)}\`` : '';
  return [`Effective operand of \`${form.syntax}\`: ${numberText(value)}${target}`];
}

function describeCode(analysis: Analysis, code: Code, mnemonic: string): string[] {
  const { address, words } = code;
  const form = decode(words.at(-1)!);
  const cost = `${counted(2 * words.length, 'byte')} at \`${hex(address)}\`, ${clocksText(words)}`;
  if (form?.mnemonic !== mnemonic || words.length > 1) {
    const flags = words.map((word) => decode(word)).findLast((step) => step && step.flags !== '----');
    return [
      'Expands to',
      listing(analysis, code),
      `${cost}. Flags: ${flags ? flagsText(flags) : 'unchanged'}`,
    ];
  }
  return [
    `\`${form.syntax}\`: ${escaped(form.summary)}`,
    `Flags: ${flagsText(form)}. ${cost}`,
    `Encoding: \`${form.pattern}\` = \`${hex(words[0], 4)}\``,
    ...describePrefixes(analysis, address),
  ];
}

function describe(workspace: Workspace, token: Token): string[] {
  const { file, line, text } = token;
  const index = workspace.index(file)!;
  const parts = index.isName(token) ? describeName(workspace, token) : [];
  if (token.kind === 'number') {
    const register = registerWithAddress(index.dialect.syntax.numberOf(text));
    return register ? describeRegister(register) : [];
  }
  if (token !== statementOf(index.tokensOn(line))[0]) return parts;
  const analysis = workspace.analysis(file);
  const code = analysis.codeOn(file, line);
  const mnemonic = keywordOf(token);
  if (code) return [...parts, ...describeCode(analysis, code, mnemonic)];
  return index.isName(token) ? parts : describeForms(formsOf(mnemonic));
}

export function hover(workspace: Workspace, place: Place): { token: Token; markdown: string } | undefined {
  const token = workspace.index(place.file)?.tokenAt(place.line, place.column);
  const parts = token ? describe(workspace, token) : [];
  return token && parts.length > 0 ? { token, markdown: parts.join('\n\n') } : undefined;
}
