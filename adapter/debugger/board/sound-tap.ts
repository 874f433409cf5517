import type { Listening, Speaker } from '../../../emulator/devices/speaker';
import type { Timeline } from '../history/timeline';

/** With this much sound uncollected, nobody is listening, or the machine is too fast to listen to. */
const LONGEST_SECONDS = 0.25;
const SAMPLE_BYTES = 2;

/** Keeps a speaker's new sound for a client that collects it, and listens only as long as one does. */
export class SoundTap {
  private readonly buffer: Buffer;
  private filled = 0;
  private listening?: Listening;

  constructor(
    private readonly speaker: Speaker,
    private readonly timeline: Timeline,
  ) {
    this.buffer = Buffer.alloc(LONGEST_SECONDS * speaker.sampleRate * SAMPLE_BYTES);
    timeline.leaping.on(() => {
      this.stop();
      this.filled = 0;
    });
  }

  /** The samples since the last call: signed, 16 bits, little-endian. */
  collect(): Buffer {
    this.listening?.catchUp();
    const samples = Buffer.from(this.buffer.subarray(0, this.filled));
    this.filled = 0;
    if (!this.timeline.inPast) this.listening ??= this.speaker.listen((sample) => this.keep(sample));
    return samples;
  }

  private keep(sample: number): void {
    this.filled = this.buffer.writeInt16LE(sample, this.filled);
    if (this.filled === this.buffer.length) this.stop();
  }

  private stop(): void {
    this.listening?.stop();
    this.listening = undefined;
  }
}
