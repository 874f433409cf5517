// Where a step back leads, breakpoints aside.
import { decode } from '../../../emulator/isa/decode';
import {
  continuesLine,
  isInPrologue,
  isInsideLine,
  isSameLine,
  positionAt,
  withoutSlot,
} from '../control/lines';
import { formAt, type Granularity } from '../control/plans';
import { type InlinedCall, inlinedAt } from '../stack/blocks';
import type { InlineDepths } from '../control/steps';
import type { Target } from '../target';
import type { Replay, Travel } from './replay';
import { progressOf } from './snapshots';
import { type Footstep, Trail } from './trail';

type Lookup = Travel<Footstep | undefined>;

function operationOf({ word, trap }: Footstep): string | undefined {
  return trap ? undefined : decode(word)?.operation;
}

/** Every lookup gives nothing if it meets the start of history. */
export class BackStepper {
  private readonly trail: Trail;

  constructor(
    private readonly target: Target,
    private readonly replay: Replay,
  ) {
    this.trail = new Trail(target.machine, replay);
  }

  /** The step before which a step back from the machine's present place ends. */
  *destination(granularity: Granularity, depths: InlineDepths): Lookup {
    const { machine, index } = this.target;
    const progress = progressOf(machine);
    if (granularity === 'instruction') return yield* this.previousWord(progress);
    // Going back over a line's `ext` prefixes alone would seem to do nothing.
    const prefixes = isInsideLine(index, machine.cpu.pc) ? machine.cpu.extWords.length : 0;
    let owner = index.cFunctionAt(machine.cpu.pc);
    let calls = inlinedAt(index, machine.cpu.pc).slice(0, depths.before);
    let step = yield* this.previousInFrame(progress - prefixes);
    while (step && step.trap !== 'interrupt') {
      if (index.cFunctionAt(step.pc) !== owner) {
        owner = index.cFunctionAt(step.pc);
        calls = inlinedAt(index, step.pc);
      }
      if (!owner && !isInsideLine(index, step.pc)) break;
      const earlier = yield* this.previousInFrame(step.progress);
      if (!earlier || earlier.trap === 'interrupt') break;
      if (owner ? this.beginsCLine(earlier.pc, step.pc, calls) : !continuesLine(index, earlier.pc, step.pc))
        break;
      step = earlier;
    }
    if (step && owner) depths.after = positionAt(index, step.pc, calls)?.calls.length;
    return step;
  }

  /** When the CPU first stood before a step's word, as a forward step leaves it: before any interrupts there. */
  *arrival(step: Footstep): Travel<number> {
    for (let first = step; ;) {
      const last = first.awake ? yield* this.trail.before(first.progress) : undefined;
      const entry = last && (yield* this.trapEndedBy(last));
      if (entry?.trap !== 'interrupt' || !entry.awake || entry.pc !== step.pc) return first.cycles;
      first = entry;
    }
  }

  /** Whether a step forwards that runs from one address to the next would end there. */
  private beginsCLine(from: number, to: number, calls: readonly InlinedCall[]): boolean {
    const { index } = this.target;
    const here = positionAt(index, to, calls);
    if (!here || isInPrologue(index, to)) return false;
    if (to === index.bodyStart(index.cFunctionAt(to)!.entry)) return true;
    if (here.kind !== 'start') return false;
    const loops = from >= to && index.lineAt(withoutSlot(index, from)) === index.lineAt(to);
    return loops || !isSameLine(positionAt(index, from, calls), here);
  }

  /** Passes whole interrupt handlers. From a handler's first word it gives the entry. */
  private *previousWord(progress: number): Lookup {
    for (let at = progress; ;) {
      const step = yield* this.trail.before(at);
      const entry = step && (yield* this.trapEndedBy(step));
      if (entry?.trap !== 'interrupt') return step;
      at = entry.progress;
    }
  }

  /** Passes calls and exception handlers too. A delayed call and its slot are one. */
  private *previousInFrame(progress: number): Lookup {
    const step = yield* this.previousWord(progress);
    if (step?.transfer === 'call' && step.inSlot) return yield* this.trail.before(step.progress);
    if (step?.transfer !== 'return') return step;
    return (yield* operationOf(step) === 'reti' ? this.trapEndedBy(step) : this.callEndedBy(step)) ?? step;
  }

  private *trapEndedBy(reti: Footstep): Lookup {
    if (operationOf(reti) !== 'reti' || !reti.onTrapFrame) return undefined;
    const near = this.trail.nearby(reti, ({ trap, after }) => trap !== undefined && after.sp === reti.sp);
    if (near) return near;
    const { machine } = this.target;
    const { cpu } = machine;
    let entered = false;
    const visit = (): number | undefined => {
      const progress = entered ? progressOf(machine) : undefined;
      entered = false;
      return progress;
    };
    const listen = (): (() => void) =>
      cpu.trapped.on(() => {
        if (cpu.register('sp') !== reti.sp) return;
        entered = true;
        cpu.requestStop({ reason: 'limit' });
      });
    const probe = { addresses: () => [], listen, visit };
    const progress = yield* this.replay.findLast(probe, { before: reti.cycles });
    return progress === undefined ? undefined : yield* this.trail.before(progress);
  }

  private *callEndedBy(ret: Footstep): Lookup {
    const { machine } = this.target;
    const { pc, sp } = ret.after;
    const site = [pc - 2, pc - 4].find((address) => {
      const form = formAt(machine, address);
      return form?.operation === 'call' && form.delayed === (address === pc - 4);
    });
    if (site === undefined) return undefined;
    const near = this.trail.nearby(ret, (step) => step.pc === site && step.sp === sp && !step.trap);
    if (near) return near;
    const progress = yield* this.replay.findLast(
      {
        addresses: () => [site],
        visit: ({ reason }) =>
          reason === 'breakpoint' && machine.cpu.register('sp') === sp ? progressOf(machine) : undefined,
      },
      { before: ret.cycles },
    );
    return progress === undefined ? undefined : yield* this.trail.before(progress + 1);
  }
}
