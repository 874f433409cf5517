import { BRANCH_TRUTH } from '../../../emulator/cpu/alu';
import { DELAYED, PC, PSR, SP } from '../../../emulator/cpu/registers';
import { FORM_INDEX } from '../../../emulator/isa/decode';
import { INSTRUCTIONS } from '../../../emulator/isa/instructions';
import type { Machine } from '../../../emulator/machine';
import { Vector } from '../../../emulator/registers/vectors';
import type { Timeline } from '../history/timeline';
import type { Target } from '../target';
import { type CallNode, CallTree } from './call-tree';
import { CodeMap, type Site } from './code-map';
import { type Frame, ShadowStack } from './shadow-stack';
import { TrapTimes } from './trap-times';

// prettier-ignore
enum Effect { none, branch, call, ret, reti, writeSpecial }

const EFFECTS = Uint8Array.from([
  ...INSTRUCTIONS.map(({ operation }) => (operation in Effect ? Effect[operation as 'none'] : Effect.none)),
  Effect.none,
]);

/** Charges every clock of a run to a call path and an instruction. It only listens and peeks. */
export class Analyser {
  readonly tree = new CallTree();
  readonly stack = new ShadowStack(this.tree);
  readonly code: CodeMap;
  readonly traps: TrapTimes;
  readonly notes = new Set<string>();
  private readonly machine: Machine;
  private readonly s: Int32Array;
  private readonly standby = this.tree.heading('(standby)', 'standby');
  private readonly dma = this.tree.heading('(DMA and refresh)', 'dma');
  private endings: (() => void)[];
  /** The clock count up to which all has been charged. */
  private charged: number;
  private secondsPerClock = 0;
  /** The machine is in a stretch that has been charged already. */
  private away = false;
  /** Who is charged instead of the program. */
  private aside: CallNode | undefined = undefined;
  private site: Site;
  private siteBegan = -1;
  /** What the last instruction does to the stack once any delay slot has run, and the SP that it found. */
  private effect = Effect.none;
  private effectSp = 0;
  /** The trap whose `reti` is running. */
  private closing: Frame | undefined = undefined;
  private trapBegan = -1;

  constructor({ machine, index }: Target, timeline?: Timeline) {
    const { cpu, chip } = (this.machine = machine);
    this.s = cpu.s;
    this.code = new CodeMap(index);
    this.site = this.code.nowhere;
    this.traps = new TrapTimes(machine, this.tree);
    this.charged = machine.cycles;
    this.restart();
    if (cpu.state.spWritten)
      this.notes.add('The analysis began in mid-run: call paths and stack use count from there.');
    this.endings = [
      cpu.beforeInstruction.on(() => this.beginInstruction()),
      cpu.counter.turning.on((turn) => this.beginTurn(turn)),
      cpu.trapBeginning.on(() => this.beginTrap()),
      cpu.trapped.on((vector) => this.away || this.enterHandler(vector)),
      cpu.nmiRaised.on(() => this.away || this.traps.raise(Vector.nmi)),
      chip.itc.changed.on(() => this.away || this.traps.noticeFlags()),
      ...(timeline ? this.follow(timeline) : []),
    ];
  }

  get running(): boolean {
    return this.endings.length > 0;
  }

  /** Brings the figures up to the present. */
  catchUp(): void {
    if (this.running && !this.away) this.charge();
  }

  stop(): void {
    this.catchUp();
    for (const end of this.endings) end();
    this.endings = [];
  }

  private follow(timeline: Timeline): (() => void)[] {
    const skip = (note: string): void => {
      this.notes.add(note);
      this.charged = this.machine.cycles;
      this.restart();
    };
    return [
      timeline.leaping.on(() => {
        this.catchUp();
        this.away = true;
      }),
      timeline.leapt.on(() => {
        if (this.machine.cycles > this.charged)
          skip('A leap forward passed over part of the recorded run, which is not counted.');
      }),
      timeline.branching.on(() => {
        if (this.machine.cycles < this.charged)
          skip('The past was changed: the figures hold both the discarded run and the one that replaced it.');
      }),
    ];
  }

  private restart(): void {
    this.away = false;
    this.effect = Effect.none;
    this.closing = undefined;
    this.siteBegan = -1;
    this.stack.restart(this.machine.cpu.state.spWritten ? this.s[SP] : -1);
    this.traps.restart();
  }

  /** Charges the time since the last call. False if the present has been charged before. */
  private charge(): boolean {
    const now = this.machine.cycles;
    const clocks = now - this.charged;
    if (clocks < 0) return false;
    if (this.away) this.traps.noticeFlags();
    this.away = false;
    this.charged = now;
    const node = this.aside ?? this.stack.node;
    node.clocks += clocks;
    node.seconds += clocks * this.secondsPerClock;
    if (!this.aside) this.site.clocks += clocks;
    if (this.closing?.trap) {
      const { figures } = this.closing.trap;
      figures.worstDuration = Math.max(figures.worstDuration ?? 0, now - this.closing.enteredAt);
    }
    this.closing = undefined;
    return true;
  }

  private beginTurn(turn: 'work' | 'wait'): void {
    if (!this.charge()) return;
    const { cpu, chip } = this.machine;
    const { arbiter, dma } = chip;
    if (turn === 'wait') this.aside = arbiter.held && cpu.mode === 'running' ? this.dma : this.standby;
    else this.aside = arbiter.wantsBus || dma.wantsBus ? this.dma : undefined;
    this.noticeClockRate();
    // Only a reset takes the stack away.
    if (this.stack.exists && !cpu.state.spWritten) this.restart();
  }

  private noticeClockRate(): void {
    this.secondsPerClock = 1 / this.machine.cpuHz;
  }

  private beginInstruction(): void {
    // A word at which the machine stopped is announced again when it goes on.
    if (!this.charge() || this.siteBegan === this.charged) return;
    const { s, stack } = this;
    const pc = s[PC];
    let site = this.site.successor;
    if (site?.address !== pc) site = this.site.successor = this.code.siteAt(pc);
    if (s[DELAYED] === 0) this.arrive(site, pc);
    this.site = site;
    this.siteBegan = this.charged;
    site.count++;
    const { top } = stack;
    if (top?.trap && top.raisedAt >= 0) {
      const { figures } = top.trap;
      figures.worstLatency = Math.max(figures.worstLatency ?? 0, this.charged - top.raisedAt);
      top.raisedAt = -1;
    }
    const word = this.machine.chip.bus.peek(pc, 2) ?? 0;
    const effect: Effect = EFFECTS[FORM_INDEX[word]];
    if (effect === Effect.none) return;
    if (effect === Effect.branch) site.taken += (BRANCH_TRUTH[word >> 9] >> (s[PSR] & 15)) & 1;
    else if (effect !== Effect.writeSpecial || PSR + (word & 15) === SP) {
      this.effect = effect;
      this.effectSp = s[SP];
      if (effect === Effect.reti) this.closing = stack.frameAt(s[SP]);
    }
  }

  /** Brings the call path up to date with the last instruction, and with where it has led. */
  private arrive({ owner }: Site, pc: number): void {
    const { stack, effect, effectSp, code } = this;
    const sp = this.s[SP];
    this.effect = Effect.none;
    if (effect === Effect.call) stack.unwind(effectSp);
    if (effect === Effect.call) stack.push(effectSp - 4, stack.node);
    else if (effect === Effect.ret || effect === Effect.reti) stack.return(stack.frameAt(effectSp));
    else if (effect === Effect.writeSpecial) stack.load(effectSp, sp, !!code.index.cFunctionAt(pc));
    // A long jump is still in its own function between loading the SP and jumping.
    if (pc !== this.site.address + 2) stack.unwind(sp);
    const { routine, activity } = stack.node;
    const called = effect === Effect.call || (!routine && activity === 'interrupts');
    if (called || !routine || (owner && owner !== routine && owner !== routine.within)) {
      const entered = called ? code.entryAt(pc, owner) : (owner ?? code.routineAt(pc));
      if (called || entered.address === pc) entered.calls++;
      stack.enter(entered);
    }
    stack.measure(sp);
  }

  private beginTrap(): void {
    if (!this.charge()) return;
    const pc = this.s[PC];
    this.arrive(this.code.siteAt(pc), pc);
    this.stack.unwind(this.s[SP]);
    this.noticeClockRate();
    this.trapBegan = this.charged;
  }

  private enterHandler(vector: number): void {
    const sp = this.s[SP];
    // `int` pays for the entry itself.
    const byInstruction = this.trapBegan < 0;
    if (byInstruction) this.charge();
    const trap = this.traps.tally(vector, this.machine.cpu.trapSourceAt(sp));
    trap.figures.count++;
    const frame = this.stack.push(sp, trap.heading);
    frame.trap = trap;
    frame.enteredAt = byInstruction ? this.siteBegan : this.trapBegan;
    frame.raisedAt = this.traps.serve(vector);
    this.trapBegan = -1;
    this.aside = undefined;
    this.site = this.code.nowhere;
    this.charge();
  }
}
