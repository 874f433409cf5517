import assert from 'node:assert/strict';
import { GENERIC_BOARD } from '../../../../emulator/boards/built-in';
import { Machine } from '../../../../emulator/machine';
import { assemble } from '../../../../toolchain/assembler/assemble';
import { ProgramIndex } from '../../../../toolchain/program-index';

export const NO_SYMBOLS = new ProgramIndex({ segments: [], symbols: [], lines: [] });

export function boot(program) {
  const machine = new Machine(GENERIC_BOARD);
  for (const { address, bytes } of program.segments) machine.load(address, bytes);
  machine.boot();
  return { machine, index: new ProgramIndex(program) };
}

/** Boots CC33 assembly in which `|` also ends a line. */
export function bootAssembly(source) {
  const text = source.replace(/^\s*(\w+:)/gm, '$1\n').replaceAll('|', '\n');
  const { program, diagnostics } = assemble(['test.s'], { readText: () => text });
  assert.deepEqual(diagnostics, []);
  return boot(program);
}

export function runTo({ machine, index }, label) {
  machine.setBreakpoints([index.symbolNamed(label).address]);
  assert.equal(machine.run(machine.cycles + 100_000).reason, 'breakpoint');
}
