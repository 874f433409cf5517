import type { Listening, Speaker } from '../../emulator/devices/speaker';
import type { Machine } from '../../emulator/machine';
import { InputError } from '../../toolchain/diagnostics';
import { WholeFile } from '../../toolchain/files';
import { type Recording, whileRecording } from './recording';

const HEADER_BYTES = 44;
const SAMPLE_BYTES = 2;
const CHUNK_BYTES = 0x10000;
/** What the format's 32-bit lengths allow. A pipe's header keeps it, which players take as "to the end". */
const MOST_DATA_BYTES = 2 ** 32 - CHUNK_BYTES;
const [FORMAT_BYTES, PCM, MONO] = [16, 1, 1];

function header(sampleRate: number, dataBytes: number): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  bytes.write('RIFF', 0);
  bytes.writeUInt32LE(HEADER_BYTES - 8 + dataBytes, 4);
  bytes.write('WAVEfmt ', 8);
  bytes.writeUInt32LE(FORMAT_BYTES, 16);
  bytes.writeUInt16LE(PCM, 20);
  bytes.writeUInt16LE(MONO, 22);
  bytes.writeUInt32LE(sampleRate, 24);
  bytes.writeUInt32LE(sampleRate * SAMPLE_BYTES, 28);
  bytes.writeUInt16LE(SAMPLE_BYTES, 32);
  bytes.writeUInt16LE(8 * SAMPLE_BYTES, 34);
  bytes.write('data', 36);
  bytes.writeUInt32LE(dataBytes, 40);
  return bytes;
}

class WavStream implements Recording {
  private readonly file: WholeFile;
  private readonly listening: Listening;
  private readonly chunk = Buffer.alloc(CHUNK_BYTES);
  private filled = 0;
  private written = 0;

  constructor(
    private readonly path: string,
    private readonly speaker: Speaker,
  ) {
    this.file = new WholeFile(path);
    this.file.write(header(speaker.sampleRate, MOST_DATA_BYTES));
    this.listening = speaker.listen((sample) => {
      this.filled = this.chunk.writeInt16LE(sample, this.filled);
      if (this.filled === CHUNK_BYTES) this.flush();
    });
  }

  finish(): void {
    this.listening.catchUp();
    this.flush();
    this.file.rewriteStart(header(this.speaker.sampleRate, this.written));
    this.file.commit();
  }

  discard(): void {
    this.listening.stop();
    this.file.discard();
  }

  private flush(): void {
    this.written += this.filled;
    if (this.written > MOST_DATA_BYTES)
      throw InputError.at(this.path, 'a WAV file holds at most 4 GB; end the run sooner with --max-cycles');
    this.file.write(this.chunk.subarray(0, this.filled));
    this.filled = 0;
  }
}

/** Records the speaker during a run. */
export async function withWav<Result>(
  { speaker, board }: Machine,
  path: string | undefined,
  run: () => Promise<Result>,
): Promise<Result> {
  if (path === undefined) return run();
  if (!speaker) throw InputError.at('s1c33', `--wav needs a speaker, and the board "${board.name}" has none`);
  return whileRecording(new WavStream(path, speaker), run);
}
