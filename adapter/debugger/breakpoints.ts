import { hex } from '../../emulator/isa/hex';
import type { SourcePaths } from './source-paths';
import type { Target } from './target';

/** Where the user asked to stop. */
export type Place =
  | { readonly kind: 'line'; readonly path: string; readonly line: number }
  | { readonly kind: 'instruction'; readonly address: number }
  | { readonly kind: 'invalid'; readonly problem: string };

/** What a place means in the loaded program. */
interface Binding {
  /** Empty if there is a problem. */
  readonly addresses: readonly number[];
  readonly line?: number;
  readonly problem?: string;
}

export interface Breakpoint {
  readonly id: number;
  readonly place: Place;
  binding: Binding;
}

function unbound(problem: string): Binding {
  return { addresses: [], problem };
}

function bindLine({ index }: Target, files: readonly string[], wanted: number): Binding {
  if (files.length === 0) return unbound('The program has no line information for this file.');
  const ranges = files.flatMap((file) => index.linesOf(file)).filter((range) => range.line >= wanted);
  if (ranges.length === 0) return unbound('There is no code at or after this line.');
  const line = ranges.reduce((first, range) => Math.min(first, range.line), Infinity);
  return { line, addresses: ranges.filter((range) => range.line === line).map((range) => range.address) };
}

function bindInstruction({ machine }: Target, address: number): Binding {
  if (address % 2 !== 0) return unbound(`${hex(address)} is odd; instructions lie at even addresses.`);
  if (machine.peek(address, 2) === undefined) return unbound(`There is no memory at ${hex(address)}.`);
  return { addresses: [address] };
}

/** The user's breakpoints. They may be set before there is a program, and are bound when it loads. */
export class Breakpoints {
  /** Called when `addresses` may have changed. */
  onChange: () => void = () => {};

  private readonly groups = new Map<string, Breakpoint[]>();
  private byAddress = new Map<number, Breakpoint[]>();
  private program?: { target: Target; paths: SourcePaths };
  private nextId = 1;

  get addresses(): Iterable<number> {
    return this.byAddress.keys();
  }

  /** Replaces a group, such as one file's breakpoints, and leaves the others. */
  replace(group: string, places: readonly Place[]): readonly Breakpoint[] {
    const breakpoints = places.map((place) => ({ id: this.nextId++, place, binding: this.bind(place) }));
    this.groups.set(group, breakpoints);
    this.reindex();
    return breakpoints;
  }

  /** Binds every breakpoint to a newly loaded program, and returns them. */
  bindTo(target: Target, paths: SourcePaths): readonly Breakpoint[] {
    this.program = { target, paths };
    const all = [...this.groups.values()].flat();
    for (const breakpoint of all) breakpoint.binding = this.bind(breakpoint.place);
    this.reindex();
    return all;
  }

  /** The breakpoints that stop the CPU there. Asked once each time it arrives at an address. */
  arriveAt(address: number): readonly Breakpoint[] | undefined {
    return this.byAddress.get(address);
  }

  private bind(place: Place): Binding {
    if (place.kind === 'invalid') return unbound(place.problem);
    if (!this.program) return unbound('The program is not loaded yet.');
    const { target, paths } = this.program;
    return place.kind === 'line'
      ? bindLine(target, paths.programFiles(place.path), place.line)
      : bindInstruction(target, place.address);
  }

  private reindex(): void {
    this.byAddress = new Map();
    for (const breakpoint of [...this.groups.values()].flat()) {
      for (const address of new Set(breakpoint.binding.addresses)) {
        this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), breakpoint]);
      }
    }
    this.onChange();
  }
}
