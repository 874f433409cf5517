import type { RegisterName } from '../../../emulator/cpu/registers';
import { effectiveOperand } from '../../../emulator/isa/ext';
import { fieldOf } from '../../../emulator/isa/form';
import type { Machine } from '../../../emulator/machine';
import type { ProgramIndex } from '../../../toolchain/program-index';
import { type Instruction, instructionAt } from './call-site';
import {
  CALLEE_SAVED,
  type Cell,
  cellOf,
  execute,
  forkPath,
  GENERAL,
  moveSp,
  type Path,
  pop,
  startPath,
  UNKNOWN,
} from './path';

/** Words for one walk, for finding out whether a callee returns, and for all walks together. */
const WALK_WORDS = 20_000;
const CALLEE_WORDS = 1_000;
const TOTAL_WORDS = 200_000;
const CALLEE_NESTING = 3;
/** A loop that pushes reaches its words with ever new depths. */
export const MAX_VISITS = 6;
const MAX_TABLE_ENTRIES = 1024;
const MAX_CASE_DISTANCE = 0x10000;
/** The stack pointer at the start of a survey. Any value far from wrapping around would do. */
export const SURVEY_SP = 0x40000000;

/** The end of a path: a return, a jump to an unknown place, or the limit of the walk. */
export interface Exit {
  readonly kind: 'ret' | 'reti' | 'jump' | 'limit';
  readonly path: Path;
  readonly target: Cell;
}

/** The states in which a function reaches each of its words. */
export interface Survey {
  readonly visits: ReadonlyMap<number, readonly Path[]>;
  /** The words that can run right after each. */
  readonly edges: ReadonlyMap<number, ReadonlySet<number>>;
  /** Whether every path was followed to its end. */
  readonly complete: boolean;
}

interface Notes {
  readonly visits: Map<number, Path[]>;
  readonly edges?: Map<number, Set<number>>;
}

/** The bytes pushed since a survey's entry; unknown once the stack pointer has been replaced. */
export function depthOf(path: Path): number | undefined {
  const { value, fromSp } = cellOf(path, 'sp');
  return fromSp ? SURVEY_SP - value! : undefined;
}

/** Where the function keeps the value that a register had at its entry, whichever path it took. */
export function whereKept(name: RegisterName, paths: readonly Path[], entrySp: number): Cell {
  const [first] = paths;
  for (const address of first.stack.keys()) {
    const pushed = address >= cellOf(first, 'sp').value!;
    if (pushed && paths.every(({ stack }) => stack.get(address)?.origin === name)) {
      return { savedAt: entrySp + address - SURVEY_SP };
    }
  }
  return paths.every((path) => cellOf(path, name).origin === name) ? { origin: name } : UNKNOWN;
}

/** Whether two paths agree on all that unwinding depends on. */
function alike(a: Path, b: Path): boolean {
  return (
    cellOf(a, 'sp').value === cellOf(b, 'sp').value &&
    a.transfer?.target.value === b.transfer?.target.value &&
    (a.live || CALLEE_SAVED.every((name) => cellOf(a, name).origin === cellOf(b, name).origin))
  );
}

/** Follows the control flow of a stopped machine's code, within a fixed total effort. */
export class Walker {
  private wordsLeft = TOTAL_WORDS;
  private readonly returning = new Map<number, boolean>();
  private readonly surveys = new Map<number, Survey>();

  constructor(
    private readonly machine: Machine,
    private readonly index: ProgramIndex,
  ) {}

  survey(entry: number): Survey {
    let survey = this.surveys.get(entry);
    if (!survey) {
      const visits = new Map<number, Path[]>();
      const edges = new Map<number, Set<number>>();
      const exits = [...this.exits(startPath(entry, { sp: SURVEY_SP }, false), { visits, edges })];
      survey = { visits, edges, complete: exits.every(({ kind }) => kind === 'ret' || kind === 'reti') };
      this.surveys.set(entry, survey);
    }
    return survey;
  }

  /** Every way out of the function, those that pass the fewest calls first. */
  *exits(start: Path, { visits, edges }: Notes = { visits: new Map() }, nesting = 0): Generator<Exit> {
    let wordsLeft = nesting === 0 ? WALK_WORDS : CALLEE_WORDS;
    const ready: Path[] = [];
    const calling: Path[] = [];
    const atCall = start.transfer?.operation === 'call' && start.skippedCall;
    (atCall ? calling : ready).push(start);

    while (ready.length + calling.length > 0) {
      const path = ready.pop() ?? this.skipCall(calling.shift()!, nesting);
      if (!path) continue;
      if (wordsLeft-- <= 0 || this.wordsLeft-- <= 0) {
        yield { kind: 'limit', path, target: UNKNOWN };
        return;
      }
      if (edges && path.from !== undefined)
        edges.set(path.from, (edges.get(path.from) ?? new Set<number>()).add(path.pc));
      const earlier = visits.get(path.pc) ?? [];
      if (earlier.length >= MAX_VISITS || earlier.some((other) => alike(path, other))) continue;
      visits.set(path.pc, [...earlier, path]);
      const instruction = instructionAt(this.machine, path.pc);
      if (!instruction) continue;
      if (instruction.form.operation === 'reti' || instruction.form.operation === 'retd') {
        if (instruction.form.operation === 'reti') yield { kind: 'reti', path, target: UNKNOWN };
        continue;
      }

      for (const next of this.successors(path, instruction)) {
        const { transfer } = next;
        if (!transfer || instruction.form.delayed) ready.push(next);
        else if (transfer.operation === 'call') calling.push(next);
        else if (transfer.operation === 'ret') yield { kind: 'ret', path: next, target: transfer.target };
        else {
          const targets = this.jumpTargets(next, transfer.target);
          if (targets.length === 0) yield { kind: 'jump', path: next, target: transfer.target };
          ready.push(...targets.map((pc) => ({ ...next, pc, transfer: undefined })));
        }
      }
    }
  }

  private successors(path: Path, instruction: Instruction): Path[] {
    const { form, word } = instruction;
    const next = forkPath(path);
    const { operation } = form;
    if (operation === 'ret') {
      next.transfer = { operation, target: pop(this.machine, next) };
    } else if (operation === 'call' || operation === 'jump' || operation === 'branch') {
      const displacement = effectiveOperand(form, word, path.extWords);
      const target =
        displacement === undefined
          ? cellOf(path, GENERAL[fieldOf(form.operands[0], word)])
          : { value: (path.pc + displacement) >>> 0 };
      next.transfer = { operation: operation === 'call' ? 'call' : 'jump', target };
      if (operation === 'call') moveSp(next, -4);
    } else {
      execute(this.machine, next, instruction);
    }
    next.from = path.pc;
    next.pc += 2;
    next.extWords = operation === 'ext' ? [path.extWords[0] ?? [], word].flat() : [];
    if (operation !== 'branch') return [next];
    next.guessed = true;
    return [{ ...next, transfer: undefined }, next];
  }

  /** None if they are unknown, or if the jump goes to a popped return address. */
  private jumpTargets(path: Path, target: Cell): number[] {
    if (target.popped) return [];
    if (target.value !== undefined) return instructionAt(this.machine, target.value) ? [target.value] : [];
    if (target.entryOf === undefined) return [];
    const targets = new Set<number>();
    const last = Math.min(path.bound ?? Infinity, MAX_TABLE_ENTRIES - 1);
    for (let entry = 0; entry <= last; entry++) {
      const pc = this.machine.peek(target.entryOf + 4 * entry, 4);
      if (!pc || Math.abs(pc - path.pc) > MAX_CASE_DISTANCE || !instructionAt(this.machine, pc)) break;
      targets.add(pc);
    }
    return [...targets];
  }

  /** The path after its call has returned. What follows a call that never does is another function. */
  private skipCall(path: Path, nesting: number): Path | undefined {
    const { index } = this;
    // A pointer that came from a register or from memory may have changed by the time of the call.
    const { value, origin, savedAt } = path.transfer!.target;
    const fixed = value !== undefined && origin === undefined && savedAt === undefined;
    const following = index.functionAt(path.pc);
    const endsFunction =
      following?.kind === 'function' && following.address === path.pc && following.size > 0;
    // Hand-written code may run on into the next function.
    const handWritten = endsFunction && fixed && index.lineAt(path.pc) && !index.unitAt(path.pc);
    if ((endsFunction && !handWritten) || (fixed && !this.mayReturn(value, nesting))) return undefined;
    const next: Path = {
      ...path,
      transfer: undefined,
      skippedCall: true,
      registers: { sp: path.registers.sp },
    };
    for (const name of CALLEE_SAVED) next.registers[name] = path.registers[name];
    moveSp(next, 4);
    return next;
  }

  private mayReturn(entry: number, nesting: number): boolean {
    if (!this.returning.has(entry)) {
      // Code that is yet to be copied into RAM, or a null pointer, proves nothing.
      if (nesting >= CALLEE_NESTING || !instructionAt(this.machine, entry)?.word) return true;
      this.returning.set(entry, true);
      const exits = this.exits(startPath(entry, { sp: SURVEY_SP }, false), undefined, nesting + 1);
      this.returning.set(entry, !exits.next().done);
    }
    return this.returning.get(entry)!;
  }
}
