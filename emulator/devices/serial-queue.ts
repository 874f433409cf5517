import type { StateStore } from '../state-store';

const UNPACED = 0x100;

/** The bytes that a terminal has yet to send. They are kept as a string, which snapshots share without a copy. */
export class SerialQueue {
  private readonly state: { entries: string; taken: number };

  constructor(name: string, store: StateStore) {
    this.state = store.track(name, { entries: '', taken: 0 });
  }

  get length(): number {
    return this.state.entries.length - this.state.taken;
  }

  get first(): number {
    return this.state.entries.charCodeAt(this.state.taken) & 0xff;
  }

  /** Whether the first byte waits until the firmware can take it. */
  get firstIsPaced(): boolean {
    return (this.state.entries.charCodeAt(this.state.taken) & UNPACED) === 0;
  }

  add(bytes: readonly number[], paced: boolean): void {
    const added = bytes.map((byte) => String.fromCharCode((byte & 0xff) | (paced ? 0 : UNPACED)));
    this.state.entries = this.state.entries.slice(this.state.taken) + added.join('');
    this.state.taken = 0;
  }

  removeFirst(): void {
    const { state } = this;
    if (++state.taken < state.entries.length) return;
    state.entries = '';
    state.taken = 0;
  }
}
