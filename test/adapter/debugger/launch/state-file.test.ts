import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { readState, writeState } from '../../../../adapter/debugger/launch/state-file';
import { GENERIC_BOARD } from '../../../../emulator/boards/built-in';
import { Machine } from '../../../../emulator/machine';
import { EXAMPLES, FIXTURES, s1c33, scratchFiles } from '../../../cli/command';
import { anyAction, perform } from '../../../emulator/random-chip';

/** serial-echo.s and its stimulus, saved when it had echoed "HELLO, ". */
const VERSION_1 = path.join(FIXTURES, 'states', 'version-1.s1c33state');
const REST = { status: 0, stdout: 'WORLD.', stderr: '' };

describe('A saved state', () => {
  const scratch = scratchFiles();
  const edited = (edit) => {
    const content = JSON.parse(readFileSync(VERSION_1, 'utf8'));
    edit(content);
    return scratch('edited.s1c33state', JSON.stringify(content));
  };
  const block = (offset, length) => ({ offset, data: deflateSync(Buffer.alloc(length)).toString('base64') });

  it('of version 1 opens and runs on to the end', () => {
    assert.deepEqual(s1c33('run', '--state', VERSION_1), REST);
  });

  it('splits a run in two with the same output and the same final machine', () => {
    const program = [
      path.join(EXAMPLES, 'adc-idma.s'),
      '--stimulus',
      path.join(EXAMPLES, 'adc-idma.stimulus.json'),
    ];
    const [whole, half, joined] = ['whole', 'half', 'joined'].map((name) => scratch(name));
    s1c33('run', ...program, '--save-state', whole);
    const first = s1c33('run', ...program, '--max-cycles', '3000', '--save-state', half);
    const second = s1c33('run', '--state', half, '--save-state', joined);
    assert.deepEqual([first.status, second.status], [124, 0]);
    assert.equal(first.stdout + second.stdout, '000\n100\n200\n3ff\n');
    assert.equal(readFileSync(joined, 'utf8'), readFileSync(whole, 'utf8'));
  });

  it('counts the cycle limit from the saved moment', () => {
    const { stderr } = s1c33('run', '--state', VERSION_1, '--max-cycles', '100', '--stats');
    assert.match(stderr, /limit of 100 cycles[^]*cycles: +1\d\d\n/);
  });

  it('holds a chip in any state, which then goes on alike', () => {
    const actions = fc.array(anyAction, { minLength: 10, maxLength: 25 });
    const property = fc.property(actions, actions, (before, after) => {
      const original = new Machine(GENERIC_BOARD, { engine: 'interpreter' });
      // jp 0, for ever
      original.load(0xc00000, Uint8Array.of(4, 0, 0xc0, 0, 0, 0x1e));
      original.boot();
      for (const action of before) perform(original, action);
      writeState(scratch('random'), original);
      const { machine, warnings } = readState(scratch('random'), 'interpreter');
      assert.deepEqual(warnings, []);
      for (const action of after) for (const twin of [original, machine]) perform(twin, action);
      assert.equal(JSON.stringify(machine.snapshot().state), JSON.stringify(original.snapshot().state));
    });
    fc.assert(property, { seed: 33, numRuns: Number(process.env.S1C33_PROPERTY_RUNS ?? 15) });
  });

  it('gives what the file lacks its power-on value, whatever the order of the registers', () => {
    const file = edited(({ parts }) => {
      delete parts.adc;
      delete parts['bus sequence'].openPage;
      assert.equal(parts.io['0x00048136'], 0xc0);
      delete parts.io['0x00048136'];
      parts['cpu registers'].pop();
      parts.io = Object.fromEntries(Object.entries(parts.io).reverse());
    });
    assert.deepEqual(s1c33('run', '--state', file), REST);
    // TTBR, the trap table's base.
    assert.equal(readState(file).machine.peek(0x48134, 4), 0xc00000);
  });

  it('warns of a part that the machine does not have', () => {
    const { stdout, stderr } = s1c33(
      'run',
      '--state',
      edited(({ parts }) => (parts.gadget = 1)),
    );
    assert.equal(stdout, REST.stdout);
    assert.match(stderr, /warning: skipped .*"gadget"/);
  });

  for (const [what, edit, message] of [
    ['a later version', (file) => (file.version = 2), /needs a later release/],
    ['another format', (file) => (file.format = 'x'), /not a saved S1C33 state/],
    ['a huge memory', (file) => (file.board.memory[0].size = 2 ** 40), /power of two/],
    ['a wrong type', (file) => (file.parts.cpu.instructions = 'x'), /"cpu.instructions" must be a number/],
    ['too long a list', (file) => file.parts.adc.codes.push(0), /"adc.codes" must have at most 8/],
    [
      'no number',
      (file) => (file.parts.scheduler.now = { $number: 'x' }),
      /"scheduler.now" must be a number/,
    ],
    ['a clock without a period', (file) => (file.parts.theta.ticks = 0), /"theta" is not a clock/],
    ['a stopped CPU clock', (file) => (file.parts['cpu clock'].edges = 0), /do not agree/],
    ['cycles far from its time', (file) => (file.parts.cycles.sliceEnd = 2 ** 40), /do not agree/],
    ['a DMA channel that is none', (file) => (file.parts.dma.owner = 77), /a state that it cannot have/],
    ['an unknown memory', (file) => (file.memory.flash = []), /no memory "flash"/],
    [
      'too large a block',
      (file) => (file.memory['internal RAM'] = [block(0, 8193)]),
      /does not fit its 8192/,
    ],
    ['a block past the end', (file) => (file.memory['internal RAM'] = [block(8192, 1)]), /does not fit/],
    ['overlapping blocks', (file) => (file.memory['internal RAM'] = [block(0, 1), block(0, 1)]), /overlap/],
    ['garbled data', (file) => (file.memory['ROM on CE10'][0].data = 'AAAA'), /cannot be inflated/],
    ['a bad offset', (file) => (file.memory['ROM on CE10'][0].offset = -256), /at least 0/],
    ['an unknown pin', (file) => (file.stimulus[0].input = { kind: 'pin', pin: 'Q9', level: 1 }), /Q9/],
  ] as const) {
    it(`is refused with ${what}`, () => assert.throws(() => readState(edited(edit)), message));
  }

  it('is refused when cut short, on another board, or not named at all', () => {
    const cut = scratch('cut', readFileSync(VERSION_1).subarray(0, 3000));
    for (const [args, message] of [
      [['--state', cut], /cut:1:\d+: error/],
      [['--state', VERSION_1, '--board', 'generic-221'], /saved on board generic,/],
      [[], /name a program to run, or a saved state/],
    ] as const) {
      const { status, stderr } = s1c33('run', ...args);
      assert.equal(status, 2);
      assert.match(stderr, message);
    }
  });
});
