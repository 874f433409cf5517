import type { CallNode, CallTree } from './call-tree';
import type { Routine } from './code-map';
import type { TrapTally } from './trap-times';

/** Runaway recursion must not fill the host's memory. */
const MOST_FRAMES = 1 << 17;

/** A call or trap that has not returned. */
export class Frame {
  open = false;
  outer: Frame | undefined = undefined;
  /** The top of the stack that it lies on. */
  base = 0;
  trap: TrapTally | undefined = undefined;
  enteredAt = 0;
  /** When the trap's flag was set; -1 if that is unknown, or once the handler has begun. */
  raisedAt = -1;

  constructor(
    /** Where its return will pop from. */
    readonly sp: number,
    /** `ShadowStack.node` and `under` as the return restores them. */
    public node: CallNode,
    public under: CallNode,
  ) {}
}

/**
 * Knows the present call path. Frames are found by their place in the firmware's stack, so a return
 * resumes the right path even in another task, and those that the SP has risen above are left.
 */
export class ShadowStack {
  node: CallNode;
  top: Frame | undefined = undefined;
  deepest: { bytes: number; sp: number; node: CallNode };
  /** The caller of `node`, which a tail call keeps. */
  private under: CallNode;
  /** The top of the stack in use; -1 until the firmware has set one up. */
  private base = -1;
  private readonly frames = new Map<number, Frame>();

  constructor(private readonly tree: CallTree) {
    this.node = this.under = tree.root;
    this.deepest = { bytes: 0, sp: 0, node: tree.root };
  }

  get exists(): boolean {
    return this.base >= 0;
  }

  /** Forgets all calls. */
  restart(base: number): void {
    this.frames.clear();
    this.leaveAll();
    this.base = base;
  }

  /** Goes on in another routine, in place of the present one. */
  enter(routine: Routine): void {
    this.node = this.tree.callee(this.under, routine);
  }

  /** What is entered next will stand under `caller`. */
  push(sp: number, caller: CallNode): Frame {
    let frame = this.frames.get(sp);
    if (!frame) {
      if (this.frames.size >= MOST_FRAMES) this.frames.clear();
      this.frames.set(sp, (frame = new Frame(sp, this.node, this.under)));
    }
    frame.open = true;
    frame.outer = this.top;
    frame.base = this.base;
    frame.node = this.node;
    frame.under = this.under;
    frame.trap = undefined;
    frame.raisedAt = -1;
    this.node = this.under = caller;
    return (this.top = frame);
  }

  /** The frame that a return from `sp` would end. */
  frameAt(sp: number): Frame | undefined {
    const frame = this.top?.sp === sp ? this.top : this.frames.get(sp);
    return frame?.open ? frame : undefined;
  }

  /** With no frame, the return is a jump; on another stack than the last call's, it starts a task. */
  return(frame: Frame | undefined): void {
    if (frame) {
      frame.open = false;
      this.base = frame.base;
      this.resume(frame);
    } else if (this.top?.base !== this.base) this.leaveAll();
  }

  /** The SP has been loaded. Compiled code lowers it that way to allocate; other code, to change stacks. */
  load(from: number, to: number, compiled: boolean): void {
    if (to > this.base || (to < from && !compiled)) this.base = to;
  }

  /** Leaves the frames that the SP has risen above. */
  unwind(sp: number): void {
    for (let frame = this.top; frame && frame.sp < sp && frame.base === this.base; frame = this.top) {
      this.resume(frame);
      // A frame that has been used again since may lead in a circle.
      if (this.top?.base === frame.base && this.top.sp <= frame.sp) this.top = undefined;
    }
  }

  measure(sp: number): void {
    const { deepest, base } = this;
    if (base < 0) return;
    if (sp > base) this.base = sp;
    if (base - sp <= deepest.bytes) return;
    deepest.bytes = base - sp;
    deepest.sp = sp;
    deepest.node = this.node;
  }

  private resume({ outer, node, under }: Frame): void {
    this.top = outer;
    this.node = node;
    this.under = under;
  }

  private leaveAll(): void {
    this.top = undefined;
    this.node = this.under = this.tree.root;
  }
}
