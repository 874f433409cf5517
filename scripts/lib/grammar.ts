// The TextMate grammar, with its mnemonics and registers taken from the instruction table.
import path from 'node:path';
import { SPECIAL_REGISTERS, type Form, type Operation } from '../../emulator/isa/form';
import { INSTRUCTIONS } from '../../emulator/isa/instructions';
import { PROJECT_ROOT } from './script';

export const GRAMMAR_FILE = path.join(PROJECT_ROOT, 'syntaxes', 's1c33.tmLanguage.json');

// prettier-ignore
const HAVE_EXTENDED_FORM: readonly Operation[] = [
  'load', 'add', 'sub', 'cmp', 'and', 'or', 'xor', 'not', 'srl', 'sll', 'sra', 'rr', 'rl',
  'btst', 'bclr', 'bset', 'bnot', 'branch', 'call', 'jump',
];
const CHANGE_FLOW: readonly Operation[] = ['branch', 'call', 'jump', 'ret', 'int', 'reti', 'brk', 'retd'];

const NAME = String.raw`[A-Za-z_.$][\w.$]*`;
/** A statement starts its line or follows a label, so a symbol named like a mnemonic is left alone. */
const STATEMENT = String.raw`(?:^|(?<=:))\s*`;
const WORD_END = String.raw`(?![\w.$])`;
const ESCAPE = String.raw`\\(?:x\h+|[0-7]{1,3}|.)`;

function spellings({ mnemonic, operation }: Form): string[] {
  if (!HAVE_EXTENDED_FORM.includes(operation)) return [mnemonic];
  // `xor` is taken, so the extended `or` is `xoor`.
  return [mnemonic, mnemonic === 'or' ? 'xoor' : `x${mnemonic}`];
}

function token(scope: string, match: string): object {
  return { name: `${scope}.s1c33`, match };
}

/** A rule that gives each group of `match` the scope in the same position. */
function groups(match: string, ...scopes: string[]): object {
  const captures = Object.fromEntries(scopes.map((scope, index) => [index + 1, { name: `${scope}.s1c33` }]));
  return { match, captures };
}

function mnemonics(scope: string, forms: readonly Form[]): object {
  const names = [...new Set(forms.flatMap(spellings))].sort().join('|').replaceAll('.', '\\.');
  return groups(`${STATEMENT}((?i:${names}))${WORD_END}`, scope);
}

export function buildGrammar(): object {
  const flow = INSTRUCTIONS.filter((form) => CHANGE_FLOW.includes(form.operation));
  const others = INSTRUCTIONS.filter((form) => !flow.includes(form));
  return {
    information_for_contributors: ['Generated from scripts/lib/grammar.ts by `npm run grammar`.'],
    name: 'S1C33 Assembly',
    scopeName: 'source.s1c33',
    patterns: [
      token('comment.line.semicolon', ';.*'),
      token('comment.line.double-slash', '//.*'),
      // In CC33 this comment ends with its line, closed or not.
      token('comment.block', String.raw`/\*.*?(?:\*/|$)`),
      {
        name: 'string.quoted.double.s1c33',
        begin: '"',
        end: '"|$',
        patterns: [token('constant.character.escape', ESCAPE)],
      },
      token('string.quoted.single', String.raw`'(?:${ESCAPE}|[^\\'])'`),
      groups(
        String.raw`^\s*(#(?:define|macro))\s+(${NAME})`,
        'keyword.control.directive',
        'entity.name.function.preprocessor',
      ),
      groups(String.raw`^\s*(#[a-z]+)\b`, 'keyword.control.directive'),
      groups(String.raw`^\s*(${NAME})(:)`, 'entity.name.function.label', 'punctuation.separator.label'),
      groups(String.raw`${STATEMENT}(\.[A-Za-z]\w*)`, 'keyword.control.directive'),
      mnemonics('keyword.control.flow', flow),
      mnemonics('keyword.other.mnemonic', others),
      token('variable.other.register', String.raw`%(?i:r1[0-5]|r\d|${SPECIAL_REGISTERS.join('|')})\b`),
      token('storage.modifier.mask', String.raw`(?i:@(?:[hml]|a[hl]|r[hml])|\^(?:[hml]|a[hl]))\b`),
      token('variable.parameter', String.raw`\$\$?\d+`),
      token('constant.numeric', String.raw`\b(?:0x\h+|0b[01]+|\d+)\b`),
      token('meta.symbol', NAME),
      token('keyword.operator', '<<|>>|%%|[-+*/&|^~]'),
    ],
  };
}
