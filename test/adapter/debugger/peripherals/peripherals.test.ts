import assert from 'node:assert/strict';
import { BLOCK_TITLES } from '../../../../emulator/registers/table';
import { withAdapter } from '../../client';
import { firmware } from '../../programs';

const PROGRAM = firmware(`
  ld.w %r0,1
  xld.b [0x48186],%r0
  nop ; after write
  xld.ub %r0,[0x48186]
spin:
  jp spin ; after read`);

const write = (client, name, value, unlock = false) =>
  client.ask('s1c33/writePeripheral', { name, value: String(value), unlock });
const look = (client) => client.ask('s1c33/peripherals');

/** Makes writes that must all take, and returns the summaries. */
async function after(client, settings) {
  for (const [name, value] of Object.entries(settings))
    assert.deepEqual(await write(client, name, value), {});
  return (await look(client)).summaries;
}

function atEntry(title, test) {
  withAdapter(title, async (client) => {
    await client.stopAtEntry(PROGRAM);
    await test(client);
  });
}

describe('Summaries of peripherals', () => {
  atEntry('cover every block after reset', async (client) => {
    const summaries = await after(client, {});
    for (const block of Object.keys(BLOCK_TITLES)) assert.ok(summaries[block], block);
    assert.equal(summaries.CLG, 'CPU at 20.00 MHz from OSC3');
    assert.equal(summaries.T16, 'all stopped');
  });

  atEntry("give a 16-bit timer's frequency and duty", async (client) => {
    const timer = async (settings) => (await after(client, settings)).T16_0;
    assert.equal(
      await timer({ CR0B: 19999, CR0A: 14999, PTM0: 1, PRUN0: 1 }),
      'started, but its clock is off',
    );
    assert.equal(await timer({ P16TON0: 1 }), 'running, 1.000 kHz, 25% duty');
    assert.equal(await timer({ OUTINV0: 1 }), 'running, 1.000 kHz, 75% duty');
    assert.equal(await timer({ SELFM0: 1 }), 'running, 1.000 kHz, 37.5% duty');
    assert.equal((await after(client, { WRWD: 1, EWD: 1 })).WDT, 'on, NMI after 1 ms');
  });

  atEntry("give a serial channel's rate and frame", async (client) => {
    assert.equal((await after(client, { SIO0_CTL: 0xc3 })).SIO0, '8N1, no clock from 8-bit timer 2');
    // 20 MHz / 66 / 2 / 16
    const summaries = await after(client, { P8TPCK2: 1, P8TON2: 1, RLD2: 65, T8_2_CTL: 7 });
    assert.equal(summaries.SIO, 'channel 0: 9470 baud 8N1');
    assert.equal(summaries.T8_2, 'running, 303.0 kHz, output on');
    assert.equal((await after(client, { SIO0_CTL: 0xba })).SIO0, '9470 baud 7O2, transmit only');
  });

  atEntry('go back with a reverse step', async (client) => {
    await client.breakAt('after write');
    await client.go('continue');
    assert.notEqual((await look(client)).summaries.T16_0, 'stopped');
    await client.go('stepBack');
    assert.equal((await look(client)).summaries.T16_0, 'stopped');
  });
});

describe('Writing a peripheral', () => {
  for (const [name, value, key] of [
    ['CLKDT', 2, /0x96 is written to CLGP/],
    ['HLT2OP', 1, /0x96 is written to CLGP/],
    ['EWD', 1, /1 is written to WRWD/],
    ['TTBR1', 3, /0x59 is written to TBRP/],
    ['TTBR2', 1, /0x59 is written to TBRP/],
  ] as const) {
    atEntry(`names the key of ${name}, unlocks it and locks it again`, async (client) => {
      assert.match((await write(client, name, value)).reason, key);
      assert.notEqual(await client.valueOf(name), value);
      assert.deepEqual(await write(client, name, value, true), {});
      assert.equal(await client.valueOf(name), value);
      assert.equal((await write(client, name, 0)).remedy, 'Unlock and Write');
    });
  }

  atEntry('leaves a key that is already in place', async (client) => {
    await after(client, { CLGP: 0x96, CLKDT: 1 });
    assert.equal(await client.valueOf('CLGP'), 0x96);
  });

  atEntry('explains set-only mode, and writes with it off', async (client) => {
    await after(client, { ITC_IDMA_REQ0: 3 });
    assert.match((await write(client, 'ITC_IDMA_REQ0', 1)).reason, /reads 0x03.*set only while IDMAONLY = 1/);
    assert.deepEqual(await write(client, 'ITC_IDMA_REQ0', 1, true), {});
    const { values } = await look(client);
    assert.deepEqual([values.ITC_IDMA_REQ0, values.ITC_MODE], [1, 7]);
  });

  atEntry('names the enable bit of a DMA channel', async (client) => {
    const settings = { DUALM1: 1, BLKLEN1: 16, S1ADRL: 0x100, D1ADRL: 0x200, HS1_EN: 1, IDMAEN: 1 };
    const { HSDMA1 } = await after(client, settings);
    assert.equal(HSDMA1, '16 bytes left, 0x00000100 → 0x00000200, trigger: software');
    assert.match((await write(client, 'S1ADRL', 4)).reason, /Set HS1_EN to 0/);
    assert.match((await write(client, 'IDMA_BASE_LO', 4)).reason, /Set IDMAEN to 0/);
  });

  atEntry("explains read-only and reserved bits, and the chip's other rules", async (client) => {
    assert.equal((await write(client, 'T16_0_CNT', 1)).reason, 'T16_0_CNT is read-only.');
    assert.match((await write(client, 'ADC_CTL', 8)).reason, /ADF is read-only/);
    assert.match((await write(client, 'PSC_T16_0_CTL', 0x18)).reason, /Bits 0x10 are reserved/);
    assert.match((await write(client, 'SOSC3', 0, true)).reason, /ignored while the CPU runs on OSC3/);
  });

  atEntry('refuses bad names and values', async (client) => {
    await assert.rejects(write(client, 'NOPE', 1), /no I\/O register or field "NOPE"/);
    for (const value of [256, -1]) await assert.rejects(write(client, 'T16_0_CTL', value), /holds 0 to 255/);
    await assert.rejects(client.ask('s1c33/writePeripheral', { name: 'PRUN0' }), /"value" must be a string/);
  });
});

describe('Breaking on a peripheral', () => {
  atEntry(
    "stops at a write and a read, whatever becomes of the client's data breakpoints",
    async (client) => {
      await client.ask('s1c33/watchpoints', { add: { register: 'PRUN0', access: 'write' } });
      await client.ask('s1c33/watchpoints', { add: { register: 'T16_0_CTL', access: 'read' } });
      await client.ask('setDataBreakpoints', { breakpoints: [] });
      assert.match(JSON.stringify(await client.go('continue')), /wrote PRUN0: 0 → 1/);
      await client.assertAt('after write');
      await client.go('continue');
      await client.assertAt('after read');
    },
  );

  withAdapter('watches the register where the program has a symbol of the same name', async (client) => {
    await client.stopAtEntry(firmware('T16_0_CTL:\n  xld.ub %r0,[0x48186]\nspin:\n  jp spin'));
    const add = { register: 'T16_0_CTL', access: 'read' };
    assert.equal((await client.ask('s1c33/watchpoints', { add })).watchpoints[0].address, 0x48186);
    assert.match(JSON.stringify(await client.go('continue')), /read T16_0_CTL/);
  });
});
