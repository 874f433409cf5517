// What the code of a C function says about its frame and its registers. It is worked out once for each function.
import { effectiveOperand } from '../../../emulator/isa/ext';
import { fieldOf } from '../../../emulator/isa/form';
import type { Machine } from '../../../emulator/machine';
import type { CFunction } from '../../../toolchain/debug-info/model';
import type { ProgramIndex } from '../../../toolchain/program-index';
import { type Instruction, instructionAt } from './call-site';
import type { ByRegister } from './frame';
import { CALLEE_SAVED, type Cell, cellOf, GENERAL, type Path } from './path';
import { depthOf, SURVEY_SP, Walker, whereKept } from './walker';

/** Stands for the writer of whatever a place held when the function was entered. */
export const ENTRY = -1;

/** One word of the function. */
export interface Word extends Instruction {
  readonly address: number;
  readonly next: readonly number[];
  /** A callee runs after it: it is a plain call, or the slot of a delayed one. */
  readonly entersCallee: boolean;
  /** For a load or store in the stack: where, counted from the SP at the function's entry. */
  readonly stackOffset: number | undefined;
  readonly paths: readonly Path[];
}

interface Shape {
  /** The bytes between SP and the return address. */
  readonly depth: number;
  /** The caller's registers, with `savedAt` counted from the return address. */
  readonly kept: ByRegister<Cell>;
}

/** For each word, those that may have been the last to write a place before it runs. */
export type Writers = ReadonlyMap<number, ReadonlySet<number>>;

function stackOffsetOf({ form, word }: Instruction, path: Path): number | undefined {
  const operand = form.operands.find(({ kind }) => kind === 'stack' || kind === 'indirect');
  if (!operand) return undefined;
  const base = cellOf(path, operand.kind === 'stack' ? 'sp' : GENERAL[fieldOf(operand, word)]);
  return base.fromSp ? base.value! + effectiveOperand(form, word, path.extWords)! - SURVEY_SP : undefined;
}

export class Flow {
  readonly words = new Map<number, Word>();
  readonly bodyStart: number;
  /** The bytes that the prologue takes from the stack. */
  readonly frameSize: number;
  private readonly isHandler: boolean;
  private readonly shapes = new Map<number, Shape | undefined>();

  constructor(
    machine: Machine,
    index: ProgramIndex,
    private readonly owner: CFunction,
  ) {
    const { visits, edges } = new Walker(machine, index).survey(owner.entry);
    const isOwn = (address: number): boolean => index.cFunctionAt(address) === owner;
    for (const [address, paths] of visits) {
      const instruction = isOwn(address) ? instructionAt(machine, address) : undefined;
      if (!instruction) continue;
      const { operation, delayed } = instruction.form;
      this.words.set(address, {
        ...instruction,
        address,
        paths,
        next: [...(edges.get(address) ?? [])].filter(isOwn),
        entersCallee: operation === 'call' ? !delayed : paths[0].transfer?.operation === 'call',
        stackOffset: stackOffsetOf(instruction, paths[0]),
      });
    }
    this.isHandler = [...this.words.values()].some(({ form }) => form.operation === 'reti');
    this.bodyStart = index.bodyStart(owner.entry);
    this.frameSize = this.measurePrologue();
  }

  /** The bytes pushed since the entry, if every way to the word agrees. */
  depthAt(address: number): number | undefined {
    const depths = new Set(this.words.get(address)?.paths.map(depthOf));
    return depths.size === 1 ? [...depths][0] : undefined;
  }

  /** None in a trap handler, whose frame holds more. */
  shapeAt(address: number): Shape | undefined {
    if (!this.shapes.has(address)) this.shapes.set(address, this.findShape(address));
    return this.shapes.get(address);
  }

  lastWriters(writes: (word: Word) => boolean): Writers {
    const writers = new Map([[this.owner.entry, new Set([ENTRY])]]);
    const pending = new Set([this.owner.entry]);
    for (const address of pending) {
      pending.delete(address);
      const word = this.words.get(address);
      if (!word) continue;
      const after = writes(word) ? [address] : [...writers.get(address)!];
      for (const next of word.next) {
        const known = writers.get(next) ?? new Set<number>();
        if (after.every((writer) => known.has(writer))) continue;
        for (const writer of after) known.add(writer);
        writers.set(next, known);
        pending.add(next);
      }
    }
    return writers;
  }

  private findShape(address: number): Shape | undefined {
    const depth = this.depthAt(address);
    if (depth === undefined || this.isHandler) return undefined;
    const { paths } = this.words.get(address)!;
    return { depth, kept: Object.fromEntries(CALLEE_SAVED.map((name) => [name, whereKept(name, paths, 0)])) };
  }

  /** Follows SP down until the code forks, sets a frame pointer, or moves SP for reasons of its own. */
  private measurePrologue(): number {
    let size = 0;
    for (let address = this.owner.entry; ; address += 2) {
      const word = this.words.get(address);
      const depth = this.depthAt(address);
      if (!word || depth === undefined) return size;
      const inCall = word.paths[0].transfer?.operation === 'call';
      const own = inCall ? depth - 4 : depth;
      if (own < size) return size;
      size = own;
      const pushesInBody = word.form.operation === 'pushn' && size > 0 && address >= this.bodyStart;
      const hasFramePointer = cellOf(word.paths[0], 'r0').fromSp && address >= this.bodyStart;
      if (pushesInBody || hasFramePointer) return size;
      if (word.next.length === 1 && word.next[0] === address + 2) continue;
      // The last of the prologue may stand in a delay slot.
      return word.form.operation === 'subSp' ? (this.depthAt(word.next[0]) ?? size) : size;
    }
  }
}

const flows = new WeakMap<CFunction, Flow>();

/** Only for a function that is running, so that its code is in place. */
export function flowOf(machine: Machine, index: ProgramIndex, owner: CFunction): Flow {
  let flow = flows.get(owner);
  if (!flow) flows.set(owner, (flow = new Flow(machine, index, owner)));
  return flow;
}
