import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { assemble } from '../../toolchain/assembler/assemble';
import { disassemble } from '../../toolchain/disassembler';
import { ProgramIndex } from '../../toolchain/program-index';
import { FIXTURES } from '../cli/command';

const BASE = 0xc00000;

/** The last of the words, which lie from 0xC00000. */
function last(words, index?) {
  return disassemble(BASE + 2 * words.length - 2, (address) => words[(address - BASE) / 2], index);
}

describe('disassembler', () => {
  it('gives each word of the encoding table its text', () => {
    const rows = [
      ...readFileSync(join(FIXTURES, 'encodings.tsv'), 'utf8').matchAll(/^([0-9A-F]{4})\t(.*)$/gm),
    ];
    assert.ok(rows.length > 200);
    for (const [, word, text] of rows) assert.equal(last([parseInt(word, 16)]).text, text);
  });

  it('gives every word a text that reassembles to it', () => {
    const words = Array.from({ length: 0x10000 }, (_, word) => word);
    const source = words.map((word) => `\t${last([word]).text}\n`).join('');
    const { program, diagnostics } = assemble(['all.s'], { readText: () => source });
    assert.deepEqual(diagnostics.filter(({ severity }) => severity === 'error').slice(0, 5), []);
    const bytes = Buffer.from(program.segments[0].bytes);
    assert.deepEqual(
      words.filter((word) => bytes.readUInt16LE(2 * word) !== word),
      [],
    );
  });

  it('shows an undefined word as data, and nothing where there is no memory', () => {
    assert.equal(last([0xffff]).text, '.half 0xffff');
    assert.equal(last([]), undefined);
  });

  const comments = {
    'a negative constant': [[0x6ff0], '-1'],
    'a constant with two prefixes': [[0xc246, 0xd159, 0x6f80], '0x12345678'],
    'the first and last of three prefixes': [[0xc246, 0xdfff, 0xd159, 0x6f80], '0x12345678'],
    'a three-operand addition': [[0xc010, 0x2221], '%r1,%r2,0x10'],
    'a displacement': [[0xc010, 0x3021], '[%r2+0x10]'],
    'a scaled stack offset': [[0x5031], '[%sp+0xc]'],
    'an extended stack offset, which is in bytes': [[0xc001, 0x5041], '[%sp+0x44]'],
    'a backward branch': [[0x0000, 0x1eff], '0x00c00000'],
    'an extended call': [[0xc001, 0x1c02], '0x00c00206'],
    'the address of an I/O register': [[0xc000, 0xd00b, 0x6d19], '0x402d1 <P0_DATA>'],
    'an access through the base just loaded': [[0xc000, 0xd00b, 0x6d19, 0x2490], '[0x000402d1] <P0_DATA>'],
    'a displacement from that base': [[0xc000, 0xd000, 0x6c09, 0xc2d1, 0x2490], '[0x000402d1] <P0_DATA>'],
    'the field that a bit operation changes': [
      [0xc000, 0xd00b, 0x6d19, 0xb093],
      '[0x000402d1] <P0_DATA.P03D>',
    ],
    'nothing for another base': [[0xc000, 0xd00b, 0x6d19, 0x2480], undefined],
    'nothing for a base loaded in a delay slot': [[0x0740, 0x6d19, 0x2490], undefined],
  };
  for (const [title, [words, comment]] of Object.entries(comments)) {
    it(`notes ${title}`, () => assert.equal(last(words).comment, comment));
  }

  it('names a target, and takes no prefix from before a function', () => {
    const symbols = [{ name: 'main', address: BASE + 2, size: 8, kind: 'function', global: true }];
    const row = last([0xc001, 0x1e02], new ProgramIndex({ segments: [], symbols, lines: [] }));
    assert.deepEqual([row.target, row.comment], [BASE + 6, '0x00c00006 <main+0x4>']);
  });
});
