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
const MACRO_ARGUMENT = String.raw`\\(?:\w+|@|\(\))`;
/** Also numbered, `$$1` in a pp33 macro, or pasted together from a gas macro's arguments. */
const LABEL = String.raw`(?:[\w.$]|${MACRO_ARGUMENT})++`;
const PREPROCESSOR =
  'include|define|undef|if|ifdef|ifndef|elif|else|endif|macro|endm|error|warning|pragma|line';
const ESCAPE = String.raw`\\(?:x\h+|[0-7]{1,3}|.)`;

function spellings({ mnemonic, operation }: Form): string[] {
  if (!HAVE_EXTENDED_FORM.includes(operation)) return [mnemonic];
  // `xor` is taken, so the extended `or` is `xoor`.
  const extended = mnemonic === 'or' ? 'xoor' : `x${mnemonic}`;
  // GNU33 also has branches with one prefix.
  return [mnemonic, extended, ...(CHANGE_FLOW.includes(operation) ? [`s${mnemonic}`] : [])];
}

function token(scope: string, match: string): object {
  return { name: `${scope}.s1c33`, match };
}

/** A rule that gives each group of `match` the scope in the same position. */
function groups(match: string, ...scopes: string[]): object {
  const captures = Object.fromEntries(scopes.map((scope, index) => [index + 1, { name: `${scope}.s1c33` }]));
  return { match, captures };
}

function anyMnemonic(forms: readonly Form[]): string {
  const names = [...new Set(forms.flatMap(spellings))].sort().join('|').replaceAll('.', '\\.');
  return `(?i:${names})${WORD_END}`;
}

function mnemonics(scope: string, forms: readonly Form[]): object {
  return groups(`${STATEMENT}(${anyMnemonic(forms)})`, scope);
}

/**
 * In CC33 a line that begins with `/*` is a comment even if nothing closes it. A grammar cannot look
 * ahead for the close, so a comment that opens like that also ends before a line that is plainly code.
 */
function blockComments(): object[] {
  const name = 'comment.block.s1c33';
  const instruction = String.raw`\s+${anyMnemonic(INSTRUCTIONS)}\s*(?:[%\[]|[\w@]*\s*(?:;|$))`;
  const code = String.raw`^(?=${instruction}|\s*\.[a-z]+\b|#[a-z]+\b|${NAME}:\s*$)`;
  return [
    { name, begin: String.raw`^/\*(?=.*\w)`, end: String.raw`\*/|${code}` },
    { name, begin: String.raw`/\*`, end: String.raw`\*/` },
  ];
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
      token('comment.line.number-sign', String.raw`^\s*#(?!\s*(?:${PREPROCESSOR})\b).*`),
      ...blockComments(),
      {
        name: 'string.quoted.double.s1c33',
        begin: '"',
        end: '"|$',
        patterns: [token('constant.character.escape', ESCAPE)],
      },
      token('string.quoted.single', String.raw`'(?:${ESCAPE}|[^\\'])'`),
      groups(
        String.raw`^\s*(#\s*(?:define|macro)|(?i:\.macro))\s+(${NAME})`,
        'keyword.control.directive',
        'entity.name.function.preprocessor',
      ),
      groups(String.raw`^\s*(#\s*include)\s*(<[^>]*>)`, 'keyword.control.directive', 'string.quoted.other'),
      groups(String.raw`^\s*(#\s*[a-z]+)\b`, 'keyword.control.directive'),
      groups(String.raw`${STATEMENT}(${NAME})\s*(=)(?!=)`, 'variable.other.constant', 'keyword.operator'),
      groups(
        String.raw`${STATEMENT}(${LABEL})(:)`,
        'entity.name.function.label',
        'punctuation.separator.label',
      ),
      groups(String.raw`${STATEMENT}(\.\w+)`, 'keyword.control.directive'),
      mnemonics('keyword.control.flow', flow),
      mnemonics('keyword.other.mnemonic', others),
      token('variable.other.register', String.raw`%(?i:r1[0-5]|r\d|${SPECIAL_REGISTERS.join('|')})\b`),
      token('storage.modifier.mask', String.raw`(?i:@(?:[hml]|a[hl]|r[hml])|\^(?:[hml]|a[hl]))\b`),
      token('variable.parameter', String.raw`\$\$?\d+|${MACRO_ARGUMENT}`),
      token('support.function', String.raw`\b(?i:[dstz]off_(?:hi|lo)|goff_lo|defined)(?=\s*\()`),
      token('constant.numeric', String.raw`\b(?i:0x\h+|0b[01]+|\d+)\b`),
      token('entity.name.function.label', String.raw`\b\d+[bf]\b`),
      token('meta.symbol', NAME),
      token('keyword.operator', String.raw`<<|>>|%%|&&|\|\||[<>=!]=|%(?![A-Za-z\\])|[-+*/&|^~<>!]`),
    ],
  };
}
