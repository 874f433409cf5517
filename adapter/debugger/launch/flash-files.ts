// A P/ECE's flash on its way from the user's files, and back.
import type { Machine } from '../../../emulator/machine';
import { InputError } from '../../../toolchain/diagnostics';
import { identityOf, writeWholeFile } from '../../../toolchain/files';
import { formatNamedBy } from '../../../toolchain/formats/extensions';
import { readRawRom } from '../../../toolchain/formats/raw-rom';
import { type Application, withApplication } from '../../../toolchain/piece/application';
import { flashFile } from '../../../toolchain/piece/flash-image';
import type { Image } from './images';

/** What a machine was loaded from. */
export interface Origin {
  readonly files: readonly string[];
  readonly pfiHeader?: Uint8Array;
}

interface Loaded {
  readonly machine: Machine;
  readonly origin?: Origin;
}

export function install(image: Image, application: Application): Image {
  if (!image.flash)
    throw InputError.at(
      image.file,
      'an application needs a P/ECE flash image (.pfi or all.bin) as the program',
    );
  const { bytes, warnings } = withApplication(image.file, image.flash, application);
  return { ...image, program: readRawRom(bytes), warnings: [...image.warnings, ...warnings] };
}

/** Throws an `InputError` if `saveFlash` would refuse, so that a run can fail before it starts. */
export function checkFlashDestination(file: string, { machine, origin }: Loaded, force: boolean): void {
  if (machine.flashes.length === 0)
    throw InputError.at(file, `not written: board ${machine.board.name} has no flash`);
  if (!['pfi', 'raw', undefined].includes(formatNamedBy(file)))
    throw InputError.at(file, 'not written: flash is saved as .pfi, or as a raw image such as .bin');
  const identity = identityOf(file);
  if (!force && identity !== undefined && origin?.files.some((path) => identityOf(path) === identity))
    throw InputError.at(
      file,
      'not written: the machine was loaded from this file; choose another, or overwrite it with --force or "force"',
    );
}

/** Writes the board's first flash, whole or not at all. Throws an `InputError`. */
export function saveFlash(file: string, loaded: Loaded, force: boolean): void {
  checkFlashDestination(file, loaded, force);
  writeWholeFile(file, flashFile(file, loaded.machine.flashes[0].contents(), loaded.origin?.pfiHeader));
}
