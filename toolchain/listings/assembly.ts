// The listing and the map of an assembly.
import { hex } from '../../emulator/isa/hex';
import type { Assembly, Statement } from '../assembler/assemble';
import type { NamedSection } from '../formats/elf-writer';
import type { ProgramSymbol } from '../program';

const BYTES_PER_ROW = 8;
/** Longer data is cut short. */
const ROWS_PER_STATEMENT = 8;
const CODE_WIDTH = 10 + 3 * BYTES_PER_ROW;

function digits(value: number, count = 8): string {
  return hex(value, count).slice(2);
}

function codeRows({ address, bytes }: Statement): string[] {
  const rows: string[] = [];
  for (let at = 0; at === 0 || at < bytes.length; at += BYTES_PER_ROW) {
    if (rows.length === ROWS_PER_STATEMENT) return [...rows, '...'];
    const part = Array.from(bytes.slice(at, at + BYTES_PER_ROW), (byte) => digits(byte, 2));
    rows.push(`${digits(address + at)}  ${part.join(' ')}`);
  }
  return rows;
}

/** A label shows its address only where nothing else on its line does. */
function rowsOfLine(statements: readonly Statement[] = []): string[] {
  const sized = statements.filter(({ size }) => size > 0);
  return (sized.length > 0 ? sized : statements.slice(-1)).flatMap(codeRows);
}

/** Each file that gave a statement, line by line. What a macro gives stands at its call. */
export function assemblyListing({ statements }: Assembly, readText: (file: string) => string): string {
  const files = new Map<string, Statement[][]>();
  for (const statement of statements) {
    const { file, line } = statement.span.expandedAt?.at(-1) ?? statement.span;
    if (!files.has(file)) files.set(file, []);
    (files.get(file)![line] ??= []).push(statement);
  }
  const pages = [...files].map(([file, byLine]) => {
    const lines = readText(file)
      .replace(/(\r\n?|\n)$/, '')
      .split(/\r\n?|\n/);
    const rows = lines.flatMap((text, at) => {
      const [first = '', ...more] = rowsOfLine(byLine[at + 1]);
      return [`${first.padEnd(CODE_WIDTH)}${String(at + 1).padStart(6)}  ${text}`, ...more];
    });
    return [`; ${file}`, ...rows].map((row) => `${row.trimEnd()}\n`).join('');
  });
  return pages.join('\n');
}

function table(titles: readonly string[], rows: readonly (readonly string[])[]): string {
  const all = [titles, ...rows];
  const widths = titles.map((_, column) => all.reduce((most, row) => Math.max(most, row[column].length), 0));
  const format = (row: readonly string[]): string =>
    row.map((cell, at) => cell.padEnd(widths[at])).join('  ');
  return all.map((row) => `${format(row).trimEnd()}\n`).join('');
}

function byAddress(a: { readonly address: number }, b: { readonly address: number }): number {
  return a.address - b.address;
}

interface PlacedSection extends NamedSection {
  readonly loadAddress: number;
  readonly file: string;
}

/** The sections that take memory, by address. */
export function placedSections({ modules }: Assembly): PlacedSection[] {
  return modules
    .flatMap(({ sections, file }) =>
      sections.flatMap(({ name, kind, address, loadAddress = address, size }) =>
        size === 0 ? [] : { name, kind, address, loadAddress, size, file },
      ),
    )
    .sort(byAddress);
}

export function assemblyMap(assembly: Assembly): string {
  const symbols = assembly.program?.symbols.toSorted(byAddress) ?? [];
  const isConstant = ({ kind }: ProgramSymbol): boolean => kind === 'constant';
  const scope = ({ global }: ProgramSymbol): string => (global ? 'global' : 'local');
  return [
    table(
      ['Address', 'Size', 'Stored', 'Section', 'File'],
      placedSections(assembly).map((it) => [
        digits(it.address),
        digits(it.size),
        it.kind === 'bss' ? '-' : digits(it.loadAddress),
        it.name,
        it.file,
      ]),
    ),
    table(
      ['Address', 'Size', 'Kind', 'Scope', 'Symbol'],
      symbols
        .filter((it) => !isConstant(it))
        .map((it) => [digits(it.address), digits(it.size), it.kind, scope(it), it.name]),
    ),
    table(
      ['Value', 'Scope', 'Constant'],
      symbols.filter(isConstant).map((it) => [digits(it.address), scope(it), it.name]),
    ),
  ].join('\n');
}
