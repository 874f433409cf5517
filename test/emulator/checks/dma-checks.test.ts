import assert from 'node:assert/strict';
import { BUILT_IN_BOARDS } from '../../../emulator/boards/built-in';
import { BLOCK, fire, hsdma, idma, raise, route, start, TABLE } from '../peripherals/dma/dma-rig';
import { EXTERNAL_DATA, Rig, type RigOptions, store } from '../rig';

/** Does something rightly, or with the mistake if `wrong` is 1. */
type Scenario = (rig: Rig, wrong: number) => unknown;

const [BASE_LOW, BASE_HIGH] = [store('IDMA_BASE_LO', TABLE), store('IDMA_BASE_HI', 0)];
const ENABLE_IDMA = store('IDMA_EN', 1);
const X2 = { board: { ...BUILT_IN_BOARDS.get('generic')!, busRatio: 2 as const } };

const SCENARIOS: [id: string, when: string, Scenario, RigOptions?][] = [
  ['dma-in-halt', 'HSDMA starts', (rig, wrong) => fire(hsdma(rig.load(wrong ? 'halt' : 'nop').step(), 0))],
  ['dma-in-halt', 'IDMA starts', (rig, wrong) => start(idma(rig.load(wrong ? 'halt' : 'nop').step(), 0), 0)],
  ['dma-zero-count', 'HSDMA has no count', (rig, wrong) => fire(hsdma(rig, 0, { count: 1 - wrong }))],
  [
    'dma-zero-count',
    'IDMA has no blocks',
    (rig, wrong) => start(idma(rig, 0, { mode: BLOCK, count: wrong ? 4 : 0x100 }), 0),
  ],
  [
    'dma-prohibited-mode',
    'the mode is 3',
    (rig, wrong) => fire(hsdma(rig, 0, { mode: 2 + wrong, count: 0x101 })),
  ],
  [
    'hsdma-written-while-enabled',
    'the count is written',
    (rig, enable) => hsdma(rig, 0, { enable }).execute(store('HSDMA0_CNT', 1)),
  ],
  [
    'hsdma-read-while-enabled',
    'an address is read',
    (rig, enable) => hsdma(rig, 0, { enable }).execute('xld.w %r0,[0x48224]'),
  ],
  [
    'hsdma-stale-trigger',
    'a trigger came before the set-up',
    (rig, wrong) =>
      hsdma(fire(rig), 0, { enable: 0 }).execute(
        `${store('HSDMA0_TF', 1 - wrong)} / ${store('HSDMA0_EN', 1)}`,
      ),
  ],
  [
    'hsdma-stale-trigger',
    'the trigger is not part of a stream',
    (rig, wrong) => {
      hsdma(rig, 0, { trigger: 12, enable: 1 - wrong });
      raise(rig, 'ADE').runFor(50);
      hsdma(raise(rig, 'ADE'), 0, { trigger: 12, enable: 0 }).execute(store('HSDMA0_EN', 1));
    },
  ],
  [
    'hsdma-software-trigger-ignored',
    'a pin is selected',
    (rig, trigger) => hsdma(rig, 0, { trigger }).execute(store('HSDMA_SWTRIG', 1)),
  ],
  [
    'hsdma-undefined-trigger',
    'the code is 13',
    (rig, wrong) => hsdma(rig, 0, { trigger: 12 + wrong, enable: 0 }).execute(store('HSDMA0_EN', 1)),
  ],
  [
    'hsdma-single-address-copy',
    'the memory is internal',
    (rig, wrong) => fire(hsdma(rig, 0, { dual: 0, to: 0, from: wrong ? 0x1000 : EXTERNAL_DATA })),
  ],
  [
    'hsdma-single-address-copy',
    'there is a destination and no #DMAACK',
    (rig, wrong) => fire(hsdma(rig.setFields({ CFP32: 1 - wrong }), 0, { dual: 0, from: EXTERNAL_DATA })),
  ],
  [
    'hsdma-end-pin-is-input',
    'IOC16 is 0',
    (rig, wrong) => fire(hsdma(rig.setFields({ CFP16: 1, IOC16: 1 - wrong }), 1), 1),
  ],
  ['idma-base-in-use', 'it is written', (rig, IDMAEN) => rig.setFields({ IDMAEN }).execute(BASE_LOW)],
  [
    'idma-base-in-use',
    'a transfer reads it',
    (rig, wrong) => start(idma(rig, 0, { from: wrong ? 0x48200 : 0x48204 }), 0),
  ],
  [
    'idma-base-write-order',
    'the high half is first',
    (rig, wrong) => rig.execute(wrong ? `${BASE_HIGH} / ${BASE_LOW}` : `${BASE_LOW} / ${BASE_HIGH}`),
  ],
  [
    'idma-base-write-order',
    'a byte is written',
    (rig, wrong) => rig.execute(`xld.${wrong ? 'b' : 'w'} [0x48200],%r0`),
  ],
  [
    'idma-base-misaligned',
    'IDMA is enabled',
    (rig, wrong) => rig.write(0x48200, TABLE + 2 * wrong).execute(ENABLE_IDMA),
  ],
  [
    'idma-descriptor-not-in-ram',
    'the base is in ROM',
    (rig, wrong) => start(idma(rig, 0, {}, wrong ? 0xc01000 : EXTERNAL_DATA), 0),
  ],
  ['idma-descriptor-blank', 'another channel was set up', (rig, wrong) => start(idma(rig, 0), wrong)],
  [
    'idma-descriptor-in-edo-dram',
    'REDO is set',
    (rig, REDO) => start(idma(rig.setFields({ A8DRA: 1, REDO }), 0, {}, 0x600000), 0),
    X2,
  ],
  [
    'idma-start-while-busy',
    'a start is waiting',
    (rig, wrong) =>
      start(idma(rig, 0, { count: 2 }).setFields({ IDMAEN: 1 - wrong }), 0).execute(
        store('IDMA_START', 0x80),
      ),
  ],
  [
    'idma-trigger-lost',
    'a timer outruns the transfer',
    (rig, wrong) =>
      route(idma(rig, 7, { mode: BLOCK, count: 0x910 }), '16TU0').setFields({
        P16TON0: 1,
        CR0B: wrong ? 40 : 99,
        PRUN0: 1,
      }),
  ],
  [
    'idma-trigger-lost',
    'software starts the same channel',
    (rig, wrong) => start(raise(route(idma(idma(rig, 0), 1, { count: 9 }), 'P0'), 'P0'), wrong),
  ],
  [
    'idma-request-with-flag-set',
    'a handler re-arms too early',
    (rig, wrong) => {
      idma(rig, 1).setFields({ DEP0: 1 });
      raise(rig, wrong ? 'P0' : 'P1').execute('xld.w %r0,1 / xld.b [0x40290],%r0');
    },
  ],
  [
    'idma-software-interrupt',
    'EIDMA is set',
    (rig, EIDMA) => start(idma(rig.setFields({ EIDMA }), 0, { interrupt: 1 }), 0),
  ],
  [
    'idma-chain-interrupt',
    'a link lacks DINTEN',
    (rig, wrong) =>
      raise(route(idma(idma(rig, 9, { interrupt: 1 - wrong }), 1, { interrupt: 1, link: 9 }), 'P0'), 'P0'),
  ],
  [
    'idma-standby-not-ended',
    'the CPU sleeps',
    (rig, wrong) => {
      route(idma(rig, 1, { interrupt: 1 - wrong }), 'P0').setFields({ EP0: 1 });
      raise(rig.load('slp').step(), 'P0');
    },
  ],
];

describe('DMA checks', () => {
  for (const [id, when, scenario, options] of SCENARIOS) {
    it(`${id} trips only when ${when}`, () => {
      const rig = new Rig('', options);
      const initial = rig.machine.snapshot();
      const tripped = (wrong: number) => {
        rig.machine.restore(initial);
        scenario(rig, wrong);
        rig.runFor(400);
        return [...new Set(rig.tripped().filter((other) => /^(hs|i)?dma-/.test(other)))];
      };
      assert.deepEqual([tripped(0), tripped(1)], [[], [id]]);
    });
  }
});
