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

const RECORD_SUM = 0xff;
/** By record type; there is no S4. */
const ADDRESS_SIZES = [2, 2, 3, 4, undefined, 2, 3, 4, 3, 2];

export function readSRecords(path: string, text: string): Program {
  const records: DataRecord[] = [];
  let entry: number | undefined;
  let recordsInBlock = 0;
  let last: RecordLine | undefined;
  for (const line of recordLines(path, text)) {
    last = line;
    const type = Number(/^S(\d)/i.exec(line.text)?.[1]);
    const addressSize = ADDRESS_SIZES[type];
    if (!addressSize) throw line.error('not an S-record: a line begins with S0 to S3 or S5 to S9');
    const body = line.body(2, 1, RECORD_SUM);
    if (body.length < addressSize)
      throw line.error(`the record is too short for its ${addressSize}-byte address`);
    const address = body.readUIntBE(0, addressSize);
    if (type >= 7) {
      // Tools that know no entry point write 0.
      if (address !== 0) entry = address;
      recordsInBlock = 0;
    } else if (type >= 5) {
      if (address !== recordsInBlock) {
        throw line.error(
          `the file should have ${address} data records up to here, but has ${recordsInBlock}`,
        );
      }
    } else if (type >= 1) {
      addRecord(records, { address, bytes: body.subarray(addressSize), line });
      recordsInBlock++;
    }
  }
  if (last && !/^S[5-9]/i.test(last.text))
    throw last.error('the file is cut short: no end record (S7 to S9) follows');
  return { segments: joinRecords(records), entry, symbols: [], lines: [] };
}

function record(type: number, address: number, data: Iterable<number> = []): string {
  const body = [...bigEndian(address, ADDRESS_SIZES[type]!), ...data];
  return formatRecord(`S${type}`, [body.length + 1, ...body], RECORD_SUM);
}

export function writeSRecords({ segments, entry = 0 }: Program): string {
  const data = Array.from(splitIntoRecords(segments), ({ address, bytes }) => record(3, address, bytes));
  return record(0, 0) + data.join('') + record(7, entry);
}
