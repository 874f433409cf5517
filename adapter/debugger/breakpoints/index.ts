import { DebuggerError } from '../errors';
import { ExpressionError } from '../expressions/evaluate';
import type { SourcePaths } from '../sources/source-paths';
import type { Target } from '../target';
import { type Binding, bindPlace, codeOf, type LoadedProgram, type Place } from './places';
import { type ArrivalOptions, type Mode, Rule, type RuleText } from './rule';
import { Triggers } from './triggers';

export type { Hit } from './triggers';
export type { Place };

/** A breakpoint as the user asked for it. */
export interface Wanted {
  readonly place: Place;
  readonly text?: RuleText;
}

export interface Breakpoint extends Wanted {
  readonly id: number;
  readonly binding: Binding;
  /** Absent if the binding has a problem. */
  readonly rule?: Rule;
}

/** The message of an error that is the user's to mend. Any other is thrown again. */
export function problemOf(error: unknown): string {
  if (error instanceof DebuggerError || error instanceof ExpressionError) return error.message;
  throw error;
}

/** The user's breakpoints. They may be set before there is a program, and are bound when it loads. */
export class Breakpoints {
  /** Called when `addresses` may have changed. */
  onChange: () => void = () => {};
  readonly triggers = new Triggers();

  private readonly groups = new Map<string, Breakpoint[]>();
  private byAddress = new Map<number, Breakpoint[]>();
  private program?: LoadedProgram;
  private nextId = 1;

  get addresses(): Iterable<number> {
    return this.byAddress.keys();
  }

  inGroup(group: string): readonly Breakpoint[] {
    return this.groups.get(group) ?? [];
  }

  /**
   * Replaces a group, such as one file's breakpoints, and leaves the others. One that stays at its place
   * keeps its id and, unless it was edited, its hit count.
   */
  replace(group: string, wanted: readonly Wanted[]): readonly Breakpoint[] {
    const former = new Map<string, Breakpoint[]>();
    for (const breakpoint of this.groups.get(group) ?? []) {
      const key = JSON.stringify(breakpoint.place);
      former.set(key, [...(former.get(key) ?? []), breakpoint]);
    }
    const breakpoints = wanted.map((one) => {
      const known = former.get(JSON.stringify(one.place))?.shift();
      const unchanged = known?.rule && JSON.stringify(known.text) === JSON.stringify(one.text);
      return unchanged ? known : this.bind(known?.id ?? this.nextId++, one);
    });
    this.groups.set(group, breakpoints);
    this.reindex();
    return breakpoints;
  }

  /** Binds every breakpoint to a newly loaded program, with its id kept and its hit count at 0. */
  bindTo(target: Target, paths: SourcePaths): readonly Breakpoint[] {
    this.program = { target, paths };
    for (const [group, breakpoints] of this.groups)
      this.groups.set(
        group,
        breakpoints.map((breakpoint) => this.bind(breakpoint.id, breakpoint)),
      );
    return this.reindex();
  }

  /** The lines of a file that have code, in order. */
  linesWithCode(path: string): number[] {
    const code = this.program ? codeOf(path, this.program) : [];
    return [...new Set(code.map(({ line }) => line))].sort((a, b) => a - b);
  }

  /** The breakpoints that stop the CPU there, if any do. Asked once each time it arrives at an address. */
  arriveAt(address: number, mode: Mode, options: ArrivalOptions = {}): readonly Breakpoint[] | undefined {
    const stopping = this.byAddress.get(address)?.filter(({ rule }) => rule?.stops(mode, options));
    return stopping?.length ? stopping : undefined;
  }

  private bind(id: number, { place, text }: Wanted): Breakpoint {
    const { program } = this;
    try {
      if (!program) throw new DebuggerError('The program is not loaded yet.');
      return {
        id,
        place,
        text,
        binding: bindPlace(place, program),
        rule: new Rule(text ?? {}, program.target),
      };
    } catch (error) {
      return { id, place, text, binding: { addresses: [], problem: problemOf(error) } };
    }
  }

  private reindex(): readonly Breakpoint[] {
    const all = [...this.groups.values()].flat();
    this.byAddress = new Map();
    for (const breakpoint of all) {
      for (const address of new Set(breakpoint.binding.addresses)) {
        this.byAddress.set(address, [...(this.byAddress.get(address) ?? []), breakpoint]);
      }
    }
    if (this.program) this.triggers.update(this.program.target.machine, all);
    this.onChange();
    return all;
  }
}
