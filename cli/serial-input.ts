import { fstatSync } from 'node:fs';
import type { Readable } from 'node:stream';
import { isatty } from 'node:tty';
import { consoleChannel } from '../emulator/boards/board';
import { SIMULATED_IO_BYTES } from '../emulator/devices/simulated-io';
import type { Machine } from '../emulator/machine';
import type { Field } from '../emulator/registers/io-registers';
import { InputError } from '../toolchain/diagnostics';

/** How many bytes wait inside the machine: more than the fastest line carries in a slice. */
const BACKLOG_BYTES = 0x8000;
/** A pipe that cannot fill the backlog in this time is live: from then on its bytes are taken as they come. */
const PATIENCE_MS = 100;
const NEWLINE = 0x0a;

/**
 * Feeds standard input to the console channel. The backlog is filled to the same level between slices, so
 * the run does not depend on how the host cuts the input up. Firmware that never receives leaves it unread,
 * or to Epson's simulated I/O.
 */
export class SerialInput {
  private readonly channel: number;
  private readonly receiving: Field;
  private stream?: Readable;
  private unfed: Uint8Array = new Uint8Array();
  private ended = false;
  /** Whether the receiver has ever been enabled. */
  private feeding = false;
  /** How long a top-up may wait for the host, in milliseconds. */
  private patience = PATIENCE_MS;
  private failure?: Error;
  private onActivity = (): void => {};

  constructor(private readonly machine: Machine) {
    machine.simulatedIo.waitsForInput = true;
    this.channel = consoleChannel(machine.board);
    this.receiving = machine.chip.io.field(`RXEN${this.channel}`);
    this.receiving.register.afterWrite(() => {
      if (!this.feeding && this.receiving.isSet) machine.cpu.requestStop({ reason: 'limit' });
    });
  }

  /** Whether the firmware has taken everything so far, and could take more. */
  get hungry(): boolean {
    return this.receiving.isSet && this.machine.chip.serial.backlog(this.channel) === 0;
  }

  /** Whether the firmware reads what the user types at a terminal. */
  get typed(): boolean {
    return (this.receiving.isSet || this.machine.simulatedIo.waiting) && isatty(0);
  }

  /** Passes on what has arrived. */
  async topUp(): Promise<void> {
    if (this.machine.simulatedIo.waiting) await this.answerRead();
    this.feeding ||= this.receiving.isSet;
    if (!this.feeding) return;
    this.stream ??= this.start();
    const deadline = performance.now() + this.patience;
    const { machine } = this;
    let room = BACKLOG_BYTES - machine.chip.serial.backlog(this.channel);
    const parts: number[][] = [];
    while (room > 0 && (await this.fill(deadline))) {
      const part = this.unfed.subarray(0, room);
      this.unfed = this.unfed.subarray(part.length);
      room -= part.length;
      parts.push([...part]);
    }
    if (room > 0) this.patience = 0;
    if (parts.length > 0) machine.apply({ kind: 'serial', channel: this.channel, bytes: parts.flat() });
  }

  /** Sleeps until there is more. False at the end of the input. */
  more(): Promise<boolean> {
    this.stream ??= this.start();
    return this.fill(Infinity);
  }

  close(): void {
    this.stream?.destroy();
  }

  /** Waits for a line, a full buffer or the end, so that a read does not depend on how the host cuts the input up. */
  private async answerRead(): Promise<void> {
    const bytes: number[] = [];
    while (bytes.length < SIMULATED_IO_BYTES && bytes.at(-1) !== NEWLINE && (await this.more())) {
      bytes.push(this.unfed[0]);
      this.unfed = this.unfed.subarray(1);
    }
    this.machine.apply({ kind: 'simulatedIo', bytes });
  }

  private start(): Readable {
    const finish = (failure?: Error): void => {
      this.ended = true;
      this.failure = failure;
      this.onActivity();
    };
    if (process.stdin.isTTY) this.patience = 0;
    else if (fstatSync(process.stdin.fd).isFile()) this.patience = Infinity;
    return process.stdin
      .on('readable', () => this.onActivity())
      .on('end', finish)
      .on('error', finish);
  }

  /** Whether there are unfed bytes by the deadline. */
  private async fill(deadline: number): Promise<boolean> {
    while (this.unfed.length === 0) {
      if (this.failure) throw InputError.at('standard input', this.failure.message);
      const chunk = this.stream!.read() as Uint8Array | null;
      if (chunk) this.unfed = chunk;
      else if (this.ended || !(await this.activity(deadline - performance.now()))) return false;
    }
    return true;
  }

  private activity(milliseconds: number): Promise<boolean> {
    if (milliseconds <= 0) return Promise.resolve(false);
    return new Promise((resolve) => {
      const timer = milliseconds === Infinity ? undefined : setTimeout(() => resolve(false), milliseconds);
      this.onActivity = () => {
        clearTimeout(timer);
        resolve(true);
      };
    });
  }
}
