// What S-records and Intel HEX share: lines of hexadecimal bytes, each with a count and a checksum.
import { hex } from '../../emulator/isa/hex';
import { InputError } from '../diagnostics';
import { type Segment, segmentEnd } from '../program';

const BYTES_PER_RECORD = 16;
const MAX_RECORDS = 500_000;
const TOO_MANY = `an S-record or Intel HEX file may have ${MAX_RECORDS} data records at most`;

/** One line of a record file, which can say what is wrong with it. */
export class RecordLine {
  readonly text: string;

  constructor(
    private readonly path: string,
    private readonly source: string,
    readonly number: number,
  ) {
    this.text = source.trim();
  }

  error(message: string, offset = 0): InputError {
    return InputError.at(this.path, message, this.number, this.source.indexOf(this.text) + offset + 1);
  }

  /**
   * The bytes between the count, which follows `prefix` characters, and the checksum. The count leaves
   * out `uncounted` of the line's bytes, and all of them add up to `sum`.
   */
  body(prefix: number, uncounted: number, sum: number): Buffer {
    const digits = this.text.slice(prefix);
    const stray = digits.search(/[^0-9a-f]/i);
    if (stray >= 0)
      throw this.error(`${JSON.stringify(digits[stray])} is not a hexadecimal digit`, prefix + stray);
    const bytes = Buffer.from(digits, 'hex');
    const expected = 2 * ((bytes.at(0) ?? 0) + uncounted);
    if (digits.length !== expected) {
      throw this.error(`the record has ${digits.length} digits, but its count calls for ${expected}`, prefix);
    }
    const stated = bytes[bytes.length - 1];
    const computed = checksum(bytes.subarray(0, -1), sum);
    if (stated !== computed) {
      const message = `the checksum is ${hex(stated, 2)}, but the record's bytes give ${hex(computed, 2)}`;
      throw this.error(message, this.text.length - 2);
    }
    return bytes.subarray(1, -1);
  }
}

function checksum(bytes: Iterable<number>, sum: number): number {
  for (const byte of bytes) sum -= byte;
  return sum & 0xff;
}

/** The lines that are neither blank nor comments. */
export function* recordLines(path: string, text: string): Generator<RecordLine> {
  let number = 0;
  for (const [, source] of text.matchAll(/([^\r\n]*)(?:\r\n?|\n|$)/g)) {
    const line = new RecordLine(path, source, ++number);
    if (!/^($|[;#]|\/\/)/.test(line.text)) yield line;
  }
}

export interface DataRecord extends Segment {
  readonly line: RecordLine;
}

export function addRecord(records: DataRecord[], record: DataRecord): void {
  if (records.push(record) > MAX_RECORDS) throw record.line.error(TOO_MANY);
}

/** Refuses to write a file that could not be read back. */
export function checkRecordCount(path: string, segments: readonly Segment[]): void {
  let count = 0;
  for (const { address, bytes } of segments)
    count += Math.ceil(((address % BYTES_PER_RECORD) + bytes.length) / BYTES_PER_RECORD);
  if (count > MAX_RECORDS) throw InputError.at(path, `not written: ${TOO_MANY}; write .elf instead`);
}

/** Joins records, in any order, into segments. They may overlap only where they agree. */
export function joinRecords(records: readonly DataRecord[]): Segment[] {
  const runs: { address: number; end: number; records: DataRecord[] }[] = [];
  for (const record of records
    .filter(({ bytes }) => bytes.length > 0)
    .sort((a, b) => a.address - b.address)) {
    const run = runs.at(-1);
    if (run && record.address <= run.end) {
      run.records.push(record);
      run.end = Math.max(run.end, segmentEnd(record));
    } else {
      runs.push({ address: record.address, end: segmentEnd(record), records: [record] });
    }
  }
  return runs.map((run) => {
    const joined = new Uint8Array(run.end - run.address);
    let filled = 0;
    for (const { address, bytes, line } of run.records) {
      const start = address - run.address;
      const clash = bytes.findIndex((byte, at) => start + at < filled && joined[start + at] !== byte);
      if (clash >= 0) throw line.error(`another record puts a different byte at ${hex(address + clash)}`);
      joined.set(bytes, start);
      filled = Math.max(filled, start + bytes.length);
    }
    return { address: run.address, bytes: joined };
  });
}

/** Cuts segments into a record's worth each, aligned so that none crosses a 64 KB boundary. */
export function* splitIntoRecords(segments: readonly Segment[]): Generator<Segment> {
  for (const { address, bytes } of segments) {
    for (let start = 0; start < bytes.length;) {
      const end = start + BYTES_PER_RECORD - ((address + start) % BYTES_PER_RECORD);
      yield { address: address + start, bytes: bytes.subarray(start, end) };
      start = end;
    }
  }
}

/** A line of bytes, ended by the checksum that makes them add up to `sum`. */
export function formatRecord(prefix: string, bytes: readonly number[], sum: number): string {
  const digits = Buffer.from([...bytes, checksum(bytes, sum)]).toString('hex');
  return `${prefix}${digits.toUpperCase()}\r\n`;
}

export function bigEndian(value: number, size: number): number[] {
  return Array.from({ length: size }, (_, at) => (value >>> (8 * (size - 1 - at))) & 0xff);
}
