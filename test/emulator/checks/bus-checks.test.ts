import assert from 'node:assert/strict';
import { BUS_CHECKS } from '../../../emulator/checks/bus-checks';
import { EXTERNAL_DATA, Rig, ROM, store } from '../rig';

const IDS = Object.values(BUS_CHECKS).map(({ id }) => id);
const DRAM = 0x400000;
const read = (address: number) => `xld.w %r2,${address} / ld.h %r1,[%r2]`;
const write = (address: number) => `xld.w %r2,${address} / ld.h [%r2],%r1`;
const control = (...values: number[]) => values.map((value) => store('BCU_CTL', value)).join(' / ');
const [RPC1, RPC2] = [0x100, 0x200];
const START_TIMER = `${store('PSC_T8_01_CTL', 0x0f)} / ${store('T8_0_CTL', 1)}`;
const stopOsc3 = [3, 1].map((value) => `${store('CLG_PROT', 0x96)} / ${store('CLG_PWR', value)}`).join(' / ');

function findings(source: string, fields: Record<string, number> = {}) {
  const rig = new Rig(source).setFields({ A7DRA: 1, ...fields });
  rig.runFor(1000);
  return rig.findings.filter(({ check }) => IDS.includes(check.id));
}

// prettier-ignore
const CASES: [id: string, mistake: string, wrong: string, right: string, fields?: Record<string, number>][] = [
  ['bus-control-forbidden-bit', 'bit 14', control(0x4000), control(0x8000)],
  ['bus-control-forbidden-bit', 'bit 4', control(0x10), control(0x08)],
  ['write-to-rom', 'a store', write(ROM), `${read(ROM)} / ${write(EXTERNAL_DATA)}`],
  ['no-device', 'a load, but not mac', read(0x300000), 'xld.w %r2,0x300000 / ld.w %r3,%r2 / ld.w %r1,4 / mac %r1'],
  ['no-device', 'an area kept inside the chip', write(EXTERNAL_DATA), write(DRAM), { A5IO: 1 }],
  ['no-chip-enable', 'area 4 with CEFUNC = 1', read(EXTERNAL_DATA), read(0x1000000), { CEFUNC: 1 }],
  ['debug-area-access', 'area 2, but not the semihosting ports', write(0x70000), write(0x60000)],
  ['debug-area-access', 'the break registers', read(0x78000), read(0x6000c)],
  ['burst-rom-8-bit', 'A10SZ', store('BCU_AREA10_9', 0xf7), store('BCU_AREA10_9', 0xb7)],
  ['boot-area-big-endian', 'A10EC', store('BCU_ACCESS', 8), store('BCU_ACCESS', 4)],
  ['dram-strobes-not-selected', 'an access', read(DRAM), `${store('P2_FUNC', 3)} / ${read(DRAM)}`, { CRAS: 1 }],
  ['dram-refresh-stopped', 'SLEEP', `${control(RPC2)} / slp`, `${control(RPC1, RPC1 | RPC2)} / slp`],
  ['dram-refresh-stopped', 'OSC3 off, but not HALT', stopOsc3, 'halt', { RPC2: 1 }],
  ['dram-refresh-stopped', 'HALT2', `${store('CLG_PROT', 0x96)} / ${store('CLG_OPT', 0x0c)} / halt`, 'halt', { RPC2: 1 }],
  ['dram-refresh-timer-idle', 'an access', `${read(DRAM)} / ${control(RPC2)} / ${read(DRAM)}`, `${control(RPC2)} / ${START_TIMER} / ${read(DRAM)}`],
  ['dram-access-in-self-refresh', 'a store', `${write(DRAM)} / ${control(RPC1, RPC1 | RPC2)} / ${write(DRAM)}`, `${control(RPC1, RPC1 | RPC2, RPC1)} / ${write(DRAM)}`],
  ['dram-refresh-method-changed', 'setting RPC1, but not clearing it', control(RPC2, RPC1 | RPC2), control(RPC1, RPC1 | RPC2, RPC2)],
];

describe('bus checks', () => {
  for (const [id, mistake, wrong, right, fields] of CASES) {
    it(`${id} trips on ${mistake}`, () => {
      assert.deepEqual(
        findings(wrong, fields).map(({ check }) => check.id),
        [id],
      );
    });
    it(`${id} spares the correct counterpart of ${mistake}`, () =>
      assert.deepEqual(findings(right, fields), []));
  }

  it('names the address and the cause', () => {
    assert.match(findings(read(0x1000000))[0].message, /read 0x0*1000000, .*CEFUNC = 0 .* area 11\./);
  });
});
