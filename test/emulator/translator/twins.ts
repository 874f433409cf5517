// The same program on both engines, with a check that nothing tells them apart.
import assert from 'node:assert/strict';
import { ENGINES, type Snapshot } from '../../../emulator/machine';
import { Rig, type RigOptions } from '../rig';

const [DEVICES_START, DEVICES_END] = [0x30000, 0x80000];

/** A rig that notes the clock count and PC of all that the outside can see. */
class WatchedRig extends Rig {
  readonly events: string[] = [];

  constructor(source: string, options: RigOptions) {
    super(source, options);
    const { machine } = this;
    const note = (what: string) =>
      this.events.push(`${what} at clock ${machine.cycles}, pc ${machine.cpu.pc.toString(16)}`);
    machine.onLog = note;
    machine.onConsole = (byte) => note(`print ${byte}`);
    machine.chip.checks.found.on(({ check }) => note(check.id));
    machine.cpu.trapped.on(() => note('trap'));
    // Devices are never in the page tables, so this sees them without changing the route of any access.
    machine.chip.bus.addObserver({
      covers: () => false,
      notify: ({ address, size, write }) => {
        if (address >= DEVICES_START && address < DEVICES_END)
          note(`${write ? 'write' : 'read'} ${size} of ${address.toString(16)}`);
      },
    });
  }
}

export class Twins {
  readonly translated: WatchedRig;
  private readonly interpreted: WatchedRig;

  constructor(source = '', options: RigOptions = {}) {
    [this.translated, this.interpreted] = ENGINES.map(
      (engine) => new WatchedRig(source, { ...options, engine }),
    );
  }

  get statistics() {
    return { ...this.translated.machine.translator!.statistics };
  }

  /** Does the same to both, and compares what that returns and what was seen meanwhile. */
  each<T>(action: (rig: Rig) => T, message = ''): T {
    const [found, wanted] = [this.translated, this.interpreted].map((rig) => {
      rig.events.length = rig.findings.length = 0;
      const result = action(rig);
      const { cycles, instructions } = rig.machine;
      const seen = { events: rig.events, findings: rig.findings, registers: rig.registers() };
      return { message, result: result === rig ? undefined : result, cycles, instructions, ...seen };
    });
    assert.deepEqual(found, wanted);
    return found.result as T;
  }

  /** Compares the whole state. Taking it empties a page table, which would hide faults if done all the time. */
  snapshot(): Snapshot {
    const [found, wanted] = [this.translated, this.interpreted].map(({ machine }) => machine.snapshot());
    assert.deepEqual(found.state, wanted.state);
    for (const [name, image] of Object.entries(wanted.memory)) {
      image.forEach((chunk, index) => {
        const other = found.memory[name][index];
        if (chunk !== other) assert.deepEqual(other, chunk, `Chunk ${index} of ${name} differs.`);
      });
    }
    return wanted;
  }

  /** Runs for some clocks, in which at least this share of the instructions must run translated. */
  runHot(clocks = 20_000, share = 0.5): this {
    const { machine } = this.translated;
    const [all, translated] = [machine.instructions, this.statistics.instructions];
    assert.deepEqual(
      this.each((rig) => rig.runFor(clocks)),
      { reason: 'limit' },
    );
    this.snapshot();
    const found = (this.statistics.instructions - translated) / (machine.instructions - all);
    assert.ok(found >= share, `A share of only ${found} ran translated.`);
    return this;
  }
}
