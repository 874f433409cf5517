import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { REGISTERS } from '../../emulator/registers/table';
import { s1c33, scratchFiles } from './command';

const all = (xml, tag) =>
  [...xml.matchAll(new RegExp(`<${tag}>([^]*?)</${tag}>`, 'g'))].map((match) => match[1]);
const first = (xml, tag) => all(xml, tag)[0];

describe('s1c33 svd', () => {
  const file = scratchFiles();
  let svd;
  before(() => (svd = s1c33('svd').stdout));
  const named = (tag, name) => all(svd, tag).find((xml) => first(xml, 'name') === name);

  it('closes every element, and names everything with a C identifier', () => {
    const open = [];
    for (const [, closing, tag] of svd.matchAll(/<(\/?)(\w+)/g)) {
      if (closing) assert.equal(open.pop(), tag);
      else open.push(tag);
    }
    assert.deepEqual(open, []);
    for (const name of all(svd, 'name')) assert.match(name, /^[A-Za-z_]\w*$/);
    for (const names of all(svd, 'enumeratedValues').map((xml) => all(xml, 'name')))
      assert.equal(new Set(names).size, names.length);
  });

  it('puts every register at its address', () => {
    const found = all(svd, 'peripheral').flatMap((block) =>
      all(block, 'register').map((xml) => [
        first(xml, 'name'),
        Number(first(block, 'baseAddress')) + Number(first(xml, 'addressOffset')),
      ]),
    );
    assert.deepEqual(
      found.sort((a, b) => a[1] - b[1]),
      REGISTERS.map(({ name, address }) => [name, address]),
    );
  });

  it("gives the manual's reset values, bits and meanings, in the schema's order", () => {
    assert.equal(first(named('register', 'CLG_PWR'), 'resetValue'), '0x27');
    assert.equal(first(named('register', 'T16_0_CMPA'), 'resetMask'), '0x0000');
    assert.match(
      named('field', 'CLKDT'),
      /<bitOffset>6<[^]*<bitWidth>2<[^]*read-write[^]*>1\/8<[^]*<value>3</,
    );
    assert.equal(first(named('field', 'F16TU0'), 'modifiedWriteValues'), 'oneToClear');
  });

  it("lists the manual's 39 interrupt factors under their peripherals, in the schema's order", () => {
    const vectors = (xml) => all(xml, 'interrupt').map((one) => Number(first(one, 'value')));
    assert.equal(vectors(svd).length, 39);
    assert.equal(new Set(vectors(svd)).size, 39);
    assert.deepEqual(vectors(named('peripheral', 'T8')), [52, 53, 54, 55]);
    assert.deepEqual(vectors(named('peripheral', 'SIO')), [56, 57, 58, 60, 61, 62]);
    assert.match(named('peripheral', 'ADC'), /<\/addressBlock>\s*<interrupt>[^]*<\/interrupt>\s*<registers>/);
  });

  it('writes a file, or says why it cannot', () => {
    assert.equal(s1c33('svd', '-o', file('chip.svd')).status, 0);
    assert.equal(readFileSync(file('chip.svd'), 'utf8'), svd);
    const { status, stderr } = s1c33('svd', '-o', file('missing/chip.svd'));
    assert.equal(status, 2);
    assert.match(stderr, /chip\.svd.*no such file or folder/);
  });
});
