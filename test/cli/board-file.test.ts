import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readBoard } from '../../adapter/debugger/launch/board-file';
import { BUILT_IN_BOARDS } from '../../emulator/boards/built-in';
import schema from '../../schemas/board.schema.json';
import { withAdapter } from '../adapter/client';
import { bootSource, EXAMPLES, exitWith, s1c33, s1c33With, scratchFiles } from './command';

const BUILT_IN = join(EXAMPLES, '..', 'emulator', 'boards', 'files');
const CONTROLLER = join(EXAMPLES, 'controller.board.json');
const ram = (chipEnable, size, more = {}) => ({ kind: 'ram', chipEnable, size, ...more });
const ROM = { kind: 'rom', chipEnable: 'CE10', size: '64KB' };
const PRINT_R1 = ['xld.w %r0,0x60000', 'ld.b [%r0],%r1'];

describe('Board files', () => {
  const file = scratchFiles();
  /** The first of `properties` is on line 4. */
  const board = (properties) =>
    file('my.board.json', JSON.stringify({ version: 1, extends: 'generic', ...properties }, null, 1));
  function run(boardFile, lines, ...args) {
    const source = file('main.s', `#include <s1c33.h>\n${bootSource(...lines, ...exitWith(0))}`);
    const { status, stdout, stderr } = s1c33With(
      { encoding: 'latin1' },
      'run',
      source,
      '--board',
      boardFile,
      ...args,
    );
    assert.equal(status, 0, stderr);
    return [...Buffer.from(stdout, 'latin1')];
  }
  const printByteAt = (address) => [`xld.ub %r1,[${address}]`, ...PRINT_R1];

  it('are what the built-in boards are made of', () => {
    const boards = readdirSync(BUILT_IN).map((name) => structuredClone(readBoard(join(BUILT_IN, name))));
    assert.deepEqual(new Map(boards.map((one) => [one.name, one])), BUILT_IN_BOARDS);
    assert.deepEqual(schema.properties.extends.enum, [...BUILT_IN_BOARDS.keys()]);
  });

  for (const engine of ['translator', 'interpreter']) {
    it(`give an 8-bit big-endian device and DRAM the manual's clock counts, on the ${engine}`, () => {
      const memory = [ROM, ram('CE5', '32KB'), { kind: 'dram', chipEnable: 'CE8', size: '0x200000' }];
      const set = (register, ...terms) => [`xld.w %r1,${terms.join('|')}`, `xld.h [${register}],%r1`];
      const time = (access, address) => [
        `xld.w %r2,${address}`,
        'xld.w %r3,0x6000c',
        'ld.uh %r4,[%r3]',
        access,
        'ld.uh %r1,[%r3]',
        'sub %r1,%r4',
        ...PRINT_R1,
      ];
      const accesses = ['ld.ub %r5,[%r2]', 'ld.uh %r5,[%r2]', 'ld.w %r5,[%r2]', 'ld.w [%r2],%r5'];
      const lines = [
        // No output-disable delays. Area 5 has 2 waits; RAS takes 2 cycles, CAS 2 and precharge 3.
        ...set('BCU_AREA10_9', 0),
        ...set('BCU_AREA6_4', 'A5SZ_MASK', 2),
        ...set('BCU_ACCESS', 'A5EC_MASK'),
        ...set('BCU_AREA8_7', 'A8DRA_MASK'),
        ...set('BCU_DRAM', '(2<<6)', '(1<<3)', 1),
        'xld.w %r1,0x11223344',
        'xld.w [0x200010],%r1',
        'xld.w [0x600010],%r1',
        ...[0x200010, 0x200013, 0x600010].flatMap(printByteAt),
        ...time('nop', 0),
        ...[0x200000, 0x600000].flatMap((address) => accesses.flatMap((access) => time(access, address))),
      ];
      const [first, last, inDram, nop, ...clocks] = run(board({ memory }), lines, '--engine', engine);
      assert.deepEqual([first, last, inDram], [0x11, 0x44, 0x44]);
      // A byte takes waits + 1. DRAM takes RAS + CAS + precharge, and one more CAS for a word.
      assert.deepEqual(
        clocks.map((count) => count - nop),
        [3, 6, 12, 12, 7, 7, 9, 9],
      );
    });
  }

  it('repeat a device through its area, unless it is not mirrored', () => {
    const stores = ['ld.w %r1,7', 'xld.b [0x100000],%r1', 'xld.b [0x200000],%r1'];
    const reads = [0x140000, 0x200000, 0x207fff, 0x208000].flatMap(printByteAt);
    assert.deepEqual(run(CONTROLLER, [...stores, ...reads]), [7, 7, 0, 0xff]);
  });

  it('choose the console channel', () => {
    const echo = (channel) =>
      s1c33With(
        { input: 'hi\n' },
        'run',
        join(EXAMPLES, 'serial-echo.s'),
        '--board',
        board({ serial: { console: channel } }),
      ).stdout;
    assert.match(echo(0), /hi/i);
    assert.equal(echo(1), '');
    const setUp = {
      SIO1_IRDA: 0,
      SIO1_CTL: 0x83,
      PSC_T8_23_CTL: 0x80,
      T8_3_RLD: 3,
      T8_3_CTL: 7,
      SIO1_TXD: 65,
    };
    const lines = Object.entries(setUp).flatMap(([name, value]) => [
      `xld.w %r1,${value}`,
      `xld.b [${name}],%r1`,
    ]);
    assert.deepEqual(run(board({ serial: { console: 1 } }), lines), [65]);
  });

  it('travel whole in a saved state', () => {
    const state = file('saved.json');
    const source = file('open.s', bootSource(...printByteAt(0x400000), ...exitWith(0)));
    const mine = board({ extends: 'piece', openBus: '0x41' });
    assert.equal(
      s1c33('run', source, '--board', mine, '--max-cycles', '1', '--save-state', state).status,
      124,
    );
    assert.equal(s1c33('run', '--state', state, '--board', mine).stdout, 'A');
    board({ openBus: 0 });
    assert.equal(s1c33('run', '--state', state).stdout, 'A');
    assert.match(s1c33('run', '--state', state, '--board', mine).stderr, /that board as it is now/);
  });

  withAdapter('are found from cwd by a launch', async (client) => {
    await client.stopAtEntry(bootSource('nop'), { cwd: EXAMPLES, board: 'controller.board.json' });
    assert.equal((await client.ask('s1c33/board')).name, 'controller');
  });

  const button = (name, pin) => ({ name, pin, activeLevel: 0 });
  const wrong: [string, object, RegExp][] = [
    ['a later version', { version: 2 }, /:2:\d+: .*later release/],
    ['no chip', { extends: undefined }, /:1:1: .*"chip"/],
    ['a misspelt name', { pullUp: [] }, /:4:\d+: .*pullUps/],
    ['an unknown pin', { pullUps: ['P17'] }, /:5:\d+: .*no such pin/],
    ['a slow crystal', { osc3Hz: 20 }, /:4:\d+: .*5 to 60 MHz/],
    ['too fast a PLL', { pll: 4 }, /:4:\d+: .*80 MHz, and the S1C33209 runs at 60/],
    ['a boot ROM that the chip lacks', { bootFrom: 'internal' }, /:4:\d+: .*no internal ROM/],
    ['two devices on a chip enable', { memory: [ROM, ram('CE10', 256)] }, /:12:\d+: .*CE10 already/],
    ['too much memory', { memory: [ram('CE6', '8MB')] }, /:8:\d+: .*to 4 MB/],
    ['an odd size', { memory: [ram('CE4', '48KB')] }, /:8:\d+: .*power of two/],
    ['a size in other units', { memory: [ram('CE4', '4Mbit')] }, /:8:\d+: .*such as "256KB"/],
    ['DRAM without #RAS', { memory: [ram('CE4', 256, { kind: 'dram' })] }, /:7:\d+: .*CE7 or CE8/],
    ['flash without a part', { memory: [ram('CE4', 256, { kind: 'flash' })] }, /:5:\d+: .*"part"/],
    ['two buttons of one name', { buttons: [button('A', 'K50'), button('A', 'K51')] }, /:11:\d+: .*taken/],
    ['a wire onto a button', { wires: [{ from: 'P00', to: 'K50' }] }, /:7:\d+: .*K50 is already driven/],
    ['a ring of wires', { wires: [{ from: 'P00', to: 'P00' }] }, /:7:\d+: .*back to itself/],
    ['too high a voltage', { analogSources: [{ channel: 0, volts: 5 }] }, /:7:\d+: .*above/],
  ];
  for (const [what, properties, message] of wrong)
    it(`are refused at the line for ${what}`, () =>
      assert.throws(() => readBoard(board(properties)), message));
});
