import assert from 'node:assert/strict';
import { REGISTERS } from '../../emulator/registers/table';
import { peripheralRows, type Row } from '../../extension/peripherals/rows';

const flatten = (rows: readonly Row[]): Row[] => rows.flatMap((row) => [row, ...flatten(row.children)]);
const zeros = Object.fromEntries(REGISTERS.map(({ name }) => [name, 0]));
const rows = flatten(peripheralRows({ ...zeros, PSC_T16_0_CTL: 0b1011, T16_0_CMPB: 1249 }));
const row = (id: string) => rows.find((candidate) => candidate.id === id);

describe('The Peripherals tree', () => {
  it('holds every register, under a block with a title, and no id twice', () => {
    assert.equal(rows.filter(({ kind }) => kind === 'register').length, REGISTERS.length);
    assert.deepEqual(
      rows.filter(({ description }) => !description),
      [],
    );
    assert.equal(new Set(rows.map(({ id }) => id)).size, rows.length);
  });

  it('shows a register at its own width, with its address in the tooltip', () => {
    assert.equal(row('PSC_T16_0_CTL').label, 'PSC_T16_0_CTL = 0x0b');
    assert.equal(row('T16_0_CMPB').label, 'T16_0_CMPB = 0x04e1');
    assert.match(row('T16_0_CMPB').tooltip, /16 bits at 0x00048182/);
  });

  it("gives a field's meaning, and the other choices in its tooltip", () => {
    const { label, description, tooltip } = row('PSC_T16_0_CTL.P16TS0');
    assert.equal(label, 'P16TS0 = 3');
    assert.match(description, /^θ\/16 · /);
    assert.match(tooltip, /bits 2:0, read\/write, 0 after reset[^]*7: θ\/4096/);
  });

  it('shows a wide number in hexadecimal and decimal', () => {
    assert.equal(row('T16_0_CMPB.CR0B').label, 'CR0B = 0x04e1');
    assert.match(row('T16_0_CMPB.CR0B').description, /^1249 · /);
  });

  it('shows no value for a write-only field', () => {
    assert.equal(row('T16_0_CTL.PRESET0').label, 'PRESET0');
    assert.match(row('T16_0_CTL.PRESET0').description, /^write-only/);
  });
});
