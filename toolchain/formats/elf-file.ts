// The ELF32 container: its headers and tables, each checked against the file's length.
import { isAscii } from 'node:buffer';
import { hex } from '../../emulator/isa/hex';
import { InputError } from '../diagnostics';
import { decodeText } from '../text';

export const ELF_MAGIC = [0x7f, 0x45, 0x4c, 0x46];
export const ENTRY_SIZE = { header: 52, segment: 32, section: 40, symbol: 16 } as const;
export const ET_EXEC = 2;
export const EM_SE_C33 = 107;
export const PT_LOAD = 1;
export const SHT = { progbits: 1, symtab: 2, strtab: 3, nobits: 8 } as const;
export const SHF = { write: 1, alloc: 2, execute: 4 } as const;
export const STT = { none: 0, object: 1, function: 2 } as const;
export const SHN_ABS = 0xfff1;

/** Those that a user is likely to pick by mistake. */
const OTHER_MACHINES: Readonly<Record<number, string | undefined>> = {
  2: 'SPARC',
  3: 'x86',
  4: '68000',
  8: 'MIPS',
  20: 'PowerPC',
  21: 'PowerPC 64',
  40: 'ARM',
  42: 'SuperH',
  46: 'H8/300',
  62: 'x86-64',
  83: 'AVR',
  87: 'V850',
  94: 'Xtensa',
  105: 'MSP430',
  139: 'Epson S1C17',
  173: 'Renesas RX',
  183: 'AArch64',
  243: 'RISC-V',
};

export interface ElfSegment {
  readonly type: number;
  readonly offset: number;
  readonly runAddress: number;
  readonly loadAddress: number;
  readonly fileSize: number;
  readonly memorySize: number;
  readonly alignment: number;
}

export interface ElfSection {
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly address: number;
  readonly offset: number;
  readonly size: number;
  readonly link: number;
}

export interface ElfSymbol {
  readonly name: string;
  readonly value: number;
  readonly size: number;
  readonly type: number;
  readonly global: boolean;
  readonly sectionIndex: number;
}

export function isElf(bytes: Uint8Array): boolean {
  return ELF_MAGIC.every((byte, at) => bytes[at] === byte);
}

/** A name in a string table. Nearly all are ASCII, which needs no decoder. */
export function decodeName(bytes: Uint8Array): string {
  return isAscii(bytes)
    ? Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1')
    : decodeText(bytes);
}

function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export class ElfFile {
  readonly type: number;
  readonly entry: number;
  readonly flags: number;
  /** The offset at which the ELF header and the program headers end. */
  readonly headersEnd: number;
  readonly segments: readonly ElfSegment[];
  readonly sections: readonly ElfSection[];
  private symbolTable?: readonly ElfSymbol[];

  constructor(
    readonly path: string,
    private readonly bytes: Uint8Array,
  ) {
    if (!isElf(bytes)) throw this.error('not an ELF file: it does not begin with the ELF signature');
    const header = viewOf(this.slice(0, ENTRY_SIZE.header, 'the ELF header'));
    const machine = header.getUint16(18, bytes[5] !== 2);
    // GNU33 wrote machine 0 until 2007.
    if (machine !== EM_SE_C33 && machine !== 0) {
      const name = OTHER_MACHINES[machine];
      throw this.error(
        `built for another processor${name ? ` (${name})` : ''}: its ELF machine is ${machine}, the S1C33's is ${EM_SE_C33}`,
      );
    }
    if (bytes[4] !== 1 || bytes[5] !== 1) throw this.error('not a 32-bit little-endian ELF file');
    this.type = header.getUint16(16, true);
    this.entry = header.getUint32(24, true);
    this.flags = header.getUint32(36, true);
    this.segments = this.table(header, 28, 42, ENTRY_SIZE.segment, 'the program header table').map((row) => ({
      type: row.getUint32(0, true),
      offset: row.getUint32(4, true),
      runAddress: row.getUint32(8, true),
      loadAddress: row.getUint32(12, true),
      fileSize: row.getUint32(16, true),
      memorySize: row.getUint32(20, true),
      alignment: row.getUint32(28, true),
    }));
    this.headersEnd = ENTRY_SIZE.header + this.segments.length * ENTRY_SIZE.segment;
    this.sections = this.readSections(header);
  }

  error(message: string): InputError {
    return InputError.at(this.path, message);
  }

  /** Part of the file; `what` names it if it is not all there. */
  slice(offset: number, size: number, what: string): Uint8Array {
    if (size > 0 && offset + size > this.bytes.length) {
      throw this.error(
        `truncated or damaged: ${what} takes ${size} bytes from offset ${hex(offset, 1)}, ` +
          `but the file has ${this.bytes.length}`,
      );
    }
    return this.bytes.subarray(offset, offset + size);
  }

  contentsOf(section: ElfSection): Uint8Array {
    return this.slice(
      section.offset,
      section.type === SHT.nobits ? 0 : section.size,
      `section ${section.name}`,
    );
  }

  holds({ offset, size }: ElfSection): boolean {
    return size === 0 || offset + size <= this.bytes.length;
  }

  symbols(): readonly ElfSymbol[] {
    return (this.symbolTable ??= this.readSymbols());
  }

  private readSymbols(): ElfSymbol[] {
    const section = this.sections.find(({ type }) => type === SHT.symtab);
    if (!section) return [];
    const names = this.sections.at(section.link);
    if (!names)
      throw this.error(`damaged: symbol names are in section ${section.link}, which does not exist`);
    const strings = this.contentsOf(names);
    const table = viewOf(this.contentsOf(section));
    return Array.from({ length: Math.floor(section.size / ENTRY_SIZE.symbol) }, (_, row) => {
      const at = row * ENTRY_SIZE.symbol;
      const info = table.getUint8(at + 12);
      return {
        name: this.stringAt(strings, table.getUint32(at, true), `symbol ${row}`),
        value: table.getUint32(at + 4, true),
        size: table.getUint32(at + 8, true),
        type: info & 0xf,
        global: info >> 4 !== 0,
        sectionIndex: table.getUint16(at + 14, true),
      };
    });
  }

  private readSections(header: DataView): ElfSection[] {
    const rows = this.table(header, 32, 46, ENTRY_SIZE.section, 'the section header table');
    const namesIndex = header.getUint16(50, true);
    const namesRow = namesIndex === 0 ? undefined : rows.at(namesIndex);
    const names =
      namesRow &&
      this.slice(namesRow.getUint32(16, true), namesRow.getUint32(20, true), 'the section name table');
    return rows.map((row, number) => ({
      name: names ? this.stringAt(names, row.getUint32(0, true), `section ${number}`) : String(number),
      type: row.getUint32(4, true),
      flags: row.getUint32(8, true),
      address: row.getUint32(12, true),
      offset: row.getUint32(16, true),
      size: row.getUint32(20, true),
      link: row.getUint32(24, true),
    }));
  }

  /** The rows of a table. The header has its offset at `offsetAt`, and its row size and count at `shapeAt`. */
  private table(
    header: DataView,
    offsetAt: number,
    shapeAt: number,
    least: number,
    what: string,
  ): DataView[] {
    const size = header.getUint16(shapeAt, true);
    const count = header.getUint16(shapeAt + 2, true);
    if (count > 0 && size < least)
      throw this.error(`damaged: ${what} has entries of ${size} bytes, not ${least}`);
    const table = this.slice(header.getUint32(offsetAt, true), size * count, what);
    return Array.from({ length: count }, (_, row) => viewOf(table.subarray(row * size, (row + 1) * size)));
  }

  private stringAt(strings: Uint8Array, offset: number, owner: string): string {
    if (offset === 0) return '';
    const end = strings.indexOf(0, offset);
    if (end < 0) throw this.error(`damaged: the name of ${owner} lies outside its string table`);
    return decodeName(strings.subarray(offset, end));
  }
}
