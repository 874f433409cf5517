// A program as CC33 source that assembles to the same bytes.
import { decode } from '../../emulator/isa/decode';
import { hex } from '../../emulator/isa/hex';
import { type ListedSegment, listSegments, type Row } from './disassembly';
import type { Program } from '../program';

const FILL_BYTES_PER_LINE = 16;

function generatedName(address: number): string {
  return `L_${hex(address).slice(2)}`;
}

/** Code that start-up copies is written where it is stored, so no label there could have its address. */
function runsInPlace({ segment }: ListedSegment): boolean {
  return (segment.runAddress ?? segment.address) === segment.address;
}

/** Every symbol under a name that is valid and its own, and a name for each other place that is referred to. */
function chooseLabels(segments: readonly ListedSegment[]): Map<number, string[]> {
  const rows = segments.filter(runsInPlace).flatMap(({ rows }) => [...rows()]);
  const targets = new Set(rows.map(({ target }) => target));
  const labels = new Map<number, string[]>();
  const uses = new Map<string, number>();
  const unique = (name: string): string => {
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    return count === 1 ? name : unique(`${name}_${count}`);
  };
  for (const { address, labels: symbols } of rows) {
    const names = symbols.map((name) => name.replace(/\W/g, '_').replace(/^(?=\d|$)/, '_'));
    if (names.length === 0 && targets.has(address)) names.push(generatedName(address));
    if (names.length > 0) labels.set(address, names.map(unique));
  }
  return labels;
}

function isExt(row: Row | undefined): boolean {
  return row?.kind === 'instruction' && decode(row.value!)?.operation === 'ext';
}

/** New texts for a branch and its prefixes, if the label's masks give exactly their bits. */
function labelledBranch(rows: readonly Row[], at: number, label: string): string[] {
  const { address, target, text } = rows[at];
  const distance = (target! - address) | 0;
  const branch = `${text.split(' ')[0]} ${label}`;
  const gives = (row: Row | undefined, field: number): boolean => (row!.value! & 0x1fff) === field;
  if (!isExt(rows[at - 1])) return distance >= -0x100 && distance < 0x100 ? [branch] : [];
  if (!gives(rows[at - 1], (distance >> 9) & 0x1fff)) return [];
  const near = [`ext ${label}@rm`, `${branch}@rl`];
  if (!isExt(rows[at - 2])) return near;
  return gives(rows[at - 2], (distance >>> 22) << 3) ? [`ext ${label}@rh`, ...near] : [];
}

function textsOf(rows: readonly Row[], labels: ReadonlyMap<number, readonly string[]>): string[] {
  const texts = rows.map(({ text }) => text);
  rows.forEach(({ kind, target }, at) => {
    const label = target === undefined ? undefined : labels.get(target)?.[0];
    if (label === undefined) return;
    const labelled = kind === 'instruction' ? labelledBranch(rows, at, label) : [`.word ${label}`];
    texts.splice(at + 1 - labelled.length, labelled.length, ...labelled);
  });
  return texts;
}

function* fillLines(size: number, byte: number): Generator<string> {
  if (byte === 0) yield `\t.space ${size}`;
  for (let left = size; byte !== 0 && left > 0; left -= FILL_BYTES_PER_LINE) {
    const bytes = Array<string>(Math.min(left, FILL_BYTES_PER_LINE)).fill(hex(byte, 2));
    yield `\t.byte ${bytes.join(',')}`;
  }
}

/** A symbol's name may hold anything, and must not end the comment's line. */
function comment(text: string): string {
  return `; ${text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, '?')}`;
}

function* segmentSource(listed: ListedSegment, labels: ReadonlyMap<number, string[]>): Generator<string> {
  const { address: start, runAddress = start, bytes } = listed.segment;
  const inPlace = runsInPlace(listed);
  const rows = [...listed.rows()];
  const texts = textsOf(rows, inPlace ? labels : new Map());
  yield '';
  if (!inPlace) yield comment(`Runs at ${hex(runAddress)}.`);
  yield `\t.org ${hex(start)}`;
  // Instructions and wider data would align themselves.
  const aligned = (start - runAddress) % 4 === 0;
  for (const [at, row] of rows.entries()) {
    const offset = row.address - runAddress;
    if (inPlace) yield* (labels.get(row.address) ?? []).map((name) => `${name}:`);
    else yield* row.labels.map((name) => comment(`${name}:`));
    const note = comment(`${hex(row.address).slice(2)}  ${row.comment ?? ''}`).trimEnd();
    const asBytes = (): string => [...bytes.subarray(offset, offset + row.size)].join(',');
    if (row.kind === 'fill') yield* fillLines(row.size, bytes[offset]);
    else yield `\t${(aligned ? texts[at] : `.byte ${asBytes()}`).padEnd(31)} ${note}`;
  }
}

export function* listSource(program: Program): Generator<string> {
  const segments = listSegments(program);
  const labels = chooseLabels(segments);
  yield '\t.abs';
  yield '\t.code';
  for (const segment of segments) yield* segmentSource(segment, labels);
}
