import { inflateSync } from 'node:zlib';
import { type ElfFile, type ElfSection, type ElfSymbol, SHF, STT } from '../../formats/elf-file';
import { type AddressRange, DamagedDebugData } from '../model';
import { Cursor, type Section } from './cursor';

const SHF_COMPRESSED = 0x800;
const COMPRESSION_HEADER_SIZE = 12;
const LARGEST_SECTION = 1 << 29;

type SectionName =
  | 'info'
  | 'abbrev'
  | 'line'
  | 'str'
  | 'line_str'
  | 'str_offsets'
  | 'addr'
  | 'ranges'
  | 'rnglists'
  | 'loc'
  | 'loclists';

/** The debug sections of one file, and what its linker kept of the things that they describe. */
export class Sections {
  private readonly loaded = new Map<SectionName, Section>();
  private readonly code: readonly ElfSection[];

  constructor(private readonly elf: ElfFile) {
    this.code = elf.sections.filter(({ flags }) => flags & SHF.alloc && flags & SHF.execute);
  }

  /** A section that is absent is empty. */
  cursor(kind: SectionName, at = 0): Cursor {
    let section = this.loaded.get(kind);
    if (!section) this.loaded.set(kind, (section = this.load(`.debug_${kind}`)));
    return new Cursor(section, at);
  }

  /** Linkers move discarded code to a tombstone or to 0, where internal RAM may hold real code too. */
  keptCode({ address, end }: AddressRange): boolean {
    const section = this.code.find((each) => address >= each.address && address < each.address + each.size);
    if (!section || end <= address) return false;
    if (address !== 0) return true;
    const functions = this.allSymbols().filter(({ type, size }) => type === STT.function && size > 0);
    return functions.some(({ value }) => value === 0)
      ? functions.some(({ value, size }) => value + size === end)
      : end <= section.size;
  }

  /** Whether this name, or a static's decorated form of it, is at address 0 or could be. */
  keptAtZero(name: string): boolean {
    const symbols = this.allSymbols();
    return (
      symbols.length === 0 || symbols.some((each) => each.value === 0 && each.name.split('.').includes(name))
    );
  }

  hasSymbol(name: string): boolean {
    return this.allSymbols().some((symbol) => symbol.name === name);
  }

  private allSymbols(): readonly ElfSymbol[] {
    return asDebugData('.symtab', () => this.elf.symbols());
  }

  private load(name: string): Section {
    const section = this.elf.sections.find((each) => each.name === name);
    if (!section) return { name, bytes: Buffer.alloc(0) };
    return asDebugData(name, () => {
      const stored = this.elf.contentsOf(section);
      const bytes =
        section.flags & SHF_COMPRESSED
          ? inflateSync(stored.subarray(COMPRESSION_HEADER_SIZE), { maxOutputLength: LARGEST_SECTION })
          : Buffer.from(stored.buffer, stored.byteOffset, stored.length);
      return { name, bytes };
    });
  }
}

function asDebugData<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (cause) {
    throw new DamagedDebugData(`${name} is cut short, damaged or compressed other than by zlib`, { cause });
  }
}
