// Damaged program files, with their checksums put right so that the damage is reached.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { crc32 } from 'node:zlib';
import { formatValue } from '../../adapter/debugger/expressions/format';
import { valueAt } from '../../adapter/debugger/expressions/value';
import { localsOf } from '../../adapter/debugger/stack/locals';
import { unwind } from '../../adapter/debugger/stack/unwind';
import { GENERIC_BOARD } from '../../emulator/boards/built-in';
import { Machine } from '../../emulator/machine';
import { sizeOf, typeName } from '../../toolchain/debug-info/types';
import { ElfFile } from '../../toolchain/formats/elf-file';
import { loadProgram } from '../../toolchain/load-program';
import { readApplication, withApplication } from '../../toolchain/piece/application';
import { ProgramIndex } from '../../toolchain/program-index';
import { buildSrf } from '../toolchain/formats/srf-program';
import { FILES, flashWith, LINKS, pexOf, pfiOf } from '../toolchain/piece/images';
import { mutateText, overwrite, sometimesCut } from './mutate';
import { allowing, once, seedFiles, type Target } from './target';

const S1C33_MACHINE = 107;
const C = 'test/fixtures/firmware/c';
const SYM = `Symbol  File  Section  Type  Address\r\n\r\nboot  a b.o  code  global  00c00004\r
__LC0  main.o  code  local  00c00020\r\norigin  main.o  bss  global  00000100\r\nSIZE  main.o  -  local  00000010\r\n`;

/** Its code is all `ret`: the unwinder would spend most of each case walking through blank memory. */
const idleMachine = once(() => {
  const machine = new Machine(GENERIC_BOARD, { engine: 'interpreter' });
  for (const address of [0, 0xc00000]) machine.load(address, Buffer.alloc(0x2000, Uint8Array.of(0x40, 0x06)));
  return machine;
});

function readBlock(block, scope) {
  const frame = { bodySp: 0x1000, callerSp: 0x1020, register: (number) => 4 * number, read: () => 0x100 };
  for (const variable of block.variables) {
    for (const pc of block.ranges.flatMap(({ address, end }) => [address, (address + end) >>> 1]).slice(0, 8))
      variable.locate({ ...frame, pc });
    typeName(variable.type);
    sizeOf(variable.type);
    allowing('ExpressionError', () => formatValue(valueAt(variable.type, 0x100, scope), scope));
  }
  for (const inner of block.blocks) readBlock(inner, scope);
}

/** Loads a program, and forces all that is otherwise read only when the debugger asks. */
function debug(file) {
  const { program } = loadProgram(file);
  const scope = { machine: idleMachine(), index: new ProgramIndex(program) };
  for (const { address } of program.symbols.slice(0, 20)) scope.index.nameOf(address);
  for (const { address } of program.lines.slice(0, 20)) scope.index.lineAt(address);
  for (const unit of program.units ?? []) {
    const { functions, variables, types } = unit.contents();
    readBlock({ variables, blocks: functions, ranges: [{ address: 0, end: 0 }] }, scope);
    for (const { type } of functions) typeName(type);
    for (const type of types.values()) typeName(type);
    for (const { entry } of functions.slice(-2)) {
      scope.machine.cpu.setRegister('pc', scope.index.bodyStart(entry));
      for (const frame of unwind(scope.machine, scope.index, 3)) localsOf({ ...scope, frame });
    }
  }
}

function damageStabText(random, bytes, { offset, size }) {
  const strings = bytes.toString('latin1', offset, offset + size).split('\0');
  const at = random.below(strings.length);
  const changed = mutateText(random, strings[at], [...'=*;:,()-0123456789arsuefxR@', '(0,1)', '=ar1;0;']);
  const start = offset + strings.slice(0, at).reduce((sum, { length }) => sum + length + 1, 0);
  bytes.write(`${changed}\0`.slice(0, offset + size - start), start, 'latin1');
}

function elfTarget(files: RegExp, sectionNames: RegExp, headers = false): Target {
  const seeds = once(() => seedFiles(files, C, 'test/fixtures/dwarf', 'test/fixtures/firmware/llvm'));
  return {
    make(random) {
      const bytes = Buffer.from(random.pick(seeds()));
      // Some seeds were compiled for ARM.
      bytes.writeUint16LE(S1C33_MACHINE, 18);
      const parts = new ElfFile('seed', bytes).sections.filter(({ name }) => sectionNames.test(name));
      const tables = [
        { offset: 0, size: 180 },
        { offset: bytes.readUint32LE(32), size: 40 * bytes.readUint16LE(48) },
      ];
      random.repeat(() => {
        const part = random.pick(headers && !random.oneIn(3) ? tables : parts);
        if (part.name === '.stabstr' && !random.oneIn(4)) damageStabText(random, bytes, part);
        else overwrite(random, bytes, part.offset, part.offset + part.size);
      });
      return ['case.elf', headers ? sometimesCut(random, bytes) : bytes];
    },
    use: debug,
  };
}

function recordTarget(name: string, prefixLength: number, uncounted: number, sum: number): Target {
  const seed = once(() =>
    String(seedFiles(new RegExp(name), C)[0])
      .trim()
      .split(/\r?\n/),
  );
  return {
    make(random) {
      const lines = [...seed()];
      random.repeat(() => {
        const at = random.pick([0, lines.length - 1, random.below(lines.length)]);
        const source = random.oneIn(4) ? random.pick(seed()) : lines[at];
        const record = Buffer.from(source.slice(prefixLength, -2), 'hex');
        overwrite(random, record, 0, random.pick([6, record.length]), true);
        const body = record.subarray(0, random.oneIn(4) ? 1 + random.below(9) : undefined);
        if (!random.oneIn(10)) body[0] = body.length - uncounted;
        const check = Buffer.of(sum - body.reduce((total, byte) => total + byte, 0));
        const prefix = source
          .slice(0, prefixLength)
          .replace(/\d/, (type) => (random.oneIn(4) ? String(random.below(10)) : type));
        lines.splice(at, random.below(2), prefix + Buffer.concat([body, check]).toString('hex'));
      });
      const text = lines.join('\r\n');
      const extension = random.pick([path.extname(name), '.sa', '.sa_c00000_c0ffff', '.sa_ffffffff_0']);
      return [`case${extension}`, random.oneIn(4) ? mutateText(random, text) : text];
    },
    use: debug,
  };
}

const srfSeed = once((folder) => {
  const file = (name, contents) => {
    writeFileSync(path.join(folder, name), contents);
    return path.join(folder, name);
  };
  return buildSrf(file).bytes;
});

const srf: Target = {
  make(random, folder) {
    if (random.oneIn(8)) return ['symbols.sym', mutateText(random, SYM)];
    const bytes = Buffer.from(srfSeed(folder));
    random.repeat(() => overwrite(random, bytes, 0, bytes.length, true));
    return ['case.srf', sometimesCut(random, bytes)];
  },
  use: debug,
};

const pex = once(() => pexOf(Buffer.from('pCeA'.repeat(40))));
const pfi = once(() => pfiOf(flashWith({ 'startup.pex': pex(), 'case.pex': Buffer.alloc(9000) })));

const piece: Target = {
  make(random) {
    if (random.oneIn(2)) {
      const bytes = Buffer.from(pex());
      random.repeat(() => overwrite(random, bytes, 0, random.pick([24, bytes.length])));
      if (random.oneIn(4)) bytes.writeUint32LE(random.below(12), 16);
      const payload = bytes.subarray(bytes.readUint16LE(2)).subarray(0, bytes.readUint32LE(16));
      if (!random.oneIn(10)) bytes.writeUint32LE(crc32(payload), 20);
      return ['case.pex', sometimesCut(random, bytes)];
    }
    const bytes = Buffer.from(pfi());
    random.repeat(() => {
      const [start, size] = random.pick([
        [0, 40],
        [40 + FILES, 128],
        [40 + LINKS, 16],
        [40 + 0x2000, 32],
      ]);
      overwrite(random, bytes, start, start + size);
    });
    return random.oneIn(4)
      ? ['case.bin', sometimesCut(random, bytes.subarray(40))]
      : ['case.pfi', sometimesCut(random, bytes)];
  },
  use(file) {
    if (file.endsWith('.pex')) return void readApplication({ path: file });
    const { flash, program } = loadProgram(file);
    if (flash) withApplication(file, flash, { file, name: 'case.pex', pex: pex(), program, warnings: [] });
  },
};

export const PROGRAM_TARGETS = {
  elf: elfTarget(/\.elf$/, /tab$/, true),
  stabs: elfTarget(/stabs\.elf$/, /^\.stab/),
  dwarf: elfTarget(/dwarf.*\.elf$|^inline\.elf$/, /^\.debug_(?!pubnames|aranges|frame)/),
  srf,
  's-records': recordTarget('hello.mot', 2, 0, 0xff),
  hex: recordTarget('hello.hex', 1, 4, 0),
  piece,
};
