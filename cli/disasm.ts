import { InputError } from '../toolchain/diagnostics';
import { listProgram } from '../toolchain/listing';
import { loadProgram } from '../toolchain/load-program';
import { reportDiagnostics, writeOutput } from './output';

const CHUNK_LENGTH = 0x10000;

export async function disasm(path: string): Promise<void> {
  const { program, warnings } = loadProgram(path);
  if (program.segments.length === 0) throw InputError.at(path, 'it holds only symbols, and no code to list');
  reportDiagnostics(warnings);
  let chunk = '';
  for (const line of listProgram(program)) {
    chunk += `${line}\n`;
    if (chunk.length < CHUNK_LENGTH) continue;
    if (!(await writeOutput(chunk))) return;
    chunk = '';
  }
  await writeOutput(chunk);
}
