// What Continue means, and the parts of a step. A plan looks at the machine and yields moves; the runner
// makes them, and can drop the plan between any two for a breakpoint, a fault or a pause.
import { decode } from '../../../emulator/isa/decode';
import type { Form } from '../../../emulator/isa/form';
import type { Machine } from '../../../emulator/machine';
import type { Duration } from '../../../toolchain/units';
import type { Target } from '../target';

export interface Goal {
  readonly address: number;
  /** Deeper calls pass the same address with a lower SP. */
  readonly minimumSp: number;
  /** The CPU was interrupted there, so a breakpoint there has had its turn. */
  readonly revisit?: boolean;
}

export type Move =
  | { readonly kind: 'step' }
  /** `cyclesLeft` ends the run by time. It is asked often, since the clock rate can change. */
  | { readonly kind: 'run'; readonly goal?: Goal; readonly cyclesLeft?: () => number };
export type Plan<Result = void> = Generator<Move, Result, void>;
export type Granularity = 'line' | 'instruction';

const STEP: Move = { kind: 'step' };
const NMI_VECTOR = 7;
const FIRST_MASKABLE_VECTOR = 16;
/** A trap pushes the PC, then the PSR. */
const TRAP_FRAME_SIZE = 8;

export function formAt(machine: Machine, address: number): Form | undefined {
  const word = machine.peek(address, 2);
  return word === undefined ? undefined : decode(word);
}

/** Whether the word at the PC passes control to a callee or a caller. A delayed branch does so in its slot. */
export function transferAtPc(machine: Machine): 'call' | 'return' | undefined {
  const inSlot = machine.cpu.delayedTarget !== undefined;
  const form = formAt(machine, machine.cpu.pc - (inSlot ? 2 : 0));
  if (!form || form.delayed !== inSlot) return undefined;
  if (form.operation === 'call') return 'call';
  return form.operation === 'ret' || form.operation === 'reti' ? 'return' : undefined;
}

/** For the first instruction of a trap handler: the way back, and whether hardware caused the trap. */
export function enteredTrap(machine: Machine): { back: Goal; isInterrupt: boolean } {
  const sp = machine.cpu.register('sp');
  const vector = machine.cpu.trapAt(sp) ?? FIRST_MASKABLE_VECTOR;
  return {
    back: { address: machine.peek(sp + 4, 4) ?? machine.cpu.pc, minimumSp: sp + TRAP_FRAME_SIZE },
    isInterrupt: vector === NMI_VECTOR || vector >= FIRST_MASKABLE_VECTOR,
  };
}

/** `back` is set if the word entered a function or an exception handler. */
interface WordOutcome {
  readonly back?: Goal;
  readonly returned?: boolean;
}

/** Runs the word at the PC. Interrupts are served at full speed on the way, and standby is waited out. */
export function* runWord(machine: Machine): Plan<WordOutcome> {
  const { cpu } = machine;
  for (;;) {
    const { pc, trapCount } = cpu;
    const awake = cpu.mode === 'running';
    const transfer = awake ? transferAtPc(machine) : undefined;
    const spAfterCall = cpu.register('sp') + (cpu.delayedTarget === undefined ? 0 : 4);
    yield STEP;
    if (cpu.trapCount !== trapCount) {
      const { back, isInterrupt } = enteredTrap(machine);
      if (!isInterrupt) return { back };
      const wordIsStillToRun = awake && back.address === pc;
      yield { kind: 'run', goal: { ...back, revisit: wordIsStillToRun } };
      if (!wordIsStillToRun) return {};
    } else if (transfer === 'call') {
      return { back: { address: pc + 2, minimumSp: spAfterCall } };
    } else if (cpu.mode === 'running') {
      return { returned: transfer === 'return' };
    }
  }
}

/** Runs the word at the PC with all that it calls; true if it returned to a caller. */
export function* runOverWord(machine: Machine): Plan<boolean> {
  let outcome = yield* runWord(machine);
  const inSlotOfCall = machine.cpu.delayedTarget !== undefined && transferAtPc(machine) === 'call';
  if (inSlotOfCall) outcome = yield* runWord(machine);
  if (outcome.back) yield { kind: 'run', goal: outcome.back };
  return outcome.returned ?? false;
}

export function* runFreely(): Plan {
  yield { kind: 'run' };
}

/** Leaves the PC first, or an interrupt that is due would come back to a breakpoint there. */
export function* runOn({ machine }: Target): Plan {
  yield* runWord(machine);
  yield* runFreely();
}

export function* runTo({ machine }: Target, address: number): Plan {
  if (machine.cpu.pc !== address) yield { kind: 'run', goal: { address, minimumSp: 0 } };
}

export function* runFor({ machine }: Target, duration: Duration): Plan {
  const { cycles, seconds } = machine;
  const cyclesLeft = (): number =>
    'cycles' in duration
      ? cycles + duration.cycles - machine.cycles
      : Math.round((seconds + duration.seconds - machine.seconds) * machine.cpuHz);
  yield { kind: 'run', cyclesLeft };
}
