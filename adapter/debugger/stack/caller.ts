// The two ways to a frame's caller: forwards to the function's return, or from its entry to the PC.
import type { Machine } from '../../../emulator/machine';
import { registerNamed } from '../../../emulator/registers/table';
import { ROM_BASE } from '../../../toolchain/program';
import type { ProgramIndex } from '../../../toolchain/program-index';
import { callBefore, instructionAt } from './call-site';
import { flowOf } from './flow';
import type { ByRegister, Frame } from './frame';
import { CALLEE_SAVED, type Cell, cellOf, DATA_REGISTERS, forkPath, type Path, pop } from './path';
import { depthOf, type Exit, MAX_VISITS, Walker, whereKept } from './walker';

const SCAN_BYTES = 0x2000;

/** How a frame was entered, and what it gives back. */
export interface Caller {
  readonly pc: Cell & { readonly value: number };
  readonly lookupPc: number;
  readonly sp: number;
  readonly registers: ByRegister<Cell>;
  /** Where the call or trap went. */
  readonly entry: number | undefined;
  readonly trap?: Frame['trap'];
}

/** For C programs: the calls, by address and SP, that are known to be made by the start-up code itself. */
const startUpCalls = new WeakMap<ProgramIndex, Set<string>>();

/** Finds callers in one stopped machine; it caches what it learns of the code. */
export class CallerFinder {
  private readonly walker: Walker;

  constructor(
    private readonly machine: Machine,
    private readonly index: ProgramIndex,
  ) {
    this.walker = new Walker(machine, index);
  }

  /** The quick way, for a C function that was called: its frame has one shape at each address. */
  findByShape({ lookupPc, registers }: Frame): Caller | undefined {
    const { machine, index } = this;
    const owner = index.cFunctionAt(lookupPc);
    const shape = owner && flowOf(machine, index, owner).shapeAt(lookupPc);
    if (!shape) return undefined;
    const slot = registers.sp! + shape.depth;
    const kept: ByRegister<Cell> = {};
    for (const name of CALLEE_SAVED) {
      const cell = shape.kept[name]!;
      kept[name] = cell.savedAt === undefined ? cell : { savedAt: slot + cell.savedAt };
    }
    return this.called({ value: machine.peek(slot, 4), savedAt: slot }, slot + 4, kept);
  }

  /** `start` is the state from which the frame resumes. */
  find(frame: Frame, start: Path): Caller | undefined {
    const call = `${frame.lookupPc} ${frame.registers.sp}`;
    const known = startUpCalls.get(this.index) ?? new Set();
    if (known.has(call)) return undefined;
    let doubtful: Caller | undefined;
    for (const exit of this.walker.exits(start)) {
      const caller = this.callerAt(exit);
      if (!caller) continue;
      const fit = exit.path.skippedCall ? this.crossCheck(frame, caller) : 'fits';
      if (fit === 'unrelated') continue;
      const sameStack = cellOf(exit.path, 'sp').fromSp && caller.sp >= frame.registers.sp!;
      if (fit === 'fits' && sameStack && exit.kind !== 'jump') return caller;
      doubtful ??= caller;
    }
    if (!this.isStartUp(frame)) return this.scan(frame) ?? doubtful;
    if (!doubtful && start.skippedCall && this.index.units.length > 0)
      startUpCalls.set(this.index, known.add(call));
    return doubtful;
  }

  /** The start-up code, on the stack that it set up itself, has no caller. */
  private isStartUp(frame: Frame): boolean {
    const paths = this.pathsTo(frame, this.machine.peek(ROM_BASE, 4));
    return paths.some((path) => cellOf(path, 'sp').value === frame.registers.sp);
  }

  private pathsTo({ lookupPc }: Frame, entry: number | undefined): readonly Path[] {
    return entry === undefined ? [] : (this.walker.survey(entry).visits.get(lookupPc) ?? []);
  }

  private callerAt({ kind, path, target }: Exit): Caller | undefined {
    const sp = cellOf(path, 'sp').value;
    if (sp === undefined || kind === 'limit') return undefined;
    if (kind === 'reti') return this.interrupted(sp, path.registers);
    const returned = kind === 'ret' || target.popped ? this.called(target, sp, path.registers) : undefined;
    if (returned || kind === 'ret') return returned;
    // A jump to an unknown place may be a tail call.
    return this.called(pop(this.machine, forkPath(path)), sp + 4, path.registers);
  }

  private called(pc: Cell, sp: number, cells: ByRegister<Cell>): Caller | undefined {
    const { value } = pc;
    if (value === undefined) return undefined;
    const call = callBefore(this.machine, value);
    if (!call) return undefined;
    const registers: ByRegister<Cell> = {};
    for (const name of DATA_REGISTERS) {
      if (CALLEE_SAVED.includes(name) || cells[name]?.popped) registers[name] = cells[name];
    }
    return { pc: { ...pc, value }, lookupPc: call.address, sp, registers, entry: call.target };
  }

  /** The code whose PSR and PC a trap left at `slot`. */
  private interrupted(slot: number, cells: ByRegister<Cell>): Caller | undefined {
    const pc = this.machine.peek(slot + 4, 4);
    if (pc === undefined) return undefined;
    const vector = this.machine.cpu.trapAt(slot);
    // A kernel makes up such frames for new tasks, but they have to lead to code.
    if (vector === undefined && (pc === 0 || !instructionAt(this.machine, pc))) return undefined;
    return {
      pc: { value: pc, savedAt: slot + 4 },
      lookupPc: pc,
      sp: slot + 8,
      registers: { ...cells, psr: { savedAt: slot } },
      entry: vector === undefined ? undefined : this.handlerOf(vector),
      trap: { vector, source: this.machine.cpu.trapSourceAt(slot) },
    };
  }

  private handlerOf(vector: number): number | undefined {
    const table = this.machine.peek(registerNamed('ITC_TTBR_LO')!.address, 4)!;
    return this.machine.peek(table + 4 * vector, 4);
  }

  /** Whether the function that `caller` entered can be at the frame's PC with the frame's depth. */
  private crossCheck(frame: Frame, caller: Caller): 'fits' | 'other-depth' | 'unrelated' {
    if (caller.entry === undefined || caller.trap) return 'fits';
    const { visits, complete } = this.walker.survey(caller.entry);
    const depths = visits.get(frame.lookupPc)?.map(depthOf);
    if (!depths) return complete ? 'unrelated' : 'fits';
    const fits = depths.includes(caller.sp - 4 - frame.registers.sp!) || depths.includes(undefined);
    return fits || depths.length >= MAX_VISITS ? 'fits' : 'other-depth';
  }

  /** Searches the stack for a call or trap whose target reaches the PC with exactly that depth. */
  private scan(frame: Frame): Caller | undefined {
    const sp = frame.registers.sp!;
    const enclosing = this.index.functionAt(frame.lookupPc)?.address;

    const callerAtDepth = (depth: number): Caller | undefined => {
      const slot = sp + depth;
      const trapped = this.machine.cpu.trapAt(slot) !== undefined;
      const pc = { value: this.machine.peek(slot, 4), savedAt: slot };
      for (const caller of [this.called(pc, slot + 4, {}), trapped && this.interrupted(slot, {})]) {
        if (!caller) continue;
        const paths = this.pathsTo(frame, caller.entry ?? enclosing).filter(
          (path) => depthOf(path) === depth,
        );
        if (paths.length === 0) continue;
        for (const name of caller.trap ? DATA_REGISTERS : CALLEE_SAVED) {
          const kept = whereKept(name, paths, slot);
          // A survey tells paths apart by the callee-saved registers alone.
          if (kept.savedAt !== undefined || CALLEE_SAVED.includes(name) || frame.pc === caller.entry) {
            caller.registers[name] = kept;
          }
        }
        return caller;
      }
      return undefined;
    };

    for (let depth = 0; depth < SCAN_BYTES && this.machine.peek(sp + depth, 4) !== undefined; depth += 4) {
      const caller = callerAtDepth(depth);
      if (caller) return caller;
    }
    const largeDepth = this.pathsTo(frame, enclosing)
      .map(depthOf)
      .find((depth = 0) => depth >= SCAN_BYTES);
    return largeDepth === undefined ? undefined : callerAtDepth(largeDepth);
  }
}
