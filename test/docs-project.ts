// The project that the docs' samples speak of: the examples, and a stand-in for each file that they name.
import assert from 'node:assert/strict';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { bootSource, C_FIRMWARE, EXAMPLES, exitWith, s1c33With } from './cli/command';
import { flashWith, pfiOf } from './toolchain/piece/images';

const COPIES = {
  examples: EXAMPLES,
  tests: join(EXAMPLES, 'tests'),
  'main.s': join(EXAMPLES, 'hello.s'),
  'firmware.elf': join(C_FIRMWARE, 'hello-O0-dwarf2.elf'),
  'build/firmware.elf': join(C_FIRMWARE, 'hello-O0-dwarf2.elf'),
  'kernel.elf': join(C_FIRMWARE, 'hello-O2-dwarf2.elf'),
  'kernel.mot': join(C_FIRMWARE, 'hello.mot'),
  'hello.bin': join(C_FIRMWARE, 'hello.bin'),
  'rom.bin': join(C_FIRMWARE, 'hello.bin'),
};
const APPLICATION = '.org 0x100000\n.ascii "pCeA"\n.org 0x100008\nret\n';

export function writeProject(folder) {
  const assemble = (source, ...outputs) => {
    writeFileSync(join(folder, 'stand-in.s'), source);
    for (const output of outputs)
      assert.equal(s1c33With({ cwd: folder }, 'asm', 'stand-in.s', '-o', output).status, 0);
  };
  mkdirSync(join(folder, 'build'));
  for (const [name, from] of Object.entries(COPIES)) cpSync(from, join(folder, name), { recursive: true });
  writeFileSync(join(folder, 'uart.s'), '.code\n.global send\nsend: ret\n');
  writeFileSync(join(folder, 'font.bin'), Buffer.alloc(256, 0x3c));
  assemble(APPLICATION, 'application.elf', 'game.elf', 'build/game.elf');
  assemble(bootSource(...exitWith(0)), 'exit.bin');
  const kernel = readFileSync(join(folder, 'exit.bin')).subarray(4);
  writeFileSync(join(folder, 'unit.pfi'), pfiOf(flashWith({}, 0x80000, kernel)));
}
