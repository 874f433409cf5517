// The 12-byte records of `.stab`, read in place.
import { decodeName } from '../../formats/elf-file';
import { DamagedDebugData } from '../model';

export const STAB = {
  header: 0,
  global: 0x20,
  function: 0x24,
  data: 0x26,
  bss: 0x28,
  constantData: 0x2c,
  register: 0x40,
  line: 0x44,
  source: 0x64,
  local: 0x80,
  beginInclude: 0x82,
  subSource: 0x84,
  parameter: 0xa0,
  beginBlock: 0xc0,
  reusedInclude: 0xc2,
  endBlock: 0xe0,
} as const;

const RECORD_SIZE = 12;

export class StabRecords {
  readonly count: number;
  private readonly view: DataView;
  private readonly stringOffsets: Uint32Array;

  constructor(
    table: Uint8Array,
    private readonly strings: Uint8Array,
  ) {
    if (table.length % RECORD_SIZE !== 0) throw new DamagedDebugData('.stab ends in the middle of a record');
    this.count = table.length / RECORD_SIZE;
    this.view = new DataView(table.buffer, table.byteOffset, table.length);
    this.stringOffsets = new Uint32Array(this.count);
    const stringsEnd = strings.lastIndexOf(0);
    let base = 0;
    let nextBase = 0;
    for (let row = 0; row < this.count; row++) {
      if (this.kind(row) === STAB.header) {
        base = nextBase;
        nextBase += this.value(row);
      }
      const offset = this.view.getUint32(row * RECORD_SIZE, true);
      if (base + offset > stringsEnd) {
        throw new DamagedDebugData(`the text of .stab record ${row} lies outside .stabstr`);
      }
      // Offset 0 is not the empty text: GNU33's linker puts the first file's name there.
      this.stringOffsets[row] = base + offset;
    }
  }

  kind(row: number): number {
    return this.view.getUint8(row * RECORD_SIZE + 4);
  }

  line(row: number): number {
    return this.view.getUint16(row * RECORD_SIZE + 6, true);
  }

  value(row: number): number {
    return this.view.getUint32(row * RECORD_SIZE + 8, true);
  }

  text(row: number): string {
    const start = this.stringOffsets[row];
    return decodeName(this.strings.subarray(start, this.strings.indexOf(0, start)));
  }
}
