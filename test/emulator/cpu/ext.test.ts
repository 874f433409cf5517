import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  anyPsr,
  anyWord,
  DATA,
  describeOnBothEngines,
  EXTERNAL_DATA,
  forAll,
  Rig,
  ROM,
  STACK,
  Z,
} from '../rig';
import { ALU, signed, wrap } from './model';

const field = fc.oneof(fc.constantFrom(0, 0x1000, 0x1fff), fc.nat(0x1fff));

describeOnBothEngines('the ext prefix', () => {
  let rig: Rig;
  beforeEach(() => (rig = new Rig()));

  it('runs the worked examples from their raw words', () => {
    rig.execute('.half 0xc246,0xd159,0x6f81').expect({ r1: 0x12345678 });
    rig.execute('.half 0xdffe,0x6dc1').expect({ r1: -100 });
    rig.execute('.half 0xdfff,0x63f1', { r1: 1 }).expect({ r1: 0x80000 });
    rig.execute('.half 0xc064,0x2621', { r2: 1000 }).expect({ r1: 900 });
    rig.execute('.half 0xc024,0xc134,0x3021', { r2: 0 }).expect({ r1: 0xc00000 });
    rig
      .write(DATA + 0x104, 42)
      .execute('.half 0xc004,0x5041', { sp: DATA })
      .expect({ r1: 42 });
    rig
      .load('.half 0xc000,0x1e80')
      .step(2)
      .expect({ pc: ROM + 2 + 0x100 });
    rig
      .load('.half 0xdff8,0xdff9,0x1c44')
      .step(3)
      .expect({ pc: ROM + 4 - 0xd78 });
  });

  for (const name of ['add', 'sub', 'cmp', 'and', 'or', 'xor']) {
    it(`makes ${name} %rd,%rs work on %rs and an unsigned constant, even 0`, () => {
      forAll({ r1: anyWord, r2: anyWord, psr: anyPsr, h: field, e: field }, ({ h, e, ...before }) => {
        for (const [prefix, constant] of [
          [`ext ${e}`, e],
          [`ext ${h} / ext ${e}`, h * 0x2000 + e],
        ] as const) {
          const { result, psr } = ALU[name](before.r2, constant, before.psr);
          rig.execute(`${prefix} / ${name} %r1,%r2`, before);
          rig.expect({ r1: name === 'cmp' ? before.r1 : result, r2: before.r2, psr });
        }
      });
    });
  }

  const accesses = [
    ['ld.b', 1, -0x7c],
    ['ld.ub', 1, 0x84],
    ['ld.h', 2, -0x7c7c],
    ['ld.uh', 2, 0x8384],
    ['ld.w', 4, 0x81828384],
  ] as const;
  for (const [name, size, loaded] of accesses) {
    function checkAccess(prefix: string, operand: string, registers: object) {
      rig
        .write(EXTERNAL_DATA, 0x81828384)
        .execute(`${prefix} / ${name} %r1,${operand}`, { ...registers, r1: 0 });
      rig.expect({ ...registers, r1: loaded });
      if (name.includes('u')) return;
      rig.write(EXTERNAL_DATA, 0).execute(`${prefix} / ${name} ${operand},%r1`);
      assert.equal(rig.read(EXTERNAL_DATA), 0x81828384 % 256 ** size);
    }

    it(`gives ${name} [%rb] an unsigned byte offset`, () => {
      forAll({ h: field, e: field }, ({ h, e }) => {
        checkAccess(`ext ${e}`, '[%r2]', { r2: EXTERNAL_DATA - e });
        checkAccess(`ext ${h} / ext ${e}`, '[%r2]', { r2: EXTERNAL_DATA - h * 0x2000 - e });
      });
    });

    it(`makes ${name} [%sp+imm6] count bytes, rounded down to the access size`, () => {
      forAll({ h: field, e: field, words: fc.nat(15), stray: fc.nat(size - 1) }, ({ h, e, words, stray }) => {
        const operand = `[%sp+${4 * words + stray}]`;
        const sp = EXTERNAL_DATA - 64 * e - 4 * words;
        checkAccess(`ext ${e}`, operand, { sp });
        checkAccess(`ext ${h} / ext ${e}`, operand, { sp: (sp - h * 2 ** 19) & 0x0ffffffc });
      });
    });
  }

  it('extends the address of a bit operation, not its bit number', () => {
    rig.write(DATA + 0x1f, 0x03, 1).set({ r2: DATA });
    rig.execute('ext 0x1f / bset [%r2],7 / ext 0x1f / bclr [%r2],0 / ext 0 / ext 0x1f / bnot [%r2],4');
    assert.equal(rig.read(DATA + 0x1f, 1), 0x92);
    rig.execute('ext 0x1f / btst [%r2],7', { psr: Z }).expect({ psr: 0, r2: DATA });
  });

  for (const branch of ['jp', 'jp.d', 'call', 'call.d', 'jreq', 'jreq.d']) {
    it(`widens the offset of ${branch}, counted from the branch word`, () => {
      const words = branch.endsWith('.d') ? 2 : 1;
      forAll({ h: field, e: field, i: fc.nat(255) }, ({ h, e, i }) => {
        const low = e * 512 + i * 2;
        const jump = (prefix: string[], offset: number) => {
          rig.load([...prefix, `here: ${branch} ${i}`, 'nop'].join(' / '), { psr: Z, sp: STACK });
          rig.step(prefix.length + words).expect({ pc: (rig.address('here') + offset) & 0x0ffffffe });
        };
        jump([], wrap(signed(i * 2, 9)));
        jump([`ext ${e}`], wrap(signed(low, 22)));
        jump([`ext ${h}`, `ext ${e}`], (h >> 3) * 2 ** 22 + low);
      });
    });
  }

  it('uses the first and the last of three or more', () => {
    rig.execute('ext 0x246 / ext 0x1fff / ext 0x1159 / ld.w %r1,0x38').expect({ r1: 0x12345678 });
    rig.execute('ext 0x246 / ext 1 / ext 2 / ext 3 / ext 0x1159 / ld.w %r2,0x38').expect({ r2: 0x12345678 });
  });

  const plainForms = [
    ...['ld.b', 'ld.ub', 'ld.h', 'ld.uh', 'ld.w'].flatMap((name) => [
      `${name} %r1,[%r3]+`,
      `${name} %r1,%r2`,
    ]),
    ...['ld.b', 'ld.h', 'ld.w'].map((name) => `${name} [%r3]+,%r1`),
    ...['srl', 'sll', 'sra', 'sla', 'rr', 'rl'].flatMap((name) => [`${name} %r1,3`, `${name} %r1,%r2`]),
    ...['adc', 'sbc', 'not', 'scan0', 'scan1', 'swap', 'mirror', 'mlt.h', 'mltu.w'].map(
      (name) => `${name} %r1,%r2`,
    ),
    ...[
      'add %sp,1',
      'sub %sp,1',
      'ld.w %alr,%r1',
      'ld.w %r1,%sp',
      'pushn %r1',
      'popn %r1',
      'div0s %r2',
      'nop',
    ],
  ];
  it('is discarded by the instructions that cannot be extended', () => {
    const start = rig
      .set({ r1: 0x87654321, r2: 0x1234, r3: DATA })
      .write(DATA, 0x11223344)
      .machine.snapshot();
    for (const form of plainForms) {
      const [plain, prefixed] = ['nop', 'ext 4'].map((first) => {
        rig.machine.restore(start);
        rig.execute(`${first} / ${form} / ld.w %r5,1`);
        return [form, rig.registers(), rig.read(DATA), rig.read(DATA + 4)];
      });
      assert.deepEqual(prefixed, plain);
    }
  });

  it('is used up by an untaken branch and never reaches a delay slot', () => {
    rig.execute('ext 1 / jreq 0 / ld.w %r1,1', { psr: 0 }).expect({ r1: 1 });
    rig.execute('ext 1 / jreq.d 0 / ld.w %r1,2').expect({ r1: 2 });
    rig.execute('ext 0 / jp.d 2 / ld.w %r1,3').expect({ r1: 3 });
    rig.execute('xld.w %r2,next / ext 1 / jp %r2 / nop / next: ld.w %r1,4').expect({ r1: 4 });
  });

  it('counts only the words that ran when a jump lands inside a sequence', () => {
    rig.execute('jp inside / ext 0x246 / inside: ext 1 / ld.w %r1,2').expect({ r1: 66 });
    rig.execute('jp inside / ext 0x246 / ext 1 / inside: ld.w %r1,2').expect({ r1: 2 });
  });

  it('shows the pending words between steps', () => {
    assert.deepEqual(
      rig.load('ext 0x246 / ext 0x1159 / ld.w %r1,0x38').step().machine.cpu.extWords,
      [0xc246],
    );
    assert.deepEqual(rig.step().machine.cpu.extWords, [0xc246, 0xd159]);
    assert.deepEqual(rig.step().machine.cpu.extWords, []);
  });
});
