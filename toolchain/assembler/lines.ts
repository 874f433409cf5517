import type { LineRange } from '../program';
import type { Statement } from './emitter';
import type { Definition, Fragment, Section } from './module';

const NEVER_FALLS_THROUGH = /^(jp|ret|reti|retd)(\.d)?$/;

function addRange(lines: LineRange[], { address, size, span, fragment }: Statement): void {
  const end = address + size;
  const { compiledFrom } = fragment;
  const { file, line } = compiledFrom ?? span;
  const { expandedAt } = span;
  const last = lines.at(-1);
  if (compiledFrom && last?.end === address && last.file === file && last.line === line) {
    lines[lines.length - 1] = { ...last, end };
  } else if (expandedAt && !compiledFrom) lines.push({ address, end, file, line, expandedAt });
  else lines.push({ address, end, file, line });
}

/** The lines of instructions, and of data in a code section that execution can run or branch into. */
export function listLines(statements: readonly Statement[], targets: Iterable<Definition>): LineRange[] {
  const entered = new Set<Fragment>();
  for (const target of targets) if (target.kind === 'label') entered.add(target.fragment);
  const lines: LineRange[] = [];
  let section: Section | undefined;
  let reachable = false;
  let slotIsLast = false;
  for (const statement of statements) {
    const { fragment, form, size } = statement;
    if (statement.section !== section) [section, reachable, slotIsLast] = [statement.section, false, false];
    reachable ||= entered.has(fragment);
    if (size === 0) continue;
    const isInstruction = fragment.content.kind === 'instruction';
    if (isInstruction || (reachable && section.kind === 'code')) addRange(lines, statement);
    const leaves = form !== undefined && NEVER_FALLS_THROUGH.test(form.mnemonic);
    reachable = (isInstruction || reachable) && !slotIsLast && (!leaves || form.delayed);
    slotIsLast = leaves && form.delayed;
  }
  return lines;
}
