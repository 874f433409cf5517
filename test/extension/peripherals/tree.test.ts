import assert from 'node:assert/strict';
import { REGISTERS } from '../../../emulator/registers/table';
import { Changes } from '../../../extension/peripherals/changes';
import { BLOCKS, listNode, valuesIn } from '../../../extension/peripherals/nodes';
import { type Radix, registerAtText, rowOf, tooltipOf } from '../../../extension/peripherals/rows';

const zeros = Object.fromEntries(REGISTERS.map(({ name }) => [name, 0]));
const reading = {
  values: { ...zeros, PSC_T16_0_CTL: 0b1011, T16_0_CMPB: 1249 },
  summaries: { T16_0: 'stopped' },
  changes: { ...zeros, T16_0_CTL: 1 },
};
const nodes = BLOCKS.flatMap(valuesIn);
const node = (name: string) => nodes.find((candidate) => candidate.name === name);
const row = (name: string, radix: Radix = 'Automatic') => rowOf(node(name), reading, radix);

describe('The Peripherals tree', () => {
  it('holds every register, and no name twice', () => {
    assert.equal(nodes.filter(({ field }) => !field).length, REGISTERS.length);
    assert.equal(new Set(nodes.map(({ name }) => name)).size, nodes.length);
  });

  it('shows a register at its own width, with its address in the tooltip', () => {
    assert.equal(row('PSC_T16_0_CTL').label, 'PSC_T16_0_CTL = 0x0b');
    assert.equal(row('T16_0_CMPB').label, 'T16_0_CMPB = 0x04e1');
    assert.match(tooltipOf(node('T16_0_CMPB')), /16 bits at 0x00048182/);
  });

  it("gives a field's meaning, and the other choices in its tooltip", () => {
    assert.equal(row('P16TS0').label, 'P16TS0 = 3');
    assert.match(row('P16TS0').description, /^θ\/16 · /);
    assert.match(tooltipOf(node('P16TS0')), /bits 2:0, read\/write, 0 after reset[^]*7: θ\/4096/);
  });

  it('shows a wide number in hexadecimal and decimal, or in the chosen radix', () => {
    assert.equal(row('CR0B').label, 'CR0B = 0x04e1');
    assert.match(row('CR0B').description, /^1249 · /);
    assert.equal(row('CR0B', 'Decimal').label, 'CR0B = 1249');
    assert.equal(row('P16TS0', 'Binary').label, 'P16TS0 = 0b011');
  });

  it('shows no value for a write-only field', () => {
    assert.equal(row('PRESET0').label, 'PRESET0');
    assert.match(row('PRESET0').description, /^write-only/);
  });

  it('marks a changed field and the rows above it, but not its neighbours', () => {
    assert.deepEqual([row('PRUN0').changed, row('PTM0').changed], [true, false]);
    const unit = rowOf(node('T16_0_CTL').parent, reading, 'Automatic');
    assert.deepEqual(unit, { label: 'Timer 0', description: 'stopped', changed: true });
  });

  it('compares a stop with the stop before, and forgets old changes while running', () => {
    const changes = new Changes();
    assert.deepEqual(changes.note({ R: 1 }, false), { R: 0 });
    changes.resumed();
    const running = Array.from({ length: 6 }, () => changes.note({ R: 3 }, true).R);
    assert.deepEqual([running[0], running[5]], [2, 0]);
    for (let look = 0; look < 2; look++) assert.deepEqual(changes.note({ R: 3 }, false), { R: 2 });
    changes.resumed();
    assert.deepEqual(changes.note({ R: 3 }, false), { R: 0 });
  });

  it('finds a register by the address of either byte', () => {
    for (const text of ['0x48182', '0x00048183', ' 48182H'])
      assert.equal(registerAtText(text).name, 'T16_0_CMPB');
    assert.equal(registerAtText('ADC'), undefined);
  });

  it('leaves out a stored favourite that names nothing', () => {
    const { children } = listNode('Favourites', ['GONE', 'PRUN0']);
    assert.deepEqual(
      children.map(({ name }) => name),
      ['PRUN0'],
    );
  });
});
