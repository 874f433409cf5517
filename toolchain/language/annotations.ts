// What is shown beside the source: costs, and the values to ask a stopped debugger for.
import type { Token } from '../assembler/lexer';
import { clocksText, counted } from './instructions';
import type { Place, Workspace } from './workspace';

/** How far above the stop registers are shown. */
const LINES_WITH_VALUES = 12;
const REGISTER = /^%(r(\d|1[0-5])|sp|psr|a[lh]r)$/i;

export function costHints(
  workspace: Workspace,
  file: string,
  firstLine: number,
  lastLine: number,
): { line: number; text: string }[] {
  const analysis = workspace.analysis(file);
  const hints = [];
  for (let line = firstLine; line <= lastLine; line++) {
    const words = analysis.codeOn(file, line)?.words;
    if (words) hints.push({ line, text: `${counted(2 * words.length, 'byte')}, ${clocksText(words)}` });
  }
  return hints;
}

/** Each register's last mention up to the stop, since on an earlier line its present value would mislead. */
export function registersNear(workspace: Workspace, file: string, stoppedLine: number): Token[] {
  const index = workspace.index(file);
  const latest = new Map<string, Token>();
  for (let line = stoppedLine - LINES_WITH_VALUES; line <= stoppedLine; line++) {
    const tokens = index?.tokensOn(line) ?? [];
    for (const token of tokens) if (REGISTER.test(token.text)) latest.set(token.text.toLowerCase(), token);
  }
  return [...latest.values()];
}

/** The register or symbol at a place, as the debugger's expressions spell it. */
export function evaluatableAt(
  workspace: Workspace,
  place: Place,
): { token: Token; expression: string } | undefined {
  const token = workspace.index(place.file)?.tokenAt(place.line, place.column);
  if (!token) return undefined;
  if (REGISTER.test(token.text)) return { token, expression: token.text.toLowerCase() };
  const isMacro = workspace.declarationsOf(place.file, token.text).some(({ kind }) => kind === 'macro');
  return workspace.nameAt(place) && !isMacro ? { token, expression: token.text } : undefined;
}
