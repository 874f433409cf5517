import assert from 'node:assert/strict';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { DIALECT_NAMES } from '../../../toolchain/assembler-settings';
import { analyse } from '../../../toolchain/language/analyse';
import { s1c33 } from '../../cli/command';
import { median, printHeader, printRow, repeat } from '../measure';

type DialectName = (typeof DIALECT_NAMES)[number];

const BLOCK_LINES = 10;
const BLOCK_BYTES = 24;
const KEYSTROKES_PER_RUN = 10;

/** Each has a macro, and three lines of its own that give 12 bytes. */
const STYLES: Record<DialectName, { head: string[]; lines: string[] }> = {
  cc33: {
    head: ['\t.code', '#macro STEP $1', '\tadd $1,1', '#endm'],
    lines: ['xld.w %r4,0x12345678', 'xadd %r4,%r4,0x100', '.half 1'],
  },
  gnu33: {
    head: ['\t.text', '.macro STEP reg', '\tadd \\reg,1', '.endm'],
    lines: ['xld.w %r4,0x12345678', 'xadd %r4,0x100', '.short 1'],
  },
  llvm: {
    head: ['\t.p2align 1', '.macro STEP reg', '\tadd \\reg,1', '.endm'],
    lines: ['.long 0x12345678', '.long 4 * (3 + 2)', '.short 1, 2'],
  },
};

function source(dialect: DialectName, lineCount: number): string {
  const { head, lines } = STYLES[dialect];
  const call = dialect === 'cc33' ? 'xcall' : 'call';
  const blocks = Array.from({ length: lineCount / BLOCK_LINES }, (_, at) => [
    `f${at}:`,
    '\tld.w %r0,[%sp+2]\t; the count',
    '\tSTEP %r0',
    '\tcmp %r0,(1<<3)',
    `\tjrne f${at}`,
    `\t${call} f${Math.max(0, at - 3)}`,
    '\tret',
    ...lines.map((line) => `\t${line}`),
  ]);
  return `${[...head, ...blocks.flat()].join('\n')}\n`;
}

function milliseconds(action: () => void): number {
  const started = performance.now();
  action();
  return performance.now() - started;
}

function command(folder: string, dialect: DialectName, lineCount: number): number {
  const [input, output] = ['a.s', 'a.bin'].map((name) => path.join(folder, name));
  writeFileSync(input, source(dialect, lineCount));
  const time = milliseconds(() =>
    assert.equal(s1c33('asm', input, '-o', output, '--dialect', dialect).stderr, ''),
  );
  assert.equal(statSync(output).size, (lineCount / BLOCK_LINES) * BLOCK_BYTES);
  return time;
}

/** Every edit leaves a half-typed line, which must be reported. */
function keystrokes(dialect: DialectName, count: number): number[] {
  const text = source(dialect, 5000);
  return Array.from({ length: count }, (_, at) =>
    milliseconds(() => {
      const { diagnostics } = analyse('a.s', { dialect, readText: () => `${text}\tld.w %r${at % 16},` });
      assert.equal(diagnostics.length, 1);
    }),
  );
}

export function assembler(runs: number): void {
  const folder = mkdtempSync(path.join(tmpdir(), 's1c33-'));
  printHeader(
    'Dialect',
    '`s1c33 asm`, 50,000 lines, ms',
    'Analysis of 5,000 lines, median ms',
    'Slowest, ms',
  );
  try {
    for (const dialect of DIALECT_NAMES) {
      const whole = Math.min(...repeat(runs, () => command(folder, dialect, 50_000)));
      const edits = keystrokes(dialect, runs * KEYSTROKES_PER_RUN);
      printRow(dialect, whole, median(edits), Math.max(...edits));
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
