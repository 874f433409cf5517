import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decode } from '../../../emulator/isa/decode';
import { effectiveOperand } from '../../../emulator/isa/ext';
import { pathOf, programOf, symbolOf, wordsOf } from './sources';

/** Where the branch on each line goes, as the CPU reads it. */
function branchTargets({ segments: [segment], lines }) {
  const bytes = Buffer.from(segment.bytes);
  return lines.map(({ address, end }) => {
    const words = [];
    for (let at = address; at < end; at += 2) words.push(bytes.readUInt16LE(at - segment.address));
    const last = words.pop();
    return end - 2 + effectiveOperand(decode(last), last, words);
  });
}

describe('assembler: layout', () => {
  it('adds a prefix exactly when a branch needs it', () => {
    assert.match(wordsOf('xjp a\n.space 252\na:'), /^1E7F/);
    assert.match(wordsOf('xjp a\n.space 254\na:'), /^C000 1E80/);
    assert.match(wordsOf('a: .space 256\nxjp a'), /0000 1E80$/);
    assert.match(wordsOf('a: .space 258\nxjp a'), /DFFF 1E7E$/);
  });

  it('lands every branch on its label', () => {
    const row = fc.record({ to: fc.nat(), gap: fc.nat(130), align: fc.nat(4) });
    const check = (rows) => {
      const target = ({ to }) => `l${to % rows.length}`;
      const text = rows.map((r, i) => `l${i}: xjp ${target(r)}\n.space ${r.gap}\n.align ${r.align}`);
      const program = programOf(text.join('\n'));
      const addresses = rows.map((r) => symbolOf(program, target(r)).address);
      assert.deepEqual(branchTargets(program), addresses);
    };
    fc.assert(fc.property(fc.array(row, { minLength: 1, maxLength: 30 }), check), { seed: 33 });
  });

  it('settles a long row of branches that each push the one before out of reach', () => {
    const rows = Array.from({ length: 200 }, (_, i) => `xjp l${i + 1}\nl${i}: .space 250`);
    const program = programOf(`${rows.join('\n')}\n.space 300\nl200:`);
    const addresses = rows.map((_, i) => symbolOf(program, `l${i + 1}`).address);
    const lines = program.lines.filter(({ line }) => line <= 400 && line % 2 === 1);
    assert.deepEqual(branchTargets({ ...program, lines }), addresses);
  });

  it('pads an instruction whose value shrinks when it grows', () => {
    assert.equal(wordsOf('a: xld.w %r0,34-(b-a)\nb:'), '0000 6DE0');
  });

  it('puts code in ROM, data after it and BSS from 0, file by file', () => {
    const program = programOf({
      'a.s': '.data\nd: .byte 1\n.code\nmine: xcall f\n.lcomm x 1\n.lcomm y, 2',
      'b.s': '.global f\nmine: nop\nf: xld.w %r0,z\n.comm z 3',
    });
    const addresses = ['d', 'f', 'x', 'y', 'z'].map((name) => symbolOf(program, name).address);
    assert.deepEqual(addresses, [0xc00008, 0xc00006, 0, 2, 4]);
    const bytes = program.segments.map((segment) => [...segment.bytes]);
    assert.deepEqual(bytes, [[0x03, 0x1c], [0, 0, 0x40, 0x6c], [1]]);
  });

  it('opens a section at each .org, and fits the others around them', () => {
    const program = programOf({
      'a.s': '.abs\n.org 0xc00000\n.word 0\n.org 0x800\n.comm v 4\n.org 0x100\n.data\nd: .byte 1',
      'b.s': 'c: nop',
    });
    const addresses = ['v', 'd', 'c'].map((name) => symbolOf(program, name).address);
    assert.deepEqual(addresses, [0x800, 0x100, 0xc00004]);
  });

  it('tells functions, labels, data and constants apart', () => {
    const { symbols } = programOf(`#define N 3
      .set M, N*2
      .global api
      vectors: .word reset, tick
      reset: xcall work
      loop: jp loop
      tick: reti
      work: ret
      api: ret
      cases: .word loop
      .comm count 2`);
    assert.deepEqual(
      symbols.map(({ name, kind, size, global }) => `${name} ${kind} ${size}${global ? ' global' : ''}`),
      // prettier-ignore
      ['vectors data 8', 'reset function 4', 'loop label 0', 'tick function 2', 'work function 2',
        'api function 2 global', 'cases data 4', 'count data 2 global', 'N constant 0', 'M constant 0'],
    );
  });

  it('starts at a conventional label, or else at the first instruction', () => {
    assert.equal(programOf('nop\n_start: nop').entry, 0xc00002);
    assert.equal(programOf('.word 0\nnop').entry, 0xc00004);
  });

  it('maps instructions, and only those, to the lines that hold them', () => {
    const { lines } = programOf({ 'main.s': '.word 0\nxld.w %r0,64\n#include "a.inc"', 'a.inc': '\n\nret' });
    assert.deepEqual(lines, [
      { address: 0xc00004, end: 0xc00008, file: pathOf('main.s'), line: 2 },
      { address: 0xc00008, end: 0xc0000a, file: pathOf('a.inc'), line: 3 },
    ]);
  });
});
