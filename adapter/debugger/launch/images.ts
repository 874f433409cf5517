// Several files as one program.
import { hex } from '../../../emulator/isa/hex';
import type { AssemblerSettings } from '../../../toolchain/assembler-settings';
import { type Diagnostic, InputError } from '../../../toolchain/diagnostics';
import { readInputFile } from '../../../toolchain/files';
import { isElf } from '../../../toolchain/formats/elf-file';
import { formatNamedBy } from '../../../toolchain/formats/extensions';
import { type LoadedProgram, loadProgram } from '../../../toolchain/load-program';
import { ADDRESS_LIMIT, type Program, segmentEnd } from '../../../toolchain/program';
import { moveProgram } from './move-program';

export interface ImageFile {
  readonly path: string;
  /** Where a raw image goes. For a file with addresses of its own, what is added to them. */
  readonly address?: number;
  readonly assembler?: AssemblerSettings;
}

export interface MoreImages {
  /** Loaded after the program, in order. */
  readonly loadFiles?: readonly ImageFile[];
  /** Read for their symbols, lines and types alone. */
  readonly symbolFiles?: readonly ImageFile[];
}

export interface Image extends LoadedProgram {
  readonly file: string;
}

/** A number, or its text in decimal or with `0x`. */
export function imageAddress(value: unknown): number | undefined {
  if (typeof value !== 'string') return Number.isSafeInteger(value) ? (value as number) : undefined;
  const [, sign, digits] = /^(-?)(0x[\da-f]+|\d+)$/i.exec(value.trim()) ?? [];
  return digits ? imageAddress(Number(digits) * (sign ? -1 : 1)) : undefined;
}

/** With an address, a file of no known format is data, such as a font. */
function readUnplaced(path: string): LoadedProgram {
  const bytes = readInputFile(path);
  const raw = (formatNamedBy(path) ?? 'raw') === 'raw' && bytes.length > 0 && !isElf(bytes);
  if (!raw) return loadProgram(path);
  return { program: { segments: [{ address: 0, bytes }], symbols: [], lines: [] }, warnings: [] };
}

/** Throws an `InputError`. */
export function readImage({ path, address, assembler }: ImageFile): Image {
  if (address === undefined) return { file: path, ...loadProgram(path, assembler) };
  const { program, warnings } = readUnplaced(path);
  const moved = moveProgram(program, address);
  if (moved.segments.some((segment) => segment.address < 0 || segmentEnd(segment) > ADDRESS_LIMIT))
    throw InputError.at(
      path,
      `its address puts it outside the address space, 0 to ${hex(ADDRESS_LIMIT - 1)}`,
    );
  return { file: path, program: moved, warnings };
}

export function readSymbolFile(file: ImageFile): Image {
  const image = readImage(file);
  if (image.program.symbols.length > 0 || image.program.lines.length > 0) return image;
  throw InputError.at(file.path, 'the file has no symbols or source lines');
}

/** One warning for each earlier image that a later one overwrites. */
export function overlaps(images: readonly Image[]): Diagnostic[] {
  return images.flatMap(({ file, program }, at) =>
    images.slice(0, at).flatMap((earlier): Diagnostic[] => {
      for (const old of earlier.program.segments) {
        const over = program.segments.find(
          (it) => it.address < segmentEnd(old) && old.address < segmentEnd(it),
        );
        if (!over) continue;
        const message = `it overwrites ${earlier.file} from ${hex(Math.max(old.address, over.address))}`;
        return [{ severity: 'warning', file, message }];
      }
      return [];
    }),
  );
}

/** The first image gives the entry point. */
export function combine(images: readonly Image[]): Program {
  if (images.length === 1) return images[0].program;
  const programs = images.map(({ program }) => program);
  return {
    entry: programs.at(0)?.entry,
    segments: programs.flatMap(({ segments }) => segments),
    symbols: programs.flatMap(({ symbols }) => symbols),
    lines: programs.flatMap(({ lines }) => lines),
    units: programs.flatMap(({ units }) => units ?? []),
  };
}
