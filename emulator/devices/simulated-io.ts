import type { AddressHook } from '../cpu/fetch-unit';
import type { StateStore } from '../state-store';

/** The most bytes that one call moves. A buffer is a count followed by that many. */
export const SIMULATED_IO_BYTES = 64;
const ABSENT = -1;

interface SimulatedIoHost {
  cycles(): number;
  peekBytes(address: number, count: number): Uint8Array;
  poke(address: number, bytes: readonly number[]): void;
  print(byte: number): void;
  setHooks(hooks: ReadonlyMap<number, AddressHook>): void;
}

type State = {
  writeLabel: number;
  writeBuffer: number;
  readLabel: number;
  readBuffer: number;
  /** What the next read gets, if `answered`. */
  answer: number[];
  answered: boolean;
  /** A word that stops the run is fetched again, and must not be served again. */
  servedAt: number;
};

/** The console of Epson's debuggers, which move a buffer's bytes whenever execution reaches a label. */
export class SimulatedIo {
  /** Whether a read ends the run, with no time passing, until it is answered. Otherwise it finds the end of file. */
  waitsForInput = false;
  /** Whether the run has ended for that reason. */
  waiting = false;
  private readonly state: State;

  constructor(
    private readonly host: SimulatedIoHost,
    store: StateStore,
  ) {
    this.state = store.track<State>('simulated io', {
      writeLabel: ABSENT,
      writeBuffer: ABSENT,
      readLabel: ABSENT,
      readBuffer: ABSENT,
      answer: [],
      answered: false,
      servedAt: ABSENT,
    });
    store.afterRestore(() => this.installHooks());
  }

  /** Switches on each direction for which the program has both names. */
  attach(symbols: readonly { name: string; address: number }[]): void {
    const find = (wanted: string): number => symbols.find(({ name }) => name === wanted)?.address ?? ABSENT;
    this.state.writeLabel = find('WRITE_FLASH');
    this.state.writeBuffer = find('WRITE_BUF');
    this.state.readLabel = find('READ_FLASH');
    this.state.readBuffer = find('READ_BUF');
    this.installHooks();
  }

  /** Supplies the next read. No bytes mean the end of the file. */
  answer(bytes: readonly number[]): void {
    this.state.answer = bytes.slice(0, SIMULATED_IO_BYTES);
    this.state.answered = true;
    this.waiting = false;
  }

  private installHooks(): void {
    const { state } = this;
    const hooks = new Map<number, AddressHook>();
    const add = (label: number, buffer: number, ready: () => boolean, serve: () => void): void => {
      if (label === ABSENT || buffer === ABSENT) return;
      const served = (): boolean => state.servedAt === this.host.cycles();
      const run = (): void => {
        if (!served()) serve();
        state.servedAt = this.host.cycles();
      };
      hooks.set(label, { ready: () => served() || ready(), run });
    };
    add(
      state.writeLabel,
      state.writeBuffer,
      () => true,
      () => this.write(),
    );
    add(
      state.readLabel,
      state.readBuffer,
      () => this.readyToRead(),
      () => this.read(),
    );
    this.waiting = false;
    this.host.setHooks(hooks);
  }

  private write(): void {
    const buffer = this.host.peekBytes(this.state.writeBuffer, 1 + SIMULATED_IO_BYTES);
    for (const byte of buffer.subarray(1, 1 + (buffer[0] ?? 0))) this.host.print(byte);
  }

  private readyToRead(): boolean {
    this.waiting = this.waitsForInput && !this.state.answered;
    return !this.waiting;
  }

  private read(): void {
    const { state } = this;
    this.host.poke(state.readBuffer, [state.answer.length, ...state.answer]);
    state.answer = [];
    state.answered = false;
  }
}
