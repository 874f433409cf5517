import { hex } from '../../emulator/isa/hex';
import { disassemble } from '../disassembler';
import { type Program, ROM_BASE, type Segment, segmentAt, segmentEnd } from '../program';
import { ProgramIndex } from '../program-index';

const VECTOR_TABLE_SIZE = 72 * 4;
/** The shortest run of 0x00 or 0xFF bytes that is listed as one row. */
const LONG_FILL = 64;

interface Item {
  readonly kind: 'instruction' | 'data' | 'fill';
  readonly size: number;
  readonly value?: number;
  readonly text: string;
  readonly comment?: string;
  /** Where a branch or a vector leads, or the symbol that a word points to. */
  readonly target?: number;
}

export interface Row extends Item {
  readonly address: number;
  readonly labels: readonly string[];
}

export interface ListedSegment {
  readonly segment: Segment;
  /** At the addresses where the segment runs. */
  readonly rows: () => Iterable<Row>;
}

function viewOf({ bytes }: Segment): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The table at the start of a ROM lasts while its words point into the program, and ends at the first handler. */
function vectorTableEnd(program: Program, rom: Segment): number {
  let limit = Math.min(segmentEnd(rom), ROM_BASE + VECTOR_TABLE_SIZE);
  let end = ROM_BASE;
  for (let address = ROM_BASE; address + 4 <= limit; address += 4) {
    const handler = viewOf(rom).getUint32(address - ROM_BASE, true);
    const unused = handler === 0 || handler === 0xffffffff;
    if (unused && address > ROM_BASE) continue;
    if (unused || handler % 2 !== 0 || !segmentAt(program.segments, handler)) break;
    if (handler > address) limit = Math.min(limit, handler);
    end = address + 4;
  }
  return end;
}

function formatRow({ address, size, value, text, comment }: Row): string {
  const raw = value === undefined ? '' : hex(value, 2 * size).slice(2);
  const body = comment === undefined ? text : `${text.padEnd(24)} ; ${comment}`;
  return `${hex(address).slice(2)}  ${raw.padEnd(8)}  ${body}`;
}

class SegmentLister {
  private readonly base: number;
  private readonly view: DataView;
  private readonly vectorsEnd: number;

  constructor(
    program: Program,
    readonly segment: Segment,
    private readonly index: ProgramIndex,
    private readonly labels: ReadonlyMap<number, readonly string[]>,
  ) {
    this.base = segment.runAddress ?? segment.address;
    this.view = viewOf(segment);
    this.vectorsEnd = this.base === ROM_BASE ? vectorTableEnd(program, segment) : 0;
  }

  readonly rows = (): Iterable<Row> => this.walk();

  private *walk(): Generator<Row> {
    const end = this.base + this.segment.bytes.length;
    for (let address = this.base; address < end;) {
      const item = this.itemAt(address);
      yield { address, labels: this.labels.get(address) ?? [], ...item };
      address += item.size;
    }
  }

  private readonly readWord = (address: number): number | undefined => {
    const offset = address - this.base;
    const inCode = address >= this.vectorsEnd && offset >= 0 && offset + 2 <= this.view.byteLength;
    return inCode ? this.view.getUint16(offset, true) : undefined;
  };

  /** How many bytes from the address, up to `most`, come before the next label or the segment's end. */
  private room(address: number, most: number): number {
    const limit = Math.min(most, this.base + this.view.byteLength - address);
    let size = 1;
    while (size < limit && !this.labels.has(address + size)) size++;
    return size;
  }

  private fillAt(address: number): Item | undefined {
    const { bytes } = this.segment;
    const offset = address - this.base;
    const byte = bytes[offset];
    if ((byte !== 0 && byte !== 0xff) || address % 2 !== 0) return undefined;
    let run = 1;
    while (bytes[offset + run] === byte && !this.labels.has(address + run)) run++;
    const size = run & ~1;
    return size < LONG_FILL
      ? undefined
      : { kind: 'fill', size, text: '...', comment: `${size} bytes of ${hex(byte, 2)}` };
  }

  private itemAt(address: number): Item {
    const offset = address - this.base;
    const isVector = address < this.vectorsEnd;
    const fill = isVector ? undefined : this.fillAt(address);
    if (fill) return fill;
    const room = this.room(address, 4);
    if (address % 2 !== 0 || room === 1) {
      const value = this.view.getUint8(offset);
      return { kind: 'data', size: 1, value, text: `.byte ${hex(value, 2)}` };
    }
    const isData = isVector || this.index.symbolAt(address)?.symbol.kind === 'data';
    if (isData && address % 4 === 0 && room === 4) {
      const value = this.view.getUint32(offset, true);
      const name = value === 0 ? undefined : this.index.nameOf(value);
      const target = isVector || name ? value : undefined;
      return {
        kind: 'data',
        size: 4,
        value,
        target,
        text: `.word ${hex(value)}`,
        comment: name && `<${name}>`,
      };
    }
    const value = this.view.getUint16(offset, true);
    const instruction = isData ? undefined : disassemble(address, this.readWord, this.index);
    return {
      kind: instruction ? 'instruction' : 'data',
      size: 2,
      target: instruction?.target,
      value,
      text: instruction?.text ?? `.half ${hex(value, 4)}`,
      comment: instruction?.comment,
    };
  }
}

/** Every segment at the address where it runs: labels, instructions, and as data what is known to be. */
export function listSegments(program: Program): ListedSegment[] {
  const index = new ProgramIndex(program);
  const labels = new Map<number, string[]>();
  for (const { name, address, kind } of program.symbols) {
    if (kind !== 'constant') labels.set(address, [...(labels.get(address) ?? []), name]);
  }
  return program.segments
    .filter(({ bytes }) => bytes.length > 0)
    .sort((a, b) => a.address - b.address)
    .map((segment) => new SegmentLister(program, segment, index, labels));
}

export function* listProgram(program: Program): Generator<string> {
  for (const [at, { segment, rows }] of listSegments(program).entries()) {
    const { address, runAddress = address, bytes } = segment;
    const stored = address === runAddress ? '' : `, stored at ${hex(address)}`;
    if (at > 0) yield '';
    yield `; ${hex(runAddress)} to ${hex(runAddress + bytes.length - 1)}${stored}`;
    for (const row of rows()) {
      for (const name of row.labels) yield `${name}:`;
      yield formatRow(row);
    }
  }
}
