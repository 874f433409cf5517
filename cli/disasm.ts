import { InputError } from '../toolchain/diagnostics';
import { listProgram } from '../toolchain/listings/disassembly';
import { listSource } from '../toolchain/listings/source';
import { loadProgram } from '../toolchain/load-program';
import { type AssemblerFlags, assemblerSettings } from './assembler-flags';
import { reportDiagnostics, writeOutput } from './output';

const CHUNK_LENGTH = 0x10000;

interface DisasmOptions extends AssemblerFlags {
  readonly source?: boolean;
}

export async function disasm(path: string, options: DisasmOptions): Promise<void> {
  const { program, warnings } = loadProgram(path, assemblerSettings(options));
  if (program.segments.length === 0) throw InputError.at(path, 'it holds only symbols, and no code to list');
  reportDiagnostics(warnings);
  let chunk = '';
  for (const line of (options.source ? listSource : listProgram)(program)) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    if (!(await writeOutput(chunk))) return;
    chunk = '';
  }
  await writeOutput(chunk);
}
