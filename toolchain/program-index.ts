import { decode } from '../emulator/isa/decode';
import type { Form } from '../emulator/isa/form';
import type { AddressRange, CFunction, CompileUnit } from './debug-info/model';
import {
  type LineRange,
  type MacroCall,
  type Program,
  type ProgramSymbol,
  type Segment,
  segmentAt,
  segmentEnd,
} from './program';

/** A symbol, and the addresses that it stands for. */
interface Extent {
  readonly address: number;
  readonly end: number;
  readonly symbol: ProgramSymbol;
}

type Owned<T> = AddressRange & { readonly owner: T };

const TRANSFERS = ['branch', 'jump', 'call', 'ret', 'reti'];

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

/** The ranges of all the owners, sorted. */
function rangesOf<T extends { ranges: readonly AddressRange[] }>(owners: readonly T[]): Owned<T>[] {
  return owners
    .flatMap((owner) => owner.ranges.map(({ address, end }) => ({ address, end, owner })))
    .filter(({ address, end }) => end > address)
    .sort((a, b) => a.address - b.address);
}

/** Of several names for one address, the highest rank is shown: `g_first` rather than `__data_start`. */
function rank({ kind, size, global, name }: ProgramSymbol): number {
  return (
    (kind === 'function' ? 8 : 0) + (size > 0 ? 4 : 0) + (name.startsWith('__') ? 0 : 2) + Number(global)
  );
}

/** Each symbol reaches to the end of its size or, with none, of its segment. Sorted, one per address. */
function extentsOf(running: readonly Segment[], symbols: readonly ProgramSymbol[]): Extent[] {
  const ahead = running.toSorted((a, b) => b.address - a.address);
  const begun: Segment[] = [];
  return symbols
    .toSorted((a, b) => a.address - b.address || rank(b) - rank(a))
    .filter((symbol, at, sorted) => symbol.address !== sorted[at - 1]?.address)
    .map((symbol) => {
      const { address, size } = symbol;
      if (size > 0) return { address, end: address + size, symbol };
      while (ahead.length > 0 && ahead[ahead.length - 1].address <= address) begun.push(ahead.pop()!);
      while (begun.length > 0 && segmentEnd(begun[begun.length - 1]) <= address) begun.pop();
      const segment = begun.at(-1);
      return { address, end: segment ? segmentEnd(segment) : address + 1, symbol };
    });
}

/** Finds a program's symbols and source lines by name and by address. */
export class ProgramIndex {
  readonly files: readonly string[];
  readonly units: readonly CompileUnit[];
  /** The segments at the addresses where they run. */
  private readonly running: readonly Segment[];
  private readonly unitRanges: readonly Owned<CompileUnit>[];
  private readonly functionRanges = new Map<CompileUnit, Owned<CFunction>[]>();
  /** Where a line without code is followed at once by another, as when a function needs no prologue. */
  private readonly emptyLines = new Set<number>();
  private readonly byName = new Map<string, ProgramSymbol>();
  private readonly places: readonly Extent[];
  private readonly outerPlaces: readonly Extent[];
  private readonly lines: readonly LineRange[];
  private readonly macroStarts = new Map<MacroCall, number>();
  private readonly linesByFile = new Map<string, LineRange[]>();

  constructor(program: Program) {
    this.units = program.units ?? [];
    this.unitRanges = rangesOf(this.units);
    this.running = program.segments.map(({ address, runAddress, bytes }) => ({
      address: runAddress ?? address,
      bytes,
    }));
    for (const symbol of program.symbols) {
      const known = this.byName.get(symbol.name);
      if (!known || (symbol.global && !known.global)) this.byName.set(symbol.name, symbol);
    }
    const placed = program.symbols.filter(({ kind }) => kind !== 'constant');
    this.places = extentsOf(this.running, placed);
    // A local label lies within a function, whereas a global one ends a function of unknown size.
    const sized = extentsOf(
      this.running,
      placed.filter(({ kind, size }) => kind === 'function' && size > 0),
    );
    this.outerPlaces = extentsOf(
      this.running,
      placed.filter(
        ({ kind, global, address }) =>
          kind === 'function' || ((kind === 'data' || global) && !containing(sized, address)),
      ),
    );
    const lines: LineRange[] = [];
    for (const range of program.lines) {
      if (range.end > range.address) lines.push(range);
      else this.emptyLines.add(range.address);
    }
    this.lines = lines.sort((a, b) => a.address - b.address);
    let ofFile: LineRange[] = [];
    for (const range of lines.flatMap((range) => [...this.callLines(range), range])) {
      if (range.file !== ofFile[0]?.file) {
        ofFile = this.linesByFile.get(range.file) ?? [];
        this.linesByFile.set(range.file, ofFile);
      }
      ofFile.push(range);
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

  /** The macro calls that an address was expanded from, outermost first. */
  macrosAt(address: number): MacroCall[] {
    return this.lineAt(address)?.expandedAt?.toReversed() ?? [];
  }

  startOfMacro(call: MacroCall): number | undefined {
    return this.macroStarts.get(call);
  }

  unitAt(address: number): CompileUnit | undefined {
    return containing(this.unitRanges, address)?.owner;
  }

  cFunctionAt(address: number): CFunction | undefined {
    const unit = this.unitAt(address);
    if (!unit) return undefined;
    let ranges = this.functionRanges.get(unit);
    if (!ranges) this.functionRanges.set(unit, (ranges = rangesOf(unit.contents().functions)));
    return containing(ranges, address)?.owner;
  }

  /** Where the C function that begins at `entry` has done its prologue. Any other address is its own answer. */
  bodyStart(entry: number): number {
    const owner = this.cFunctionAt(entry);
    if (owner?.entry !== entry) return entry;
    const stated = owner.bodyStart ?? (this.emptyLines.has(entry) ? entry : this.lineAt(entry)?.end);
    if (stated === undefined || this.cFunctionAt(stated) !== owner) return entry;
    // Every call has to come by, so an optimised opening line that branches is cut short.
    let frameBuilt = entry;
    for (let address = entry; address < stated; address += 2) {
      const operation = this.formAt(address)?.operation ?? 'nop';
      if (TRANSFERS.includes(operation)) return frameBuilt;
      if (operation === 'pushn' || operation === 'subSp') frameBuilt = address + 2;
    }
    return stated;
  }

  /** The instruction that the program puts at a run address, whether or not it has been copied there yet. */
  formAt(address: number): Form | undefined {
    const segment = segmentAt(this.running, address);
    if (!segment) return undefined;
    const at = address - segment.address;
    return decode(segment.bytes[at] | (segment.bytes[at + 1] << 8));
  }

  /** In address order. */
  linesOf(file: string): readonly LineRange[] {
    return this.linesByFile.get(file) ?? [];
  }

  /** The line that calls a macro has the first instruction of the expansion as its code. */
  private callLines({ address, end, expandedAt = [] }: LineRange): LineRange[] {
    const beginning = expandedAt.filter((call) => !this.macroStarts.has(call));
    for (const call of beginning) this.macroStarts.set(call, address);
    return beginning.map(({ file, line }) => ({ address, end, file, line }));
  }
}
