import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, truncateSync } from 'node:fs';
import { bootSource, CLI, exitWith, s1c33, s1c33With, scratchFiles } from './command';

const MB = 2 ** 20;
const SMALL_HEAP = { env: { ...process.env, NODE_OPTIONS: '--max-old-space-size=512' } };

describe('limits, under a heap of 512 MB', function () {
  this.timeout(100_000);
  const file = scratchFiles();
  const program = () => file('exit.s', bootSource(...exitWith(0)));
  const assembling = (source, output = 'out.elf') => ['asm', file('in.s', source), '-o', file(output)];
  const stimulus = (text) => ['run', program(), '--stimulus', file('in.json', text)];
  const sized = (name, megabytes, start = '') => {
    const path = file(name, start);
    truncateSync(path, megabytes * MB + 1);
    return path;
  };
  const refuses = (args, message) => {
    const { status, stderr } = s1c33With(SMALL_HEAP, ...args);
    assert.match(stderr, message);
    assert.equal(stderr.trim().split('\n').length, 1, stderr);
    assert.equal(status, 2);
  };

  // prettier-ignore
  const cases = [
    ['a large image', () => ['run', sized('a.bin', 256)], /a\.bin: .*256 MB at most/],
    ['large S-records', () => ['run', sized('a.mot', 64)], /a\.mot: .*64 MB at most/],
    ['a large source', () => ['run', sized('a.s', 16)], /a\.s: .*16 MB at most/],
    ['a large include', () => assembling(`#include "${sized('a.h', 16) && 'a.h'}"`), /in\.s:1:10: .*16 MB at most/],
    ['a large symbol file', () => ['run', sized('a.sym', 16)], /a\.sym: .*16 MB at most/],
    ['a large board', () => ['run', program(), '--board', sized('a.json', 16)], /a\.json: .*16 MB at most/],
    ['a large state', () => ['run', '--state', sized('a.state', 128)], /a\.state: .*128 MB at most/],
    ['deep JSON', () => stimulus('['.repeat(65)), /in\.json:1:65: .*64 deep at most/],
    ['long JSON', () => stimulus(`[${'0,'.repeat(800_000)}]`), /800000 names and values at most/],
    ['too many records', () => ['run', file('b.hex', ':01000000AA55\n'.repeat(500_001))], /b\.hex:500001:1: .*500000 data records/],
    ['writing too many records', () => assembling('.space 8000016', 'out.mot'), /not written: .*500000 data records/],
    ['a runaway repeat, before it starts', () => assembling('.rept 1000\n.rept 1000\nnop\n.endr\n.endr'), /in\.s:1:1: .*250000 lines at most/],
    ['a repeat of long strings', () => assembling(`.if 1\n.rept 1000\n.if 0\n"${'a'.repeat(60_000)}"\n.endif\n.endr\n.endif`), /32 MB of text at most/],
    ['too many lines', () => assembling(`#if 0\n${'nop\n'.repeat(300_000)}#endif`), /in\.s:300001:1: .*300000 lines at most/],
    ['too many tokens', () => assembling(`#if 0\n${`${',1'.repeat(400_000)}\n`.repeat(2)}#endif`), /in\.s:3:1: .*1500000 tokens at most/],
    ['a long line', () => assembling(`.ascii "${'a'.repeat(15 * MB)}"`), /in\.s: .*1000000 characters at most/],
  ] as const;
  for (const [what, args, message] of cases) it(`refuses ${what}`, () => refuses(args(), message));

  it('takes a long repeat that ends early', () => {
    const source = '.rept 200000\n.byte 1\n.byte 2\n.exitm\n.endr';
    assert.equal(s1c33(...assembling(source, 'out.bin')).status, 0);
    assert.deepEqual([...readFileSync(file('out.bin'))], [1, 2]);
  });

  it('takes 60 MB through .incbin', () => {
    sized('blob', 60);
    assert.equal(s1c33With(SMALL_HEAP, ...assembling('.incbin "blob"')).stderr, '');
  });

  it('refuses a device, reads a pipe, and gives up on one without end', function () {
    if (process.platform === 'win32') this.skip();
    refuses(['run', '/dev/zero'], /zero: error: it is a device/);
    const piped = (writer) =>
      spawnSync(
        'sh',
        ['-c', `${writer} | "$0" "$1" run "$2" --stimulus /dev/stdin`, process.execPath, CLI, program()],
        { encoding: 'utf8' },
      );
    assert.equal(piped(`echo '{"version":1,"events":[]}'`).status, 0);
    assert.match(piped('yes').stderr, /16 MB at most/);
  });

  describe('names a file that is no program', () => {
    const pointer = `version https://git-lfs.github.com/spec/v1\r\noid sha256:${'4d'.repeat(32)}\r\nsize 12345\r\n`;
    const patchedElf = () => {
      s1c33('asm', program(), '-o', file('exit.elf'));
      return readFileSync(file('exit.elf')).fill(1, 16, 17);
    };
    const state = () => {
      s1c33('run', program(), '--save-state', file('saved'));
      return readFileSync(file('saved'));
    };
    for (const [name, contents, message] of [
      ['lfs.bin', () => pointer, /a Git LFS pointer/],
      ['lfs.s', () => pointer, /a Git LFS pointer/],
      ['elf.o', patchedElf, /an ELF object file/],
      ['srf.o', () => Buffer.from('00010000330000000000000000000000', 'hex'), /a CC33 object file/],
      ['libc.a', () => '!<arch>\n/               0', /an ar archive/],
      ['io.lib', () => '!<lib33>\0\0\0\0', /a CC33 library/],
      ['zip.bin', () => 'PK\x03\x04\x14\0\0\0', /a zip archive/],
      ['main.c', () => 'int main(void) { return 0; }\n', /C or C\+\+ source/],
      ['state.json', state, /a saved state.*--state/],
    ] as const) {
      it(name, () => refuses(['run', file(name, contents())], message));
    }

    it('a folder', () => {
      mkdirSync(file('build'));
      refuses(['run', file('build')], /it is a folder/);
    });
  });
});
