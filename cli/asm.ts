import { resolve } from 'node:path';
import { assemble } from '../toolchain/assembler/assemble';
import { InputError } from '../toolchain/diagnostics';
import { identityOf, readSourceFile, writeWholeFile } from '../toolchain/files';
import { assemblyListing, assemblyMap, placedSections } from '../toolchain/listings/assembly';
import { saveProgram } from '../toolchain/save-program';
import { type AssemblerFlags, assemblerSettings } from './assembler-flags';
import { reportDiagnostics } from './output';

interface AsmOptions extends AssemblerFlags {
  readonly output: string;
  readonly listing?: string;
  readonly map?: string;
}

/** Equal for two names of one file. Windows and macOS ignore case unless told otherwise. */
function keyOf(file: string): string {
  const ignoresCase = process.platform === 'win32' || process.platform === 'darwin';
  return identityOf(file) ?? (ignoresCase ? resolve(file).toLowerCase() : resolve(file));
}

function checkOutputs(outputs: readonly string[], sources: readonly string[]): void {
  const inputs = new Set(sources.map(keyOf));
  const written = new Set<string>();
  for (const output of outputs) {
    const path = keyOf(output);
    if (inputs.has(path)) throw InputError.at(output, 'the output would overwrite a source file');
    if (written.has(path)) throw InputError.at(output, 'it is named for two outputs');
    written.add(path);
  }
}

export function asm(sources: readonly string[], options: AsmOptions): void {
  const { output, listing, map } = options;
  const texts = new Map<string, string>();
  const readText = (file: string): string => {
    const text = readSourceFile(file);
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
