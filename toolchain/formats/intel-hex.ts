import type { Program } from '../program';
import {
  addRecord,
  bigEndian,
  type DataRecord,
  formatRecord,
  joinRecords,
  type RecordLine,
  recordLines,
  splitIntoRecords,
} from './records';

const RECORD_SUM = 0;
const TYPE = { data: 0, end: 1, segmentBase: 2, segmentEntry: 3, linearBase: 4, linearEntry: 5 } as const;
/** By record type. */
const DATA_SIZES = [undefined, 0, 2, 4, 2, 4];

export function readIntelHex(path: string, text: string): Program {
  const records: DataRecord[] = [];
  let entry: number | undefined;
  let base = 0;
  let ended = false;
  let last: RecordLine | undefined;
  for (const line of recordLines(path, text)) {
    last = line;
    if (!line.text.startsWith(':')) throw line.error('not an Intel HEX record: a line begins with a colon');
    const body = line.body(1, 5, RECORD_SUM);
    const type = body[2];
    const bytes = body.subarray(3);
    if (type >= DATA_SIZES.length) throw line.error(`unknown record type ${type}`, 7);
    if (bytes.length !== (DATA_SIZES[type] ?? bytes.length)) {
      throw line.error(`a record of type ${type} holds ${DATA_SIZES[type]} bytes, not ${bytes.length}`, 1);
    }
    ended = type === TYPE.end;
    if (type === TYPE.data) addRecord(records, { address: base + body.readUInt16BE(0), bytes, line });
    else if (type === TYPE.segmentBase) base = bytes.readUInt16BE(0) * 0x10;
    else if (type === TYPE.linearBase) base = bytes.readUInt16BE(0) * 0x10000;
    else if (type === TYPE.segmentEntry) entry = bytes.readUInt16BE(0) * 0x10 + bytes.readUInt16BE(2);
    else if (type === TYPE.linearEntry) entry = bytes.readUInt32BE(0);
    // Another file may be appended, and starts afresh.
    else base = 0;
  }
  if (last && !ended) throw last.error('the file is cut short: no end record (:00000001FF) follows');
  return { segments: joinRecords(records), entry, symbols: [], lines: [] };
}

function record(type: number, data: readonly number[], offset = 0): string {
  return formatRecord(':', [data.length, ...bigEndian(offset, 2), type, ...data], RECORD_SUM);
}

export function writeIntelHex({ segments, entry }: Program): string {
  let text = '';
  let page = 0;
  for (const { address, bytes } of splitIntoRecords(segments)) {
    if (address >>> 16 !== page) {
      page = address >>> 16;
      text += record(TYPE.linearBase, bigEndian(page, 2));
    }
    text += record(TYPE.data, [...bytes], address);
  }
  if (entry !== undefined) text += record(TYPE.linearEntry, bigEndian(entry, 4));
  return text + record(TYPE.end, []);
}
