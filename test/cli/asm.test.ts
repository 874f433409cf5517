import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { bootSource, C_FIRMWARE, exitWith, PRINT_A, s1c33, scratchFiles } from './command';

describe('s1c33 asm', () => {
  const file = scratchFiles();

  it('writes the ROM from 0xC00000 as .bin', () => {
    assert.equal(s1c33('asm', file('pop.s', bootSource('popn %r1')), '-o', file('pop.bin')).status, 0);
    assert.equal(readFileSync(file('pop.bin')).toString('hex'), '0400c0004102');
  });

  for (const extension of ['bin', 'elf', 'mot', 'HEX']) {
    it(`writes a .${extension} file that runs`, () => {
      const source = file('a.s', bootSource(...PRINT_A, ...exitWith(0)));
      const image = file(`a.${extension}`);
      assert.deepEqual(s1c33('asm', source, '-o', image), { status: 0, stdout: '', stderr: '' });
      assert.deepEqual(s1c33('run', image), { status: 0, stdout: 'A', stderr: '' });
    });
  }

  it('reports every error, and leaves the earlier output alone', () => {
    const output = file('kept.bin', 'earlier');
    const { status, stderr } = s1c33(
      'asm',
      file('bad.s', bootSource('frob', 'nop', 'jp nowhere')),
      '-o',
      output,
    );
    assert.equal(status, 2);
    assert.match(stderr, /bad\.s:3:\d+: error[^]*bad\.s:5:\d+: error/);
    assert.equal(readFileSync(output, 'utf8'), 'earlier');
  });

  it('refuses an output that it cannot write, and leaves nothing behind', () => {
    const source = file('nop.s', bootSource('nop'));
    mkdirSync(file('folder.bin'));
    const before = readdirSync(file('.'));
    for (const [output, message] of [
      ['out.exe', /names no output format/],
      ['nop.s', /would overwrite a source/],
      ['folder.bin', /cannot write the file/],
      [join('absent', 'out.bin'), /no such file or folder/],
    ]) {
      const { status, stderr } = s1c33('asm', source, '-o', file(output));
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
    assert.deepEqual(readdirSync(file('.')), before);
  });
});

describe('s1c33 disasm', () => {
  it('lists vectors, labels, calls and variables by name', () => {
    const { status, stdout } = s1c33('disasm', join(C_FIRMWARE, 'types-paged.elf'));
    assert.equal(status, 0);
    assert.match(stdout, /^00c00000 +00c00120 +\.word 0x00c00120 +; <_start>$/m);
    assert.match(stdout, /^_start:\n00c00120 /m);
    assert.match(stdout, /call 0x\w+ +; 0x00c00228 <main>$/m);
    assert.match(stdout, /^g_primes:\n00c0071c +00000002 +\.word 0x00000002$/m);
    assert.match(stdout, /^; 0x00100000 to 0x0010005f, stored at 0x00c0076c$/m);
  });

  it('lists an image the same in each format', () => {
    const [raw, ...others] = ['bin', 'mot', 'hex'].map((type) =>
      s1c33('disasm', join(C_FIRMWARE, `hello.${type}`)),
    );
    assert.match(raw.stdout, /ld\.w %sp,%r4/);
    assert.deepEqual(others, [raw, raw]);
  });
});
