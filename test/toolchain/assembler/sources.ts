import assert from 'node:assert/strict';
import path from 'node:path';
import { assemble } from '../../../toolchain/assembler/assemble';

export const pathOf = (name) => path.resolve('project', name);

/** Assembles the `.s` files among the given texts; a lone text is `main.s`. */
export function run(sources, includePaths = [], dialect?) {
  const named = typeof sources === 'string' ? { 'main.s': sources } : sources;
  const texts = new Map(Object.keys(named).map((name) => [pathOf(name), named[name]]));
  const readText = (file) => texts.get(file) ?? assert.fail(`no ${file}`);
  const roots = [...texts.keys()].filter((file) => file.endsWith('.s'));
  return assemble(roots, { readText, includePaths, dialect });
}

export function programOf(sources, includePaths = []) {
  const { program, diagnostics } = run(sources, includePaths);
  assert.ok(program, diagnostics.map(({ line, message }) => `${line}: ${message}`).join('\n'));
  return program;
}

export const bytesOf = (sources) => [...programOf(sources).segments[0].bytes];

/** The first segment's halfwords, such as `C000 1E80`. */
export function wordsOf(sources) {
  const swapped = Buffer.from(bytesOf(sources)).swap16();
  return swapped.toString('hex').toUpperCase().match(/..../g).join(' ');
}

export const symbolOf = (program, name) => program.symbols.find((symbol) => symbol.name === name);
