import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { ElfFile } from '../../../toolchain/formats/elf-file';
import { assembleProgram } from '../../../toolchain/load-program';
import { type ProgramSymbol, ROM_BASE } from '../../../toolchain/program';
import { Client } from '../../adapter/client';
import {
  elfWithDwarf,
  entry,
  op,
  type Row,
  type Source,
  word,
} from '../../toolchain/debug-info/dwarf/writer';
import { median, printHeader, printRow } from '../measure';

const UNITS = 440;
const FUNCTIONS = 30;
const RECORDS = 50;
const MEMBERS = 10;
const LOCALS = 6;
const LINES = 20;
/** Each line is two instructions, and the second has a row of its own. */
const FUNCTION_SIZE = 4 * LINES;
const CODE = ROM_BASE + 0x100;
const FUNCTION = `${'  ld.w %r4,21\n  add %r4,%r4\n'.repeat(LINES - 1)}  nop\n  ret\n`;
const STOP_LINE = 5;

const addressOf = (unit: number, index: number) => CODE + (unit * FUNCTIONS + index) * FUNCTION_SIZE;
const nameOf = (unit: number, index: number) => `module_${unit}_handle_event_${index}`;
const times = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, at) => make(at));

/** As in real programs, each unit repeats the types of the headers, and locals move between registers. */
function source(unit: number): Source {
  const int = entry('base_type', { name: 'int', encoding: 5, byte_size: 4 });
  const declared = (name: string, line: number) => ({ name, decl_file: 1, decl_line: line });
  const records = times(RECORDS, (index) =>
    entry(
      'structure_type',
      { ...declared(`record_${index}`, index), byte_size: 4 * MEMBERS },
      ...times(MEMBERS, (at) =>
        entry('member', { ...declared(`field_${at}`, at), type: int, data_member_location: 4 * at }),
      ),
    ),
  );
  const pointers = records.map((type) => entry('pointer_type', { type }));
  const functions = times(FUNCTIONS, (index) => {
    const start = addressOf(unit, index);
    const local = (at: number) =>
      entry('variable', {
        ...declared(`local_${at}`, at),
        type: at % 2 ? pointers[index] : int,
        location: { list: times(5, (step) => [start + 16 * step, start + 16 * (step + 1), op.reg(4 + at)]) },
      });
    const code = { low_pc: start, high_pc: FUNCTION_SIZE, frame_base: op.reg(16) };
    return entry(
      'subprogram',
      { ...declared(nameOf(unit, index), index * LINES + 1), type: int, external: true, ...code },
      ...times(LOCALS, local),
      entry('lexical_block', { low_pc: start + 32, high_pc: 32 }, local(LOCALS), local(LOCALS + 1)),
    );
  });
  const rows = times(FUNCTIONS * LINES, (line): Row[] => {
    const address = addressOf(unit, 0) + 4 * line;
    return [
      [address, line + 1, line % LINES === 1 ? 'prologue_end' : undefined],
      [address + 2, line + 1, 'not_stmt'],
    ];
  }).flat();
  const entries = [int, ...records, ...pointers, ...functions];
  return { name: `module_${unit}.c`, rows, end: addressOf(unit + 1, 0), entries };
}

/** A program that calls the first function of its last unit. */
function largeElf(scratch: Client): Buffer {
  const assembled = (text: string) =>
    assembleProgram([scratch.write('part.s', text)]).program.segments[0].bytes;
  const target = addressOf(UNITS - 1, 0);
  const boot = assembled(`  xld.w %r0,0x2000\n  ld.w %sp,%r0\n  xld.w %r0,${target}\n  call %r0\n  halt\n`);
  const body = assembled(FUNCTION);
  const code = Buffer.concat(times(UNITS * FUNCTIONS, () => body));
  const symbols = times(UNITS * FUNCTIONS, (at): ProgramSymbol => {
    const name = nameOf(Math.floor(at / FUNCTIONS), at % FUNCTIONS);
    return { name, address: addressOf(0, at), size: FUNCTION_SIZE, kind: 'function', global: true };
  });
  const segments = [
    { address: ROM_BASE, bytes: Buffer.from([...word(ROM_BASE + 4), ...boot]) },
    { address: CODE, bytes: code },
  ];
  return elfWithDwarf({ segments, symbols, lines: [] }, scratch.directory, times(UNITS, source));
}

/** From starting the adapter's process. */
async function firstStop(program: string, file: string): Promise<number[]> {
  const started = performance.now();
  const client = new Client();
  try {
    await client.load('', { program });
    await client.ask('setBreakpoints', { source: { path: file }, breakpoints: [{ line: STOP_LINE }] });
    await client.go('configurationDone');
    const stopped = performance.now();
    const locals = await client.variables(await client.scope('Locals'));
    const shown = performance.now();
    assert.equal((await client.stack())[0].line, STOP_LINE);
    assert.equal(Object.keys(locals).length, LOCALS);
    assert.match(locals.local_0.value, /^42\b/);
    return [stopped - started, shown - started];
  } finally {
    await client.dispose();
  }
}

export async function debugData(runs: number): Promise<void> {
  const scratch = new Client();
  try {
    const program = path.join(scratch.directory, 'large.elf');
    const bytes = largeElf(scratch);
    writeFileSync(program, bytes);
    const file = scratch.write(`module_${UNITS - 1}.c`, '\n'.repeat(FUNCTIONS * LINES));
    const sections = new ElfFile(program, bytes).sections.filter(({ name }) => name.startsWith('.debug_'));
    const megabytes = sections.reduce((sum, { size }) => sum + size, 0) / 2 ** 20;
    const results: number[][] = [];
    while (results.length < runs) results.push(await firstStop(program, file));
    const medians = [0, 1].map((column) => median(results.map((result) => result[column])));
    printHeader('A large C program', 'DWARF, MB', 'Stopped at a line, ms', 'Locals shown, ms');
    printRow('median', megabytes, ...medians);
  } finally {
    await scratch.dispose();
  }
}
