// The variables of a frame, and where each is at this very instruction.
import type { Block, CFunction, FrameContext, Piece, Variable } from '../../../toolchain/debug-info/model';
import type { Scope } from '../expressions/scope';
import { arrivalOf } from './arguments';
import { blocksAt } from './blocks';
import { type Flow, flowOf } from './flow';
import type { Frame } from './frame';
import { Homes, type Part } from './homes';
import { GENERAL } from './path';
import { innermostFrame, unwind } from './unwind';

export interface Local {
  readonly variable: Variable;
  readonly pieces: Piece[];
  /** A variable of an inner block has the same name. */
  readonly shadowed: boolean;
}

const homesByFlow = new WeakMap<Flow, Homes>();

/** Cuts a piece of memory into words. */
function wordsOf(piece: Piece): Piece[] {
  if (piece.kind !== 'memory') return [piece];
  return Array.from({ length: Math.ceil(piece.size / 4) }, (_, word) => ({
    kind: 'memory',
    address: piece.address + 4 * word,
    size: Math.min(4, piece.size - 4 * word),
  }));
}

class Locator {
  private readonly flow: Flow;
  private readonly homes: Homes;
  private readonly entrySp: number | undefined;
  private readonly context: FrameContext;

  constructor(
    private readonly scope: Scope,
    private readonly frame: Frame,
    private readonly owner: CFunction,
  ) {
    const { machine, index } = scope;
    this.flow = flowOf(machine, index, owner);
    this.homes = homesByFlow.get(this.flow) ?? new Homes(this.flow, index);
    homesByFlow.set(this.flow, this.homes);
    const entrySp = (this.entrySp = this.findEntrySp());
    this.context = {
      pc: frame.lookupPc,
      bodySp: entrySp === undefined ? undefined : entrySp - this.flow.frameSize,
      callerSp: entrySp === undefined ? undefined : entrySp + (frame.trap ? 8 : 4),
      register: (number) => this.baseRegister(number),
      read: (address, size) => machine.peek(address, size),
    };
  }

  piecesOf(variable: Variable, block: Block): Piece[] {
    const stated = variable.locate(this.context);
    if (variable.storage === 'static' || variable.storage === 'global') return stated;
    const pieces = variable.tracked ? stated : this.correct(stated, variable, block);
    return pieces.map((piece) => this.resolve(piece));
  }

  private findEntrySp(): number | undefined {
    const { machine, index, frame } = this.scope;
    const depth = this.flow.depthAt(this.frame.lookupPc);
    if (depth !== undefined) return this.frame.registers.sp! + depth;
    const { callerSp, trap } = frame ?? unwind(machine, index, 1)[0];
    return callerSp === undefined ? undefined : callerSp - (trap ? 8 : 4);
  }

  /** A frame pointer is meant as the body has it, also before it is set and after it is restored. */
  private baseRegister(number: number): number | undefined {
    const name = GENERAL[number];
    const inBody = this.flow.words.get(this.flow.bodyStart)?.paths[0].registers[name];
    const isFramePointer = number === 0 && inBody?.fromSp;
    const now = this.flow.words.get(this.frame.lookupPc)?.paths[0].registers[name];
    return isFramePointer && now?.origin === name ? this.context.bodySp : this.frame.registers[name];
  }

  private correct(stated: Piece[], variable: Variable, block: Block): Piece[] {
    const toolchain = this.scope.index.unitAt(this.frame.lookupPc)!.toolchain;
    const arrivals = variable.storage === 'parameter' ? arrivalOf(variable, this.owner, toolchain) : [];
    const words = arrivals.length > 0 ? stated.flatMap(wordsOf) : stated;
    const corrected = words.map((piece, at) =>
      this.correctPart(piece, { size: piece.size, block, arrival: arrivals[at] }),
    );
    return corrected.every((piece, at) => piece === words[at]) ? stated : corrected;
  }

  private correctPart(piece: Piece, part: Part): Piece {
    const { frame, entrySp, homes } = this;
    const { size, arrival } = part;
    const moment = { address: frame.lookupPc, inCall: frame.pc !== frame.lookupPc };
    const stored = piece.kind === 'memory' && arrival && entrySp !== undefined && piece.address < entrySp;
    const presence =
      piece.kind === 'register'
        ? homes.inRegister(piece.number, part, moment)
        : stored
          ? homes.inFrame(piece.address - entrySp, part, moment)
          : 'home';
    if (presence === 'home') return piece;
    if (presence === 'gone' || !arrival) return { kind: 'gone', size };
    if ('register' in arrival) return { kind: 'register', number: arrival.register, size };
    return entrySp === undefined
      ? { kind: 'gone', size }
      : { kind: 'memory', address: entrySp + arrival.stackOffset, size };
  }

  /** Finds where the frame's registers are now. What lies below SP is at the mercy of any interrupt. */
  private resolve(piece: Piece): Piece {
    const { size } = piece;
    const { savedAt, heldIn, registers } = this.frame;
    if (piece.kind === 'memory') {
      const released = piece.address >= (this.context.bodySp ?? Infinity) && piece.address < registers.sp!;
      return released ? { kind: 'gone', size } : piece;
    }
    if (piece.kind !== 'register') return piece;
    const name = GENERAL[piece.number];
    const address = savedAt[name];
    if (address !== undefined) return { kind: 'memory', address, size };
    const number = GENERAL.findIndex((other) => other === heldIn[name]);
    return number < 0 ? { kind: 'gone', size } : { kind: 'register', number, size };
  }
}

/** The blocks of one frame, innermost first: an inlined call begins another frame. */
function ownBlocks(blocks: readonly Block[], inlineDepth: number | undefined): Block[] {
  const starts = blocks.flatMap((block, at) => (at === 0 || block.inlined ? [at] : []));
  const depth = Math.min(inlineDepth ?? Infinity, starts.length - 1);
  return blocks.slice(starts[depth], starts[depth + 1]).reverse();
}

/** Those in scope, innermost block first. A `register` piece means the CPU's own register now. */
export function localsOf(scope: Scope): Local[] {
  const frame = scope.frame ?? innermostFrame(scope.machine);
  const owner = scope.index.cFunctionAt(frame.lookupPc);
  if (!owner) return [];
  const locator = new Locator(scope, frame, owner);
  const names = new Set<string>();
  return ownBlocks(blocksAt(scope.index, frame.lookupPc), frame.inlineDepth).flatMap((block) =>
    block.variables.map((variable) => {
      const shadowed = names.has(variable.name);
      names.add(variable.name);
      return { variable, pieces: locator.piecesOf(variable, block), shadowed };
    }),
  );
}
