import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { loadProgram } from '../../toolchain/load-program';
import { bootSource, exitWith, s1c33, scratchFiles } from './command';

const MAIN = `\t.code
\t.word start
start:\txld.w %r1,0x60000
\tcall helper
\tjp start
\t.half 7
${'\n'.repeat(200)}\tret
\t.data
text:\t.ascii "0123456789"
\t.comm buffer, 16
`;
const HELPER = '\t.code\n\t.global helper\nhelper:\n\tret\n';
const LINES = [
  ['main.s', 3, 0xc00004],
  ['main.s', 4, 0xc0000a],
  ['main.s', 5, 0xc0000c],
  ['main.s', 207, 0xc00010],
  ['helper.s', 4, 0xc00014],
];

describe('what s1c33 asm writes', () => {
  const file = scratchFiles();
  const readelf = (test, flag) => {
    const { error, stdout, stderr } = spawnSync('readelf', ['-W', flag, file('a.elf')], { encoding: 'utf8' });
    if (error) test.skip();
    assert.equal(stderr, '');
    return stdout;
  };
  before(() => {
    const outputs = ['-o', file('a.elf'), '--listing', file('a.lst'), '--map', file('a.map')];
    const result = s1c33('asm', file('main.s', MAIN), file('helper.s', HELPER), ...outputs);
    assert.deepEqual(result, { status: 0, stdout: '', stderr: '' });
  });

  it('has source lines that the debugger reads, and none for data', () => {
    const { program, warnings } = loadProgram(file('a.elf'));
    assert.deepEqual(warnings, []);
    assert.deepEqual(
      program.lines.map(({ file, line, address }) => [basename(file), line, address]),
      LINES,
    );
    assert.equal(program.lines[2].end, 0xc0000e);
  });

  it('has source lines that readelf reads', function () {
    const rows = readelf(this, '--debug-dump=decodedline').matchAll(/^(\w+\.s) +(\d+) +(0x\w+)/gm);
    assert.deepEqual(
      [...rows].map(([, name, line, address]) => [name, Number(line), Number(address)]),
      LINES,
    );
    assert.match(readelf(this, '--debug-dump=info'), /DW_AT_name .*main\.s/);
  });

  it('has sections and symbols that readelf reads', function () {
    const all = readelf(this, '--all');
    assert.match(all, /\[ 3\] \.data +PROGBITS +00c00018 \w+ 00000a/);
    assert.match(all, /\[ 4\] \.bss +NOBITS +00000000 \w+ 000010/);
    assert.match(all, /00c00014 +2 FUNC +GLOBAL +DEFAULT +2 helper/);
    assert.match(all, /00000000 +16 OBJECT +GLOBAL +DEFAULT +4 buffer/);
  });

  it('lists each line with its address and bytes', () => {
    const listing = readFileSync(file('a.lst'), 'utf8');
    assert.match(listing, /^00c00004 {2}00 c0 00 d8 01 6c +3 {2}start:\txld\.w %r1,0x60000$/m);
    assert.match(listing, /^00c00018 {2}30 31 .* 37 +209 {2}text:.*\n00c00020 {2}38 39$/m);
    assert.match(listing, /helper\.s\n[^]*^00c00014 +3 {2}helper:\n00c00014 {2}40 06 +4 /m);
  });

  it('maps sections and symbols', () => {
    const map = readFileSync(file('a.map'), 'utf8');
    assert.match(map, /^00c00018 +0000000a +00c00018 +\.data +.*main\.s$/m);
    assert.match(map, /^00c00014 +00000002 +function +global +helper$/m);
  });

  it('lets no output replace a source, an include or another output', () => {
    const source = file('b.s', `#include "b.inc"\n${bootSource('nop')}`);
    for (const [map, message] of [
      [file('b.inc', '; kept'), /would overwrite a source/],
      [file('b.bin'), /named for two outputs/],
    ]) {
      assert.match(s1c33('asm', source, '-o', file('b.bin'), '--map', map).stderr, message);
    }
    assert.equal(readFileSync(file('b.inc'), 'utf8'), '; kept');
  });
});

describe("the assembler's flags", () => {
  const file = scratchFiles();
  const assembled = (text, ...flags) => {
    assert.equal(s1c33('asm', file('a.s', text), '-o', file('a.elf'), ...flags).stderr, '');
    const [{ address, bytes }] = loadProgram(file('a.elf')).program.segments;
    return [address, Buffer.from(bytes).toString('hex')];
  };

  it('choose the dialect and place a section', () => {
    assert.deepEqual(assembled('.word 010', '--dialect', 'cc33'), [0xc00000, '0a000000']);
    assert.deepEqual(assembled('.word 010', '--dialect', 'gnu33', '--section', '.text=0x100'), [
      0x100,
      '0800',
    ]);
  });

  it('store data in ROM that runs in RAM', () => {
    assembled('.text\nret\n.data\nv: .long 1', '--section', '.data=0x100');
    const { segments, symbols } = loadProgram(file('a.elf')).program;
    assert.deepEqual([segments[1].address, segments[1].runAddress], [0xc00004, 0x100]);
    assert.deepEqual(symbols, [{ name: 'v', address: 0x100, size: 4, kind: 'data', global: false }]);
  });

  it('give the global pointer', () => {
    assert.deepEqual(assembled('.code\nxld.w %r1,[0x1004]', '--gp', '0x1000'), [0xc00000, '04c08130']);
  });

  it('give run and disasm defines and include folders', () => {
    mkdirSync(file('inc'));
    file(join('inc', 'exit.inc'), exitWith('CODE').join('\n'));
    const args = [
      file('exit.s', `\t.code\n${bootSource()}#include "exit.inc"\n`),
      '-I',
      file('inc'),
      '-DCODE=7',
    ];
    assert.match(s1c33('run', ...args).stderr, /exited with code 7/);
    assert.match(s1c33('disasm', ...args).stdout, /ld\.w %r1,0x7/);
  });

  it('are refused with what to give instead', () => {
    for (const [flag, value, message] of [
      ['--dialect', 'arm', /cc33, gnu33, llvm/],
      ['-D', '1=2', /NAME=TEXT/],
      ['--section', '.text', /NAME=ADDRESS/],
      ['--gp', '0x100000000', /32 bits/],
    ]) {
      const { status, stderr } = s1c33('disasm', 'a.s', flag, value);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });
});
