import assert from 'node:assert/strict';
import fc from 'fast-check';
import { PIN_NAMES } from '../../emulator/pins/pin-table';
import { REGISTERS } from '../../emulator/registers/table';
import { FACTORS } from '../../emulator/registers/vectors';
import { type Action, anyAction, perform, visibleState } from './random-chip';
import { NMI, Rig } from './rig';

const RUNS = Number(process.env.S1C33_PROPERTY_RUNS ?? 40);

/** Reads the registers whose reading has effects, sums them into memory, and now and then stands by. */
const firmware = (standby: string) => `
  xld.w %r0,0x1f00 / ld.w %sp,%r0 / ld.w %r0,0x10 / ld.w %psr,%r0
  again: ld.w %r3,5
  poll: ${[0x401e1, 0x401e6, 0x40240, 0x40162, 0x48184, 0x402d9].map((at) => `xld.ub %r1,[${at}] / add %r2,%r1`).join(' / ')}
  xld.w [0x1000],%r2 / sub %r3,1 / jrne.d poll / rl %r2,1
  ${standby} / jp again
  handler: pushn %r9 / ld.w %r0,-1 / xld.w [0x40280],%r0 / xld.w [0x40284],%r0 / popn %r9 / add %r10,1 / reti`;

const vectors = Object.fromEntries([NMI, ...FACTORS.map(({ vector }) => vector)].map((n) => [n, 'handler']));
const pairs = ['nop', 'halt', 'slp'].map((standby) => {
  let pair;
  return () => {
    pair ??= [0, 1].map(() => {
      const { machine } = new Rig(firmware(standby), { vectors });
      return { machine, start: machine.snapshot() };
    });
    for (const { machine, start } of pair) machine.restore(start);
    return pair.map(({ machine }) => machine);
  };
});

function holds(check: (machines, actions: Action[], choice: number) => void) {
  const actions = fc.array(anyAction, { minLength: 10, maxLength: 40, size: 'max' });
  fc.assert(
    fc.property(fc.nat(2), actions, fc.integer({ min: 1, max: 40 }), (kind, list, choice) =>
      check(pairs[kind](), list, choice),
    ),
    { seed: 33209, numRuns: RUNS, includeErrorInReport: true },
  );
}

describe('the whole chip, under random register writes and inputs', () => {
  it('gives the same state in one long run as in many short ones', () =>
    holds(([long, short], actions, slice) => {
      for (const action of actions) {
        perform(long, action);
        perform(short, action, slice);
      }
      assert.deepEqual(short.snapshot(), long.snapshot());
    }));

  it('goes on from a snapshot, in another machine, as if unbroken', () =>
    holds(([unbroken, restored], actions, cut) => {
      for (const action of actions.toReversed()) perform(restored, action);
      actions.forEach((action, index) => {
        if (index === cut % actions.length) {
          const { state, memory } = unbroken.snapshot();
          restored.restore({ state: JSON.parse(JSON.stringify(state)), memory });
        }
        perform(unbroken, action);
        if (index >= cut % actions.length) perform(restored, action);
      });
      assert.deepEqual(restored.snapshot(), unbroken.snapshot());
    }));

  it('is not changed by peeking at everything', () =>
    holds(([untouched, inspected], actions) => {
      for (const action of actions) {
        perform(untouched, action);
        perform(inspected, action, 700, () => {
          for (const { address } of REGISTERS) inspected.peekBytes(address, 2);
          inspected.peekBytes(0x60000, 64);
          for (const pin of PIN_NAMES) void inspected.chip.pins.pin(pin).level;
        });
      }
      assert.deepEqual(inspected.snapshot(), untouched.snapshot());
    }));

  it('shows firmware the same whether or not pins are watched and checks are on', () =>
    holds(([plain, watched], actions) => {
      const stale: string[] = [];
      const pins = PIN_NAMES.filter((name) => name !== 'BCLK').map((name) => watched.chip.pins.pin(name));
      const levels = pins.map(({ level }) => level);
      const ends = pins.map((pin, index) => pin.changed.on((level) => (levels[index] = level)));
      plain.chip.checks.configure({ all: false });
      for (const action of actions) {
        perform(plain, action);
        perform(watched, action);
        stale.push(...pins.filter(({ level }, index) => level !== levels[index]).map(({ name }) => name));
      }
      for (const end of ends) end();
      plain.chip.checks.configure({});
      assert.deepEqual(stale, [], 'pins changed without announcing an edge');
      assert.deepEqual(visibleState(watched), visibleState(plain));
    }));
});
