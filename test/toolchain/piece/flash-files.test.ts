import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { existsSync, linkSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { launchMachine } from '../../../adapter/debugger/launch/launch-machine';
import { InputError } from '../../../toolchain/diagnostics';
import { readApplication, withApplication } from '../../../toolchain/piece/application';
import { readPfi } from '../../../toolchain/piece/flash-image';
import { withAdapter } from '../../adapter/client';
import { bootSource, C_FIRMWARE, exitWith, PRINT_A, s1c33, scratchFiles } from '../../cli/command';
import { writeSrf } from '../formats/srf-writer';
import { FILES, filesIn, flashWith, LINKS, pexOf, pfiOf, unpack } from './images';

const noise = (length) => createHash('shake128', { outputLength: length }).digest();
const APPLICATION = ['.abs', '.org 0x100000', '.word 0x41654370', '.org 0x100008', 'init:', 'ret', ''].join(
  '\n',
);
const same = (found, expected) => assert.ok(Buffer.from(found).equals(expected), 'the bytes differ');

describe('P/ECE flash files', () => {
  const scratch = scratchFiles();
  const launch = (bytes, application?, name = 'unit.pfi') =>
    launchMachine({ program: scratch(name, bytes), application, engine: 'interpreter' });
  const flashOf = ({ machine }) => Buffer.from(machine.flashes[0].contents());
  const game = (bytes = 100) => ({ path: scratch('game.pex', pexOf(noise(bytes))) });
  const edited = (bytes, edit) => (edit(bytes), bytes);
  let kernel;
  before(() => {
    const source = scratch('kernel.s', bootSource(...PRINT_A, ...exitWith(0)));
    assert.equal(s1c33('asm', source, '-o', scratch('kernel.bin')).status, 0);
    kernel = readFileSync(scratch('kernel.bin')).subarray(4);
  });

  it('load from .pfi, all.bin or a dump, on the board of their size', () => {
    for (const [size, board] of [
      [0x80000, 'piece'],
      [0x200000, 'piece-2mb'],
    ] as const) {
      const flash = flashWith({ 'a.txt': noise(5000) }, size);
      for (const [name, bytes] of [
        ['unit.pfi', pfiOf(flash, 48)],
        ['all.bin', flash.subarray(0x2000)],
        ['dump.bin', flash],
      ] as const) {
        const launched = launch(bytes, undefined, name);
        assert.deepEqual([launched.machine.board.name, launched.machine.cpu.pc], [board, 0xc02004]);
        same(flashOf(launched), flash);
      }
    }
  });

  it('take a .pex into the lowest free sectors, in place of its namesake', () => {
    const kept = { 'a.txt': noise(10), 'b.txt': noise(5000) };
    const flash = flashWith({ 'a.txt': kept['a.txt'], 'game.pex': noise(9), 'b.txt': kept['b.txt'] });
    const launched = launch(pfiOf(flash), game(6000));
    assert.deepEqual(filesIn(flashOf(launched)), { ...kept, 'game.pex': pexOf(noise(6000)) });
    assert.equal(flashOf(launched).readUint16LE(LINKS + 2 * 2), 5);
    assert.match(launched.warnings[0].message, /takes the place of its game\.pex/);
  });

  it('take an SRF, and warn if it has no application header', () => {
    const srf = writeSrf([{ type: 1, address: 0x138000, bytes: noise(3000) }], []);
    const launched = launch(pfiOf(flashWith()), { path: scratch('OLD.SRF', srf) });
    const expected = { address: 0x138000, caption: 'OLD', image: noise(3000) };
    assert.deepEqual(unpack(filesIn(flashOf(launched))['old.pex']), expected);
    assert.match(launched.warnings.at(-1)!.message, /no "pCeA" header/);
  });

  it('get a file system if that area is erased', () => {
    const launched = launch(flashWith().subarray(0x2000, FILES), game(), 'all.bin');
    same(flashOf(launched), flashWith({ 'game.pex': pexOf(noise(100)) }));
  });

  it('boot, take an ELF packed as a .pex, and are saved with their own header', () => {
    const original = pfiOf(flashWith({}, 0x80000, kernel), 48);
    const [image, elf, saved] = [
      scratch('unit.pfi', original),
      scratch('My Long-Game.elf'),
      scratch('out.pfi'),
    ];
    assert.equal(s1c33('asm', scratch('game.s', APPLICATION), '-o', elf).status, 0);
    const ran = s1c33('run', image, '--application', elf, '--save-flash', saved);
    assert.deepEqual(ran, { status: 0, stdout: 'A', stderr: '' });
    same(readFileSync(saved).subarray(0, 48), original.subarray(0, 48));
    const {
      address,
      caption,
      image: bytes,
    } = unpack(filesIn(readFileSync(saved).subarray(48))['my_long_.pex']);
    assert.deepEqual(
      [address, caption, bytes.toString('hex')],
      [0x100000, 'My Long-Game', '70436541ffffffff4006'],
    );
    same(readFileSync(image), original);
  });

  it('are overwritten only by force, under whatever name', () => {
    const flash = flashWith({}, 0x80000, kernel);
    const image = scratch('dump.bin', flash);
    linkSync(image, scratch('link.bin'));
    const run = (...more) =>
      s1c33('run', image, '--application', game().path, '--startup', '--save-flash', ...more);
    const refused = run(scratch('link.bin'));
    assert.deepEqual([refused.status, refused.stdout], [2, '']);
    assert.match(refused.stderr, /loaded from this file.*--force/);
    same(readFileSync(image), flash);
    assert.equal(run(image, '--force').status, 0);
    assert.deepEqual(Object.keys(filesIn(readFileSync(image))), ['startup.pex']);
  });

  it('are not written for a board without flash', () => {
    const { status, stderr } = s1c33('run', scratch('kernel.s'), '--save-flash', scratch('none.pfi'));
    assert.deepEqual([status, existsSync(scratch('none.pfi'))], [2, false]);
    assert.match(stderr, /board generic has no flash/);
  });

  it('that are full or damaged are refused with the cause', () => {
    const one = (edit) => pfiOf(edited(flashWith({ 'a.txt': noise(5000) }), edit));
    const many = Object.fromEntries(Array.from({ length: 96 }, (_, at) => [`f${at}`, noise(1)]));
    for (const [bytes, cause] of [
      [pfiOf(flashWith({ big: noise(87 * 4096) })), /too full for game\.pex: it needs 1 .* 0 free/],
      [pfiOf(flashWith(many, 0x200000)), /all 96 directory entries/],
      [one((flash) => flash.writeUint16LE(1, LINKS + 4)), /"a\.txt" leads to sector 1, already/],
      [one((flash) => flash.writeUint16LE(0xffff, LINKS + 4)), /"a\.txt" leads to 0xFFFF/i],
      [one((flash) => flash.writeUint16LE(0xeeee, LINKS + 2)), /5000 bytes, but sectors for 4096/],
      [one((flash) => flash.write('x', FILES + 8)), /master block/],
      [pfiOf(flashWith()).subarray(0, 20), /ends within its header/],
      [edited(pfiOf(flashWith()), (file) => file.writeInt32LE(-1, 4)), /contents at offset 4294967295/],
      [edited(pfiOf(flashWith()), (file) => file.writeInt32LE(-1, 36)), /puts the file system at/],
    ] as const)
      assert.throws(() => launch(bytes, game()), cause);
  });

  it('refuse an application that is damaged, misplaced or misnamed', () => {
    const pex = (bytes) => ({ path: scratch('bad.pex', bytes) });
    const add = (application) => () => launch(pfiOf(flashWith()), application);
    assert.throws(add(pex(pexOf(noise(99)).subarray(0, 50))), /in a file of 50 bytes/);
    assert.throws(add(pex(edited(pexOf(noise(99)), (bytes) => bytes[50]++))), /fails its CRC/);
    assert.throws(add(pex(pexOf(Buffer.alloc(0x40001)))), /larger than the SRAM/);
    assert.throws(add({ path: path.join(C_FIRMWARE, 'hello-O0-stabs.elf') }), /loaded into the SRAM/);
    assert.throws(add({ ...game(), name: 'Game.pex' }), /no P\/ECE file name/);
    assert.throws(() => launch(noise(64), game(), 'rom.bin'), /needs a P\/ECE flash image/);
    assert.throws(() => launchMachine({ program: game().path }), /a \.pex needs a kernel/);
  });

  it('give no other error for any damage to the header or master block', () => {
    const application = readApplication(game());
    const sound = pfiOf(flashWith({ a: noise(9000), b: noise(1) }));
    const place = fc.oneof(
      fc.nat(39),
      ...[FILES + 32, LINKS].map((at) => fc.nat(63).map((more) => 40 + at + more)),
    );
    const property = fc.property(fc.array(fc.tuple(place, fc.nat(255)), { maxLength: 4 }), (edits) => {
      const file = Buffer.from(sound);
      for (const [at, byte] of edits) file[at] = byte;
      try {
        withApplication('unit.pfi', readPfi('unit.pfi', file).image, application);
      } catch (error) {
        assert.ok(error instanceof InputError, String(error));
      }
    });
    fc.assert(property, { seed: 33209, numRuns: 200 });
  });

  withAdapter("give the debugger an application's symbols, and are saved on request", async (client) => {
    const flash = flashWith({}, 0x80000, kernel);
    const program = scratch('all.bin', flash.subarray(0x2000));
    const application = { path: client.write('game.s', APPLICATION), name: 'mine.pex' };
    await client.stopAtEntry('', { program, application, cwd: client.directory });
    assert.equal(await client.valueOf('&init'), 0x100008);
    await assert.rejects(client.ask('s1c33/saveFlash', { path: program }), /loaded from this file/);
    await client.ask('s1c33/saveFlash', { path: 'saved.pfi' });
    const saved = readFileSync(path.join(client.directory, 'saved.pfi'));
    same(saved.subarray(0, 40), pfiOf(flash).subarray(0, 40));
    assert.deepEqual(Object.keys(filesIn(saved.subarray(40))), ['mine.pex']);
  });
});
