import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { OutputDecoder } from '../../../../adapter/debugger/output/output-decoder';
import { s1c33 } from '../../../cli/command';
import { C_FIRMWARE, withAdapter } from '../../client';
import { exitWith, firmware } from '../../programs';

const fixture = (name) => fs.readFileSync(path.join(C_FIRMWARE, name));
const SHIFT_JIS = [0x95, 0x5c, 0x83, 0x5c]; // 表ソ
const FACTORIAL_LINE = 9;

function place(client, name, contents) {
  fs.mkdirSync(path.dirname(path.join(client.directory, name)), { recursive: true });
  return client.write(name, contents);
}

/** The calls program, with a name in it replaced by another of as many bytes. */
function renamed(format, name, bytes) {
  const image = fixture(`calls-O0-${format}.elf`).toString('latin1');
  return Buffer.from(image.replaceAll(name, bytes.toString('latin1')), 'latin1');
}

async function stopIn(client, source, attributes) {
  await client.load('', { cwd: client.directory, ...attributes });
  const { breakpoints } = await client.ask('setBreakpoints', {
    source: { path: source },
    breakpoints: [{ line: FACTORIAL_LINE }],
  });
  assert.equal(breakpoints[0].verified, true);
  await client.go('configurationDone');
  const [top] = await client.stack();
  assert.deepEqual([top.source.path, top.line], [source, FACTORIAL_LINE]);
  return top;
}

describe("A C program's sources", () => {
  withAdapter('are mapped in breakpoints, frames and disassembly', async (client) => {
    const decoy = place(client, 'proj/fw/calls.c', fixture('calls.c'));
    const source = place(client, 'my src/CALLS.C', fixture('calls.c'));
    const program = client.write('a.elf', fixture('calls-O0-dwarf2.elf'));
    const top = await stopIn(client, source, { program, sourceFileMap: { 'c:\\PROJ\\fw': 'my src' } });
    const { instructions } = await client.ask('disassemble', {
      memoryReference: top.instructionPointerReference,
      instructionCount: 1,
    });
    assert.equal(instructions[0].location.path, source);
    const { breakpoints } = await client.ask('setBreakpoints', {
      source: { path: decoy },
      breakpoints: [{ line: 9 }],
    });
    assert.equal(breakpoints[0].verified, false);
  });

  for (const [encoding, format, name, bytes, file] of [
    [
      'CP932',
      'dwarf2',
      'C:/proj/fw',
      Buffer.from([...Buffer.from('C:\\pr\\'), ...SHIFT_JIS]),
      '表ソ/calls.c',
    ],
    ['UTF-8', 'dwarf2', 'C:/proj/fw', Buffer.from('C:p/表ソ'), '表ソ/calls.c'],
    ['CP932', 'stabs', 'calls.c', Buffer.from([...SHIFT_JIS, ...Buffer.from('2.c')]), 'src/表ソ2.c'],
    ['UTF-8', 'stabs', 'calls.c', Buffer.from('表22.c'), 'src/表22.c'],
  ] as const) {
    withAdapter(`are found by a ${encoding} name in ${format}`, async (client) => {
      client.write('calls.c', 'another file');
      const source = place(client, file, fixture('calls.c'));
      await stopIn(client, source, { program: client.write('a.elf', renamed(format, name, bytes)) });
    });
  }

  withAdapter('give a dimmed frame with no link when they are missing', async (client) => {
    const program = client.write('a.elf', fixture('calls-O0-stabs.elf'));
    await client.stopAtEntry('', { program, cwd: client.directory, runToEntryPoint: 'main' });
    const [{ source }] = await client.stack();
    assert.deepEqual(
      [source.name, source.path, source.presentationHint],
      ['calls.c', undefined, 'deemphasize'],
    );
  });
});

describe('Several images', () => {
  const PRINT_DATA = firmware(
    `  xld.w %r1,0x100000\n  ld.ub %r2,[%r1]\n  xld.w %r4,0x60000\n  ld.b [%r4],%r2\n${exitWith(0)}`,
  );

  withAdapter('are loaded at their addresses, and read again on restart', async (client) => {
    const loadFiles = [{ path: client.write('font.dat', 'A'), address: '0x100000' }];
    await client.stopAtEntry(PRINT_DATA, { loadFiles });
    assert.equal(await client.valueOf('*0x100000 & 255'), 65);
    client.write('font.dat', 'B');
    await client.go('restart');
    await client.until('terminated', 'continue');
    assert.equal(client.output(), 'B');
  });

  withAdapter('give a raw ROM the lines of its ELF file', async (client) => {
    const symbolFiles = ['hello-O2-dwarf2.elf'];
    await client.stopAtEntry('', {
      program: 'hello.bin',
      cwd: C_FIRMWARE,
      symbolFiles,
      runToEntryPoint: 'main',
    });
    assert.equal((await client.stack())[0].source.path, path.join(C_FIRMWARE, 'hello.c'));
  });

  withAdapter("move a symbol file's addresses, and load none of its bytes", async (client) => {
    const file = client.write('other.s', '  .word far\nfar:\n  nop\n');
    await client.stopAtEntry(PRINT_DATA, { symbolFiles: [{ path: file, address: '-0xb00000' }] });
    const { breakpoints } = await client.ask('setBreakpoints', {
      source: { path: file },
      breakpoints: [{ line: 3 }],
    });
    assert.equal(breakpoints[0].instructionReference, '0x00100004');
    assert.notEqual(await client.valueOf('*0x100000'), 0xc00004);
  });

  withAdapter("move a C program's lines and variables together", async (client) => {
    const file = path.join(C_FIRMWARE, 'types-O0-dwarf2.elf');
    await client.stopAtEntry(PRINT_DATA, { loadFiles: [{ path: file, address: 0x10000 }] });
    // The linker script puts the code at 0xc00000 and the data at 0x100000.
    const pageOf = async (expression) => (await client.valueOf(`(unsigned)${expression}`)) >> 16;
    assert.deepEqual([await pageOf('&main'), await pageOf('&g_shape.color')], [0xc1, 0x11]);
    assert.equal(await client.valueOf('g_primes[4]'), 11);
  });

  withAdapter('are flags of s1c33 run, which warns of an overlap', async (client) => {
    const flags = ['A', 'B'].flatMap((text) => [
      '--load-file',
      `${client.write(`a@${text}.bin`, text)}@0x100000`,
    ]);
    const { status, stdout, stderr } = s1c33('run', client.write('main.s', PRINT_DATA), ...flags);
    assert.deepEqual([status, stdout], [0, 'B']);
    assert.match(stderr, /a@B\.bin: warning: it overwrites .*a@A\.bin from 0x00100000/);
    const rom = path.join(C_FIRMWARE, 'hello.bin');
    const symbols = path.join(C_FIRMWARE, 'hello-O2-stabs.elf');
    assert.match(s1c33('run', rom, '--symbol-file', symbols, '--max-cycles', '50').stderr, /at 0x\w+ in \w+/);
  });

  withAdapter('are refused with the reason', async (client) => {
    await client.ask('initialize', { adapterID: 's1c33', pathFormat: 'path' });
    const refuses = (attributes, reason) =>
      assert.rejects(client.ask('launch', { program: 'hello.bin', cwd: C_FIRMWARE, ...attributes }), reason);
    await refuses({ loadFiles: 'a.bin' }, /"loadFiles" must be a list/);
    await refuses({ loadFiles: [null] }, /"loadFiles\[0\].path" must be a string/);
    await refuses({ loadFiles: [{ path: 'hello.bin', address: 'c000' }] }, /address" must be a whole number/);
    await refuses({ loadFiles: [{ path: 'hello.bin', address: -4 }] }, /outside the address space/);
    await refuses({ loadFiles: ['gone.bin'] }, /gone\.bin: .*no such file/);
    await refuses({ symbolFiles: ['hello.mot'] }, /hello\.mot: .*no symbols/);
    await refuses(
      { program: client.write('a.sym', 'Symbol File Section Type Address\nmain a.o code global 00c00000') },
      /a\.sym: .*only symbols/,
    );
    await refuses({ sourceFileMap: ['a'] }, /"sourceFileMap" must be an object/);
    await refuses({ encoding: 'latin1' }, /"encoding" must be "auto"/);
  });
});

describe('Japanese text', () => {
  const UTF8 = [...Buffer.from('表ソ')];
  const CASES: [Parameters<typeof decodings>[0], number[], string][] = [
    ['auto', [...SHIFT_JIS, 10, ...UTF8, 10, 0xe0, 0x40], '表ソ\n表ソ\n漾'],
    ['shift_jis', [0xc3, 0xbd, 0xc4, 10, ...SHIFT_JIS], 'ﾃｽﾄ\n表ソ'],
    ['utf-8', [0x95, ...UTF8, 0xe8], '\ufffd表ソ\ufffd'],
  ];
  function decodings(encoding: ConstructorParameters<typeof OutputDecoder>[0], bytes) {
    return bytes.map((_, cut) => {
      const decoder = new OutputDecoder(encoding);
      return decoder.decode(bytes.slice(0, cut), false) + decoder.decode(bytes.slice(cut), true);
    });
  }
  for (const [encoding, bytes, text] of CASES) {
    it(`is decoded as ${encoding} wherever a write ends`, () =>
      assert.deepEqual([...new Set(decodings(encoding, bytes))], [text]));
  }

  withAdapter('is printed whole across a stop, from a Shift_JIS source with CRLF', async (client) => {
    const print = (byte) => `  xld.w %r5,${byte}\n  ld.b [%r4],%r5`;
    const [first, ...others] = SHIFT_JIS.map(print);
    const comment = `; ${Buffer.from(SHIFT_JIS).toString('latin1')}`;
    const source = firmware(
      [comment, '  xld.w %r4,0x60000', first, '  nop ; between', ...others, exitWith(0)].join('\n'),
    );
    await client.load(source, {
      program: client.write('main.s', Buffer.from(source.replaceAll('\n', '\r\n'), 'latin1')),
    });
    await client.breakAt('between');
    await client.go('configurationDone');
    await client.assertAt('between');
    assert.deepEqual([await client.valueOf('r5'), client.output()], [0x95, '']);
    await client.until('terminated', 'continue');
    assert.equal(client.output(), '表ソ');
  });
});
