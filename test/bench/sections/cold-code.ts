import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { bootSource, s1c33 } from '../../cli/command';
import { measureEngines, printHeader, printRow } from '../measure';

/** Of eight words each. A source cannot hold 1 MB of code, so the image repeats a stretch of them. */
const BLOCKS = 0x400;
const STRETCHES = 64;
const ADDENDS = Array.from({ length: BLOCKS }, (_, block) => block % 61);

/** Blocks that each add to a sum in memory and jump to the next. The exit code is the sum's error. */
function image(assemble: (source: string) => Buffer): Buffer {
  const blocks = ADDENDS.map((addend, block) =>
    [
      'ld.w %r1,[%r2]',
      `add %r1,${addend}`,
      'ld.w [%r2],%r1',
      'xor %r3,%r1',
      'rr %r3,1',
      'cmp %r1,-1',
      `jrne next${block}`,
      'add %r2,4',
      `next${block}:`,
    ].join('\n\t'),
  );
  const sum = STRETCHES * ADDENDS.reduce((total, addend) => total + addend);
  const withoutVector = (...lines: string[]) => assemble(bootSource(...lines)).subarray(4);
  return Buffer.concat([
    assemble(bootSource('ld.w %r2,0', 'ld.w %r3,0', 'ld.w [%r2],%r3')),
    ...Array(STRETCHES).fill(withoutVector(...blocks)),
    withoutVector(`xsub %r1,%r1,${sum}`, 'xld.w [0x60008],%r1'),
  ]);
}

export function coldCode(runs: number): void {
  const folder = mkdtempSync(path.join(tmpdir(), 's1c33-bench-'));
  try {
    const [text, program] = ['cold.s', 'cold.bin'].map((name) => path.join(folder, name));
    const assemble = (source: string) => {
      writeFileSync(text, source);
      const { status, stderr } = s1c33('asm', text, '-o', program);
      assert.ok(status === 0, stderr);
      return readFileSync(program);
    };
    writeFileSync(program, image(assemble));
    const { translator, interpreter } = measureEngines({ name: 'cold code', program, output: '' }, runs);
    printHeader('Code that runs once', 'Translator, ms', 'Interpreter, ms', 'Peak MB');
    const size = `${Math.round(readFileSync(program).length / 1024)} KB`;
    printRow(size, translator.seconds * 1000, interpreter.seconds * 1000, String(translator.megabytes));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
