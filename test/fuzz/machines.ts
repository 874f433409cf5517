// Board, stimulus and state files. A machine that one of them gives must also run.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { deflateSync, inflateSync } from 'node:zlib';
import { parse } from 'jsonc-parser';
import { readBoard } from '../../adapter/debugger/launch/board-file';
import { readState, writeState } from '../../adapter/debugger/launch/state-file';
import { readStimulus } from '../../adapter/debugger/launch/stimulus-file';
import { BUILT_IN_BOARDS, GENERIC_BOARD } from '../../emulator/boards/built-in';
import { Machine } from '../../emulator/machine';
import { loadProgram } from '../../toolchain/load-program';
import { mutateJson, mutateText, overwrite } from './mutate';
import { once, seedFiles, type Target } from './target';

const CYCLES = 5000;
const FIRMWARE = ['serial-echo', 'adc-idma', 'hsdma-copy', 'pwm', 'sleep-alarm', 'piece/bricks'];
const EVENTS = [
  { at: '1us', pin: 'K50', level: 0 },
  { at: '+2 us', pin: 'P00', level: null },
  { at: '+10ns', nmi: true },
  { at: '20us', serial: 0, bytes: [1, 255], overrun: true },
  { at: '0.00003s', serial: 1, text: 'a' },
  { at: '+1us', analog: 7, volts: 1.5 },
  { at: '0.1ms', reset: 'hot' },
  { at: '1h', reset: 'cold' },
];

const programs = once(() => FIRMWARE.map((name) => loadProgram(path.resolve(`examples/${name}.s`)).program));
const jsonSeeds = (pattern, ...folders) =>
  seedFiles(pattern, ...folders).map((bytes) => parse(String(bytes)));

function started(board, program = programs()[0]) {
  const machine = new Machine(board, { engine: 'interpreter' });
  for (const { address, bytes } of program.segments) machine.load(address, bytes);
  machine.boot();
  return machine;
}

function runBriefly(machine) {
  machine.run(machine.cycles + CYCLES, true);
  machine.step();
}

function jsonTarget(name, seeds, use, damage = mutateJson): Target {
  return {
    make(random, folder) {
      const data = structuredClone(random.pick(seeds(folder)));
      random.repeat(() => damage(random, data, random.pick(seeds(folder))));
      const text = JSON.stringify(data);
      return [name, random.oneIn(10) ? mutateText(random, text) : text];
    },
    use,
  };
}

const board = jsonTarget(
  'case.board.json',
  once(() => jsonSeeds(/\.board\.json$/, 'emulator/boards/files', 'examples')),
  (file) => runBriefly(started(readBoard(file))),
);

const stimulus = jsonTarget(
  'case.stimulus.json',
  once(() => [
    { version: 1, events: EVENTS },
    { version: 1, events: EVENTS.slice(0, 4) },
    ...jsonSeeds(/\.stimulus\.json$/, 'examples'),
  ]),
  (file) => {
    const inputs = readStimulus(file);
    const machine = started(GENERIC_BOARD);
    machine.play(inputs);
    runBriefly(machine);
  },
);

const states = once((folder) => [
  ...jsonSeeds(/\.s1c33state$/, 'test/fixtures/states'),
  ...programs().map((program, at) => {
    const machine = started(
      FIRMWARE[at].startsWith('piece') ? BUILT_IN_BOARDS.get('piece') : GENERIC_BOARD,
      program,
    );
    machine.run(30_000);
    writeState(path.join(folder, 'seed'), machine);
    return JSON.parse(readFileSync(path.join(folder, 'seed'), 'utf8'));
  }),
]);

function damageBlock(random, block) {
  const contents = inflateSync(Buffer.from(block.data, 'base64'));
  overwrite(random, contents, 0, 1024);
  block.data = deflateSync(random.oneIn(4) ? Buffer.alloc(random.below(1 << 20)) : contents).toString(
    'base64',
  );
}

function damageState(random, state, donor) {
  if (random.oneIn(12)) return mutateJson(random, random.pick([state.board, state.stimulus]), donor.board);
  if (random.oneIn(12)) {
    const block = random.pick(Object.values(state.memory).flat());
    if (random.oneIn(2)) block.offset = random.pick([1, 0xfff, 0x3fffff, 2 ** 32]);
    else damageBlock(random, block);
    return;
  }
  // By part, or the long lists would take nearly every change.
  const name = random.pick(Object.keys(state.parts));
  const holder = { [name]: state.parts[name] };
  mutateJson(random, holder, { [name]: donor.parts[name] ?? null });
  state.parts[name] = holder[name];
}

const state = jsonTarget(
  'case.s1c33state',
  states,
  (file) => runBriefly(readState(file, 'interpreter').machine),
  damageState,
);

export const MACHINE_TARGETS = { board, stimulus, state };
