import { SPECIAL_REGISTERS } from '../../emulator/isa/form';
import { hex } from '../../emulator/isa/hex';
import { FORMS, formsOf, mnemonicsOf } from './instructions';
import { type NameKind, type SourceIndex, statementOf } from './source-index';
import type { Place, Workspace } from './workspace';

export interface Completion {
  readonly label: string;
  readonly kind: NameKind | 'instruction' | 'directive' | 'register' | 'mask';
  readonly detail?: string;
}

const REGISTERS = [...Array.from({ length: 16 }, (_, number) => `r${number}`), ...SPECIAL_REGISTERS].map(
  (name): Completion => ({ label: `%${name}`, kind: 'register' }),
);
const CONDITIONS = ['#include', '#define', '#ifdef', '#ifndef', '#else', '#endif'];
const REPEATS = ['.macro', '.endm', '.rept', '.irp', '.irpc', '.endr'];
const GAS_LINES = [
  '#if',
  '#elif',
  '#undef',
  '.include',
  '.if',
  '.ifdef',
  '.ifndef',
  '.else',
  '.endif',
  ...REPEATS,
];
const PP33_LINES = ['#defnum', '#macro', '#endm'];

function keywords({ dialect }: SourceIndex): Completion[] {
  const instructions = mnemonicsOf(dialect).map((label): Completion => {
    const summary = formsOf(label).at(0)?.summary;
    const forms = FORMS.get(label)?.map(({ syntax }) => syntax);
    const detail =
      forms && forms.length > 1
        ? forms.join('; ')
        : forms
          ? `${forms[0]}: ${summary}`
          : 'Extended instruction';
    return { label, kind: 'instruction', detail };
  });
  const preprocessed = [...CONDITIONS, ...(dialect.name === 'cc33' ? PP33_LINES : GAS_LINES)];
  const directives = [...new Set([...dialect.directives.keys(), ...preprocessed])];
  return [...instructions, ...directives.map((label): Completion => ({ label, kind: 'directive' }))];
}

function names(workspace: Workspace, file: string): Completion[] {
  const found = new Map<string, Completion>();
  for (const [label, value] of workspace.analysis(file).constants()) {
    found.set(label, { label, kind: 'constant', detail: hex(value, 1) });
  }
  for (const [label, { kind }] of workspace.visibleFrom(file))
    found.set(label, { ...found.get(label), label, kind });
  return [...found.values()];
}

/** The items replace the text from `column` to the place. */
export function complete(workspace: Workspace, place: Place): { column: number; items: Completion[] } {
  const { file, line } = place;
  const index = workspace.index(file);
  const before = index?.lines[line - 1]?.slice(0, place.column - 1) ?? '';
  const word = /[%#@]?[\w.$]*$/.exec(before.slice(-200))![0];
  const column = place.column - word.length;
  if (!index) return { column, items: [] };
  const tokens = index.tokensOn(line);
  const earlier = tokens.filter((token) => token.column + token.length <= column);
  const last = earlier.at(-1);
  const skipped = before.slice(last ? last.column + last.length - 1 : 0, column - 1);
  const inText = word ? !tokens.some((token) => token.column === column) : skipped.trim() !== '';
  if (inText || /^\d/.test(word)) return { column, items: [] };
  if (word.startsWith('%')) return { column, items: REGISTERS };
  if (word.startsWith('@')) {
    return {
      column,
      items: [...index.dialect.syntax.masks.keys()].map((label) => ({ label, kind: 'mask' })),
    };
  }
  const visible = names(workspace, file);
  const items =
    statementOf(earlier).length === 0
      ? [...keywords(index), ...visible.filter(({ kind }) => kind === 'macro')]
      : [...REGISTERS, ...visible.filter(({ kind }) => kind !== 'macro')];
  return { column, items };
}
