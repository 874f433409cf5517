import { type LineRange, type Program, type ProgramSymbol, segmentAt, segmentEnd } from './program';

/** A symbol, and the addresses that it stands for. */
interface Extent {
  readonly address: number;
  readonly end: number;
  readonly symbol: ProgramSymbol;
}

/** The last of the sorted items that starts at or below the address, if it reaches that far. */
function containing<T extends { address: number; end: number }>(
  sorted: readonly T[],
  address: number,
): T | undefined {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle].address <= address) low = middle + 1;
    else high = middle;
  }
  return low > 0 && address < sorted[low - 1].end ? sorted[low - 1] : undefined;
}

/** Of several names for one address, the highest rank is shown: `g_first` rather than `__data_start`. */
function rank({ kind, size, global, name }: ProgramSymbol): number {
  return (
    (kind === 'function' ? 8 : 0) + (size > 0 ? 4 : 0) + (name.startsWith('__') ? 0 : 2) + Number(global)
  );
}

/** Each symbol reaches to the end of its size or, with none, of its segment. Sorted, one per address. */
function extentsOf(program: Program, symbols: readonly ProgramSymbol[]): Extent[] {
  const running = program.segments.map(({ address, runAddress, bytes }) => ({
    address: runAddress ?? address,
    bytes,
  }));
  return symbols
    .toSorted((a, b) => a.address - b.address || rank(b) - rank(a))
    .filter((symbol, at, sorted) => symbol.address !== sorted[at - 1]?.address)
    .map((symbol) => {
      const { address, size } = symbol;
      if (size > 0) return { address, end: address + size, symbol };
      const segment = segmentAt(running, address);
      return { address, end: segment ? segmentEnd(segment) : address + 1, symbol };
    });
}

/** Finds a program's symbols and source lines by name and by address. */
export class ProgramIndex {
  readonly files: readonly string[];
  private readonly byName = new Map<string, ProgramSymbol>();
  private readonly places: readonly Extent[];
  private readonly outerPlaces: readonly Extent[];
  private readonly lines: readonly LineRange[];
  private readonly linesByFile = new Map<string, LineRange[]>();

  constructor(program: Program) {
    for (const symbol of program.symbols) {
      const known = this.byName.get(symbol.name);
      if (!known || (symbol.global && !known.global)) this.byName.set(symbol.name, symbol);
    }
    const placed = program.symbols.filter(({ kind }) => kind !== 'constant');
    this.places = extentsOf(program, placed);
    // A local label lies within a function, whereas a global one ends a function of unknown size.
    const sized = extentsOf(
      program,
      placed.filter(({ kind, size }) => kind === 'function' && size > 0),
    );
    this.outerPlaces = extentsOf(
      program,
      placed.filter(
        ({ kind, global, address }) =>
          kind === 'function' || ((kind === 'data' || global) && !containing(sized, address)),
      ),
    );
    this.lines = program.lines
      .filter(({ address, end }) => end > address)
      .sort((a, b) => a.address - b.address);
    for (const range of this.lines) {
      const ranges = this.linesByFile.get(range.file);
      if (ranges) ranges.push(range);
      else this.linesByFile.set(range.file, [range]);
    }
    this.files = [...this.linesByFile.keys()];
  }

  /** A global symbol wins over local ones of the same name. */
  symbolNamed(name: string): ProgramSymbol | undefined {
    return this.byName.get(name);
  }

  /** The nearest symbol at or below the address that reaches it; never a constant. */
  symbolAt(address: number): { symbol: ProgramSymbol; offset: number } | undefined {
    const place = containing(this.places, address) ?? containing(this.outerPlaces, address);
    return place && { symbol: place.symbol, offset: address - place.address };
  }

  /** `main` or `main+0x1c`. */
  nameOf(address: number): string | undefined {
    const found = this.symbolAt(address);
    return found && found.symbol.name + (found.offset === 0 ? '' : `+0x${found.offset.toString(16)}`);
  }

  /** The function around the address or, outside any, the nearest code label at or below it. */
  functionAt(address: number): ProgramSymbol | undefined {
    const outer = containing(this.outerPlaces, address)?.symbol;
    if (outer?.kind === 'function') return outer;
    const nearest = containing(this.places, address)?.symbol;
    return nearest?.kind === 'label' ? nearest : undefined;
  }

  lineAt(address: number): LineRange | undefined {
    return containing(this.lines, address);
  }

  /** In address order. */
  linesOf(file: string): readonly LineRange[] {
    return this.linesByFile.get(file) ?? [];
  }
}
