// Facts about instructions, in the words that hovers, hints and completions share.
import { decode } from '../../emulator/isa/decode';
import { fieldOf, type Form } from '../../emulator/isa/form';
import { INSTRUCTIONS } from '../../emulator/isa/instructions';
import type { Dialect } from '../assembler/dialect';

/** By mnemonic. */
export const FORMS = new Map<string, Form[]>();
for (const form of INSTRUCTIONS) FORMS.set(form.mnemonic, [...(FORMS.get(form.mnemonic) ?? []), form]);

export function mnemonicsOf(dialect: Dialect): string[] {
  return [...new Set([...FORMS.keys(), ...dialect.expansions.keys()])];
}

/** The forms of a mnemonic, or of the plain one that it extends. */
export function formsOf(mnemonic: string): readonly Form[] {
  return FORMS.get(mnemonic) ?? FORMS.get(mnemonic === 'xoor' ? 'or' : mnemonic.replace(/^[xs]/, '')) ?? [];
}

export function flagsText({ flags }: Form): string {
  const changed = [...'CVZN'].flatMap((name, at) => {
    if (flags[at] === '-') return [];
    return flags[at] === '0' ? `${name}=0` : name;
  });
  return changed.join(' ') || 'unchanged';
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** The clocks of a run of words, without wait states or interlocks. */
export function clocksText(words: readonly number[]): string {
  let clocks = 0;
  let last: Form | undefined;
  for (const word of words) {
    if (last?.operation === 'branch') return 'clocks vary';
    last = decode(word);
    clocks += last?.clocks ?? 0;
    if (last?.operation === 'pushn' || last?.operation === 'popn') clocks += fieldOf(last.operands[0], word);
  }
  if (last?.operation === 'mac') return `${clocks} clocks + 2 per product`;
  const text = counted(clocks, 'clock');
  return last?.operation === 'branch' && !last.delayed ? `${text}, ${clocks + 1} if taken` : text;
}
