// Putting an application into a copy of a P/ECE's flash.
import { parse } from 'node:path';
import { hex } from '../../emulator/isa/hex';
import type { AssemblerSettings } from '../assembler-settings';
import { type Diagnostic, InputError } from '../diagnostics';
import { readInputFile } from '../files';
import { type LoadedProgram, loadProgram } from '../load-program';
import { ROM_BASE } from '../program';
import { hasText } from './bytes';
import { FileSystem, isFileName } from './file-system';
import type { FlashImage } from './flash-image';
import { checkPex, flatten, isPex, packPex } from './pex';

export interface ApplicationFile {
  readonly path: string;
  /** Its name in the file system; by default made from its own. */
  readonly name?: string;
  /** Stores it as the file that the kernel starts. */
  readonly startup?: boolean;
}

/** Its program is for symbols and lines, and is empty for a .pex. */
export interface Application extends LoadedProgram {
  readonly file: string;
  readonly name: string;
  readonly pex: Uint8Array;
}

const STARTUP = 'startup.pex';
const SIGNATURE = 'pCeA';
const STEM_LENGTH = 8;

function storedName({ path, name, startup }: ApplicationFile): string {
  if (startup && (name ?? STARTUP) !== STARTUP)
    throw InputError.at(path, `it cannot be stored both as ${JSON.stringify(name)} and as ${STARTUP}`);
  if (startup) return STARTUP;
  const stem = parse(path).name.toLowerCase().replace(/\W/gu, '_');
  if (name === undefined) return `${stem.slice(0, STEM_LENGTH)}.pex`;
  if (isFileName(name)) return name;
  throw InputError.at(
    path,
    `${JSON.stringify(name)} is no P/ECE file name: use up to 8 of a-z, 0-9 and _, then a dot and up to 3 more`,
  );
}

export function readApplication(application: ApplicationFile, settings?: AssemblerSettings): Application {
  const { path: file } = application;
  const bytes = readInputFile(file);
  const name = storedName(application);
  if (isPex(file, bytes)) {
    checkPex(file, bytes);
    return { file, name, pex: bytes, program: { segments: [], symbols: [], lines: [] }, warnings: [] };
  }
  const { program, warnings } = loadProgram(file, settings);
  const image = flatten(file, program.segments);
  if (!hasText(image.bytes, 0, SIGNATURE)) {
    const message = `there is no "${SIGNATURE}" header at ${hex(image.address)}, so a kernel will not start it`;
    warnings.push({ severity: 'warning', file, message });
  }
  return { file, name, pex: packPex(image, parse(file).name), program, warnings };
}

/** The flash's bytes with the application in them. `path` is the image's file. */
export function withApplication(
  path: string,
  { bytes: original, files: { start, end } }: FlashImage,
  { name, pex }: Application,
): { bytes: Uint8Array; warnings: Diagnostic[] } {
  const bytes = Uint8Array.from(original);
  const replaced = new FileSystem(path, bytes.subarray(start, end), ROM_BASE + start).add(name, pex);
  const message = `the application takes the place of its ${name} in the emulated flash`;
  return {
    bytes,
    warnings: replaced && name !== STARTUP ? [{ severity: 'warning', file: path, message }] : [],
  };
}
