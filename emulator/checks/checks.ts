import { Signal } from '../signal';

/** A firmware mistake that the real chip would punish silently. */
export interface Check {
  /** Kebab-case, as users write it to switch the check on or off. */
  readonly id: string;
  /** What the mistake is, in a phrase. */
  readonly title: string;
  /** What to do instead, in a sentence. */
  readonly fix: string;
  /** Off unless asked for, because it slows the machine down. */
  readonly optIn?: boolean;
}

export interface Finding {
  readonly check: Check;
  /** The instruction to blame. */
  readonly address: number;
  /** What happened this time, in whole sentences. */
  readonly message: string;
}

/** Collects findings. It is outside the machine's state, so that replaying a run reports nothing twice. */
export class Checks {
  /** Once for each check and place. */
  readonly found = new Signal<Finding>();
  /** Every time, for a debugger that stops on findings. */
  readonly tripped = new Signal<Finding>();
  readonly settingsChanged = new Signal();
  private muted = false;
  private settings: Readonly<Record<string, boolean>> = {};
  private readonly reported = new Map<Check, Set<number>>();

  constructor(private readonly currentInstruction: () => number) {}

  /** By id; `all` stands for every check that is not named. */
  configure(settings: Readonly<Record<string, boolean>>): void {
    this.settings = settings;
    this.settingsChanged.emit();
  }

  /** For what the debugger or a reset does, which is no fault of the firmware's. */
  whileMuted<T>(action: () => T): T {
    const { muted } = this;
    this.muted = true;
    const result = action();
    this.muted = muted;
    return result;
  }

  isOn(check: Check): boolean {
    return this.settings[check.id] ?? this.settings.all ?? !check.optIn;
  }

  /** Outside an instruction, pass the `address` of one that set things up, or it would be a new place each time. */
  report(check: Check, describe: () => string, address = this.currentInstruction()): void {
    if (this.muted || !this.isOn(check)) return;
    const places = this.reported.get(check) ?? new Set();
    const isNew = !places.has(address);
    if (!isNew && !this.tripped.wanted) return;
    this.reported.set(check, places.add(address));
    const finding = { check, address, message: describe() };
    if (isNew) this.found.emit(finding);
    this.tripped.emit(finding);
  }
}
