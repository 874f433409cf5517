import { distance } from 'fastest-levenshtein';
import type { Token } from '../assembler/lexer';
import { type Span, spanning } from '../assembler/problems';
import { formsOf, mnemonicsOf } from './instructions';
import { keywordOf, type SourceIndex, statementOf } from './source-index';
import type { Place, Workspace } from './workspace';

export interface QuickFix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

const MOST_SUGGESTIONS = 3;

function change(span: Span, text: string): QuickFix {
  return { title: `Change to ${text.replace(/\s+/g, ' ')}`, span, text };
}

function inCaseOf(model: Token, keyword: string): string {
  return model.text === model.text.toUpperCase() ? keyword.toUpperCase() : keyword;
}

function nearMisses(typed: string, known: Iterable<string>): string[] {
  const given = typed.toLowerCase();
  return [...new Set(known)]
    .map((name) => ({ name, edits: name.startsWith(`${given}.`) ? 1 : distance(given, name.toLowerCase()) }))
    .filter(
      ({ name, edits }) => name !== typed && edits <= Math.max(given.length > 3 ? 2 : 1, given.length / 3),
    )
    .sort((a, b) => a.edits - b.edits)
    .slice(0, 2 * MOST_SUGGESTIONS)
    .map(({ name }) => name);
}

function textOf({ lines }: SourceIndex, { line, column, length }: Span): string {
  return lines[line - 1].slice(column - 1, column - 1 + length);
}

function widen(index: SourceIndex, statement: readonly Token[], message: string): QuickFix[] {
  const [head, first] = statement;
  const mnemonic = keywordOf(head);
  const extended = index.dialect.extendedMnemonic(mnemonic);
  if (!extended || !message.includes(extended)) return [];
  // Extended instructions count bytes, where plain stack offsets and branch distances count larger units.
  const isRawBranch = formsOf(mnemonic)[0]?.ext === 'branch' && message.includes('does not fit');
  if (isRawBranch || statement.some((token) => keywordOf(token) === '%sp')) return [];
  const name = inCaseOf(head, extended);
  const fixes = [change(head, name)];
  if (first?.kind === 'register') {
    const span = spanning(head, first);
    const text = `${name}${textOf(index, span).slice(head.length)}, ${first.text}`;
    fixes.push({ ...change(head, name), span, text });
  }
  return fixes;
}

function negate(index: SourceIndex, statement: readonly Token[]): QuickFix[] {
  const [head, , , minus, amount] = statement;
  const opposite = { add: 'sub', sub: 'add' }[keywordOf(head)];
  if (!opposite || statement.length !== 5 || minus.text !== '-') return [];
  const between = index.lines[head.line - 1].slice(head.column + head.length - 1, minus.column - 1);
  return [change(spanning(head, amount), `${inCaseOf(head, opposite)}${between}${amount.text}`)];
}

function dropDelay(index: SourceIndex, line: number): QuickFix[] {
  for (let at = line; at > 0; at--) {
    const head = statementOf(index.tokensOn(at)).at(0);
    if (!head) continue;
    if (!keywordOf(head).endsWith('.d')) return [];
    const text = head.text.slice(0, -2);
    return [{ title: `Change ${head.text} to ${text}, which has no delay slot`, span: head, text }];
  }
  return [];
}

function respell(workspace: Workspace, index: SourceIndex, token: Token, message: string): QuickFix[] {
  const visible = workspace.visibleFrom(index.file);
  if (message.includes('needs a percent sign')) return [change(token, `%${token.text}`)];
  let known: string[] = [];
  if (message.startsWith('Unknown directive')) known = [...index.dialect.directives.keys()];
  else if (message.startsWith('Unknown instruction')) {
    const macros = [...visible].filter(([, { kind }]) => kind === 'macro').map(([name]) => name);
    known = [...mnemonicsOf(index.dialect), ...macros];
  } else if (message.startsWith('Undefined symbol')) {
    known = [...visible.keys(), ...workspace.analysis(index.file).constants().keys()];
  }
  const fixes = nearMisses(token.text, known).map((name) => change(token, name));
  return message.includes('needs a colon') ? [change(token, `${token.text}:`), ...fixes] : fixes;
}

/** Whether the line assembles after the fix, or at least gets further than the fixed word. */
function helps(
  workspace: Workspace,
  index: SourceIndex,
  { span, text }: QuickFix,
  isSymbol: boolean,
): boolean {
  const { file, line, column, length } = span;
  const old = index.lines[line - 1];
  const lines = index.lines.with(line - 1, old.slice(0, column - 1) + text + old.slice(column - 1 + length));
  return !workspace
    .diagnostics(file, workspace.analysisWith(file, lines.join('\n')))
    .filter((left) => left.severity === 'error' && left.file === file && left.line === line)
    .some((left) => !isSymbol || (left.column === column && left.message.startsWith('Undefined')));
}

/** The fixes for the diagnostic that begins at a place, best first. */
export function quickFixes(workspace: Workspace, place: Place, message: string): QuickFix[] {
  const { file, line, column } = place;
  const index = workspace.index(file);
  const statement = statementOf(index?.tokensOn(line) ?? []);
  if (!index || statement.length === 0) return [];
  if (message.includes('can skip its delay slot')) return dropDelay(index, line);
  if (message.includes('delay slot')) return dropDelay(index, line - 1);
  if (message.startsWith('This ext has no effect') && keywordOf(statement[0]) === 'ext') {
    return [{ title: 'Remove the ext', span: spanning(statement[0], statement.at(-1)!), text: '' }];
  }
  const token = statement.find((candidate) => candidate.column === column);
  const candidates = [
    ...(/^-\d+ does not fit/.test(message) ? negate(index, statement) : []),
    ...widen(index, statement, message),
    ...(token ? respell(workspace, index, token, message) : []),
  ];
  const isSymbol = message.startsWith('Undefined symbol') && !message.includes('percent sign');
  return candidates.filter((fix) => helps(workspace, index, fix, isSymbol)).slice(0, MOST_SUGGESTIONS);
}
