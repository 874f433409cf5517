// The debug data of the hand-compiled fixture inline.s. Run this file with tsx to write inline.elf again.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { assembleProgram } from '../../../../toolchain/load-program';
import { FIXTURES } from '../../../cli/command';
import { elfWithDwarf, type Entry, entry, op, type Row } from './writer';

const FOLDER = path.join(FIXTURES, 'firmware', 'llvm');
const TOTAL = 0x100;

const { program } = assembleProgram([path.join(FOLDER, 'inline.s')]);
const at = Object.fromEntries(
  program.symbols.map(({ name, address }) => [name.replace(/^at_/, '_'), address]),
);
const span = (start: number, end: number) => ({ low_pc: start, high_pc: end - start });
const during = (start: number, end: number, ...expression: number[]): Entry['attributes']['location'] => ({
  list: [[start, end, expression]],
});

const type = entry('base_type', { name: 'int', encoding: 5, byte_size: 4 });
const longLong = entry('base_type', { name: 'long long', encoding: 5, byte_size: 8 });
const common = { external: true, frame_base: op.reg(16) } as const;
const scale = entry(
  'subprogram',
  { name: 'scale', type, inline: 1 },
  entry('formal_parameter', { name: 'value', type }),
  entry('formal_parameter', { name: 'extra', type }),
  entry('variable', { name: 'twice', type }),
);
const [value, extra, twice] = scale.children;
const argument = (name: string, register: number, clobbered: number) => {
  const location: Entry['attributes']['location'] = {
    list: [
      [at.work, clobbered, op.reg(register)],
      [clobbered, at.main, [...op.entryValue(register), op.stackValue]],
    ],
  };
  return entry('formal_parameter', { name, type, location });
};
const wide = [...op.reg(0), ...op.piece(4), ...op.consts(5), op.stackValue, ...op.piece(4)];
const work = entry(
  'subprogram',
  { name: 'work', type, ...common, ...span(at.work, at.main) },
  argument('seed', 12, at._record_call),
  argument('spare', 13, at._record_call),
  entry('variable', { name: 'kept', type, location: during(at._twice, at._work_return, ...op.reg(0)) }),
  entry('variable', { name: 'unused', type }),
  entry('variable', { name: 'wide', type: longLong, location: during(at._twice, at._work_return, ...wide) }),
  entry('variable', { name: 'result', type, location: during(at._sum, at._epilogue, ...op.reg(10)) }),
  entry(
    'inlined_subroutine',
    { abstract_origin: scale, ...span(at._twice, at._sum), call_file: 1, call_line: 21 },
    entry('formal_parameter', { abstract_origin: value, location: during(at._twice, at._sum, ...op.reg(0)) }),
    entry('formal_parameter', { abstract_origin: extra, const_value: 3 }),
    entry('variable', { abstract_origin: twice, location: during(at._record, at._sum, ...op.reg(1)) }),
  ),
);
const entries = [
  entry('variable', { name: 'total', type, external: true, location: op.addr(TOTAL) }),
  type,
  longLong,
  entry(
    'subprogram',
    { name: 'record', ...common, ...span(at.record, at.work) },
    entry('formal_parameter', { name: 'amount', type, location: op.reg(12) }),
  ),
  scale,
  work,
  entry(
    'subprogram',
    { name: 'main', type, call_all_calls: true, ...common, ...span(at.main, at._end) },
    entry(
      'call_site',
      { call_origin: work, call_return_pc: at._main_return },
      entry('call_site_parameter', { location: op.reg(12), call_value: op.consts(20) }),
    ),
  ),
];
const rows: Row[] = [
  [at.record, 6, 'prologue_end'],
  [at._record_return, 7],
  [at.work, 17],
  [at._kept, 18, 'prologue_end'],
  [at._twice, 11],
  [at._record, 12],
  [at._extra, 13],
  [at._sum, 22],
  [at._epilogue, 22, 'not_stmt'],
  [at.main, 27, 'prologue_end'],
  [at._main_return, 27, 'not_stmt'],
];
const symbols = [
  { name: 'boot', address: at.boot, size: at.record - at.boot },
  { name: 'record', address: at.record, size: at.work - at.record },
  { name: 'work', address: at.work, size: at.main - at.work },
  { name: 'main', address: at.main, size: at._end - at.main },
].map((symbol) => ({ ...symbol, kind: 'function' as const, global: true }));
const total = { name: 'total', address: TOTAL, size: 4, kind: 'data', global: true } as const;

writeFileSync(
  path.join(FOLDER, 'inline.elf'),
  elfWithDwarf({ ...program, symbols: [...symbols, total] }, '/proj/fw', [
    { name: 'inline.c', rows, end: at._end, entries },
  ]),
);
