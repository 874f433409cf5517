import { BUILTIN_FILE } from './builtin-include';
import type { Dialect } from './dialect';
import { LIMITS } from './limits';
import type { SourceFiles } from './preprocess/host';
import { findInclude } from './preprocess/includes';
import type { Problems, Span } from './problems';

type Name = Dialect['name'];

interface Source {
  readonly file: string;
  /** With comments and the insides of literals blanked, so that places stay. */
  readonly code: string;
}

const CHOICE = /(?:;|\/\/|\/\*|#)[ \t]*s1c33:[ \t]*(\w+)[ \t]*(?:\*\/[ \t]*)?$/im;
const NOT_CODE =
  /"(?:[^"\\\n]|\\.)*"?|'(?:[^'\\\n]|\\.)'|(?:;|\/\/|^#[ \t]+(?!include|define|if)).*|\/\*(?:(?!\/\*)[^])*?\*\/|\/\*.*/gm;
const INCLUDE = /(?:#[ \t]*|\.)include[ \t]*("[^"\n]*"|<[^>\n]*>)/gi;

/** A pattern for the start of a statement; `_` stands for a blank within the line. */
function statement(source: string): RegExp {
  return new RegExp(`(?:^|:)[ \\t]*(${source.replaceAll('_', '[ \\t]')})`, 'im');
}

const directive = (names: string): RegExp => statement(`\\.(?:${names.replaceAll(' ', '|')})\\b(?!_*:)`);

const CC33_SIGNS = [
  directive('code half abs endfile'),
  statement('#_*macro\\b'),
  statement('x(?:add|sub|and|oor|xor)_+%\\w+_*,_*%\\w+_*,'),
  statement('\\.(?:l?comm|set)_+\\w+_+\\w'),
  statement('\\.loc_+\\d+_*$'),
];
/** What gas would take too, but nobody would write for it: addresses where it has 16 bits or an offset. */
const CC33_HINTS = [
  statement('\\.word_(?:.*[ \\t,])?(?:[a-z\\x5f]|0x[\\da-f]{5}|\\d{6})'),
  statement('\\.org_+(?:[a-z\\x5f]|0x0*[1-9a-f][\\da-f]{4})'),
  statement('\\.(?:byte|word)_+\\w+_+\\w'),
  /%%|\w\^(?:a?[hl]|m)\b|\[[ \t]*0x/i,
];
const GAS_SIGNS = [
  directive('text section bss globl weak type size'),
  directive('long int short hword [24]byte asciz string skip zero fill incbin'),
  directive('macro rept irpc? if\\w* equ equiv balign p2align'),
  statement('\\d+:|[\\w.]+_*=|\\.L\\w*:'),
  statement('#_*(?:(?:if|elif|undef)\\b|define_+\\w+\\()'),
];
const GNU33_SIGNS = [
  statement('s(?:call|jp|jr(?:eq|ne|u?[gl][te]))(?:\\.d)?_+[\\w.]'),
  /\b(?:[dstz]off_(?:hi|lo)|goff_lo|__dp)\b/i,
  statement('x(?:add|sub|and|oor|xor)_+%\\w+_*,_*[^%,\\s][^,\\n]*$'),
  directive('stab[sn] [gstz]comm'),
];
const EXTENDED = statement(
  'x(?:ld\\.|add|sub|cmp|and|oor|xor|not|s[rl][la]|r[rl]|b(?:tst|clr|set|not)|call|j[pr])',
);
const NOT_LLVM = [EXTENDED, directive('word'), /@r[hml]\b/i];
const LLVM_SIGNS = [
  directive('p2align cfi\\w+ [24]byte addrsig'),
  statement('\\.(?:file_+\\d|loc_+\\d+_+\\d)'),
];

type Doubt = readonly [pattern: RegExp, difference: string];

const ALIGN: Doubt = [
  statement('\\.align(?=_+[^0\\s])'),
  '.align n means 2^n bytes in CC33 and GNU33, but n in LLVM',
];
const DOUBTS: Doubt[] = [
  [directive('word'), '.word is 4 bytes in CC33, but 2 in GNU33'],
  [directive('org'), '.org is an address in CC33, but an offset in GNU33 and LLVM'],
  [/(?<![\w.$])(0+[1-9]\d+)\b/, 'a number with a leading 0 is decimal in CC33, but octal in GNU33 and LLVM'],
  [
    /([\w)][ \t]*[-+][ \t]*\w+[ \t]*(?:<<|>>|[&|^])|(?:<<|>>|[&|^])[ \t]*\w+[ \t]*[-+]|[|^][ \t]*\w+[ \t]*&)/,
    'these operators bind in another order in CC33 than in GNU33 and LLVM',
  ],
];

function placeOf(file: string, text: string, match: RegExpExecArray): Span {
  const lines = text.slice(0, match.index + match[0].lastIndexOf(match[1])).split('\n');
  return { file, line: lines.length, column: lines[lines.length - 1].length + 1, length: match[1].length };
}

function blanked(text: string): string {
  return text.replace(NOT_CODE, (found) => {
    const filler = found[0] === '"' || found[0] === "'" ? '"' : ' ';
    return found.replace(/[^\n]+/g, (line) => filler.repeat(line.length));
  });
}

const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

/** The file and all that it may include, whatever the conditions. */
function gather(text: string, file: string, files?: SourceFiles): Source[] {
  const texts = new Map([[file, text]]);
  const sources: Source[] = [];
  for (const [includer, written] of texts) {
    const code = blanked(written);
    sources.push({ file: includer, code });
    for (const { 1: name, index } of written.matchAll(INCLUDE)) {
      const found =
        files &&
        /[#.]/.test(code[index]) &&
        texts.size < LIMITS.includes &&
        findInclude(name, includer, files);
      if (found && found[0] !== BUILTIN_FILE) texts.set(found[0], withLineFeeds(found[1]));
    }
  }
  return sources;
}

/** The dialect that a comment such as `; s1c33: gnu33` names. */
function chosenIn(text: string, file: string, problems?: Problems): Name | undefined {
  const match = CHOICE.exec(text);
  if (!match) return undefined;
  const name = match[1].toLowerCase();
  if (name === 'cc33' || name === 'gnu33' || name === 'llvm') return name;
  problems?.report(
    'warning',
    placeOf(file, text, match),
    `Unknown dialect '${match[1]}'. Use cc33, gnu33 or llvm.`,
  );
  return undefined;
}

/**
 * The dialect of a source: the one that its comment names, or the preferred one, or the one that it and its
 * includes show signs of. Where that leaves a choice that changes the meaning, there is a warning.
 */
export function detectDialect(
  source: string,
  file: string,
  { files, problems, preferred }: { files?: SourceFiles; problems?: Problems; preferred?: Name } = {},
): Name {
  const text = withLineFeeds(source);
  const chosen = chosenIn(text, file, problems) ?? preferred;
  if (chosen) return chosen;
  const sources = gather(text, file, files);
  const shows = (sign: RegExp): boolean => sources.some(({ code }) => sign.test(code));

  function assume(name: Name, doubts: readonly Doubt[]): Name {
    for (const { file, code } of sources) {
      for (const [pattern, difference] of doubts) {
        const match = pattern.exec(code);
        if (!match) continue;
        const message =
          `Nothing shows this file's dialect, and ${difference}. It is read as ${name.toUpperCase()}. ` +
          `To choose, add a comment such as '; s1c33: ${name}', or set the assembler's dialect.`;
        problems?.report('warning', placeOf(file, code, match), message);
        return name;
      }
    }
    return name;
  }

  const gnu33 = GNU33_SIGNS.filter(shows).length;
  const gas = gnu33 + GAS_SIGNS.filter(shows).length;
  if (gas === 0) {
    if (CC33_SIGNS.some(shows) || CC33_HINTS.some(shows)) return 'cc33';
    if (LLVM_SIGNS.some(shows)) return 'llvm';
    return assume('cc33', NOT_LLVM.some(shows) ? DOUBTS : [...DOUBTS, ALIGN]);
  }
  const cc33 = CC33_SIGNS.filter(shows).length;
  if (cc33 > 0 && cc33 + Number(CC33_HINTS.some(shows)) >= gas) return 'cc33';
  if (gnu33 > 0 || NOT_LLVM.some(shows)) return 'gnu33';
  return LLVM_SIGNS.some(shows) ? 'llvm' : assume('gnu33', [ALIGN]);
}
