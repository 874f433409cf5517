import { resolve } from 'node:path';
import { assemble } from '../toolchain/assembler/assemble';
import { InputError } from '../toolchain/diagnostics';
import { readInputFile, writeWholeFile } from '../toolchain/files';
import { assemblyListing, assemblyMap, placedSections } from '../toolchain/listings/assembly';
import { saveProgram } from '../toolchain/save-program';
import { decodeText } from '../toolchain/text';
import { type AssemblerFlags, assemblerSettings } from './assembler-flags';
import { reportDiagnostics } from './output';

interface AsmOptions extends AssemblerFlags {
  readonly output: string;
  readonly listing?: string;
  readonly map?: string;
}

function checkOutputs(outputs: readonly string[], sources: readonly string[]): void {
  const inputs = new Set(sources.map((source) => resolve(source)));
  const written = new Set<string>();
  for (const output of outputs) {
    const path = resolve(output);
    if (inputs.has(path)) throw InputError.at(output, 'the output would overwrite a source file');
    if (written.has(path)) throw InputError.at(output, 'it is named for two outputs');
    written.add(path);
  }
}

export function asm(sources: readonly string[], options: AsmOptions): void {
  const { output, listing, map } = options;
  const texts = new Map<string, string>();
  const readText = (file: string): string => {
    const text = decodeText(readInputFile(file));
    texts.set(file, text);
    return text;
  };
  const assembly = assemble(sources, { ...assemblerSettings(options), readText });
  const { program, diagnostics } = assembly;
  checkOutputs(
    [output, listing, map].filter((path) => path !== undefined),
    [...texts.keys()],
  );
  if (!program) throw new InputError(diagnostics);
  reportDiagnostics(diagnostics);
  saveProgram(program, output, placedSections(assembly));
  if (listing !== undefined)
    writeWholeFile(
      listing,
      assemblyListing(assembly, (file) => texts.get(file) ?? ''),
    );
  if (map !== undefined) writeWholeFile(map, assemblyMap(assembly));
}
