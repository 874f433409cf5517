import { resolve } from 'node:path';
import { InputError } from '../toolchain/diagnostics';
import { assembleProgram } from '../toolchain/load-program';
import { saveProgram } from '../toolchain/save-program';
import { reportDiagnostics } from './output';

export interface AsmOptions {
  readonly output: string;
  readonly include?: readonly string[];
}

export function asm(sources: readonly string[], { output, include }: AsmOptions): void {
  if (sources.some((source) => resolve(source) === resolve(output))) {
    throw InputError.at(output, 'the output would overwrite a source file');
  }
  const { program, warnings } = assembleProgram(sources, include);
  reportDiagnostics(warnings);
  saveProgram(program, output);
}
