import assert from 'node:assert/strict';
import { type FieldInfo, fieldMask, REGISTERS, type RegisterInfo } from '../../../emulator/registers/table';
import { INTERNAL_RAM, Rig } from '../rig';

/** Registers that are more than storage: protected, self-clearing, set-only, or showing pins. */
const NOT_PLAIN =
  /^(CTM_(CTL|INT)|WDT_CTL|CLG_(PWR|OPT)|PSC_SRC|SIO._STAT|ADC_CTL|ITC_(FLAG|IDMA|TTBR).*|P._DATA|IDMA_START|HSDMA._(EN|TF))$/;

const bitsOf = (register: RegisterInfo, wanted: (field: FieldInfo) => boolean) =>
  register.fields.filter(wanted).reduce((bits, field) => bits | fieldMask(field), 0);

describe('the I/O registers', () => {
  let rig: Rig;
  beforeEach(() => (rig = new Rig('', { at: INTERNAL_RAM })));
  const reset = (hot: boolean) => rig.machine.apply({ kind: 'reset', hot });
  const load = ({ address, size }: RegisterInfo) =>
    rig.execute(`${size === 1 ? 'ld.ub' : 'ld.uh'} %r1,[%r2]`, { r2: address }).get('r1');
  const store = ({ address, size }: RegisterInfo, r1: number) =>
    rig.execute(`${size === 1 ? 'ld.b' : 'ld.h'} [%r2],%r1`, { r1, r2: address });

  function expectResetValues(registers: readonly RegisterInfo[]) {
    for (const register of registers.filter(({ name }) => !/^P._DATA$/.test(name))) {
      const values = [rig.read(register.address, register.size as 1 | 2)!, load(register)];
      for (const field of register.fields) {
        if (field.reset === null || field.access === 'w') continue;
        for (const value of values)
          assert.equal((value & fieldMask(field)) >> field.lsb, field.reset, field.name);
      }
    }
  }

  it('start with the reset value of every field, for the CPU and the debugger', () => {
    assert.deepEqual([REGISTERS.length, REGISTERS.flatMap(({ fields }) => fields).length], [219, 739]);
    expectResetValues(REGISTERS);
  });

  it("start with the values in the Technical Manual's I/O map", () => {
    const halfwords = [0x48120, 0x48122, 0x48124, 0x48126, 0x48128, 0x4812a, 0x4812e, 0x48130, 0x48132];
    assert.deepEqual(
      halfwords.map((address) => rig.read(address, 2)),
      [0x3737, 0x37, 0x37, 0x7037, 0x37, 0x3737, 0, 0x800, 0],
    );
    assert.deepEqual(
      [0x40180, 0x40190, 0x402c8, 0x402df].map((address) => rig.read(address, 1)),
      [0x27, 4, 0xff, 3],
    );
    assert.deepEqual([rig.read(0x48134), rig.read(0x48200)], [0xc00000, 0xc003a0]);
  });

  it('hold each writable bit of the plain registers', () => {
    for (const register of REGISTERS.filter(({ name }) => !NOT_PLAIN.test(name))) {
      const writable = bitsOf(register, ({ access }) => access === 'rw');
      for (const pattern of [0x5555, 0xaaaa, 0]) {
        store(register, pattern & writable);
        assert.equal(load(register) & writable, pattern & writable, register.name);
      }
    }
  });

  it('read 0 in reserved and write-only bits, and keep read-only ones, when ones are written', () => {
    for (const register of REGISTERS.filter(({ name }) => name !== 'ITC_TTBR_PROT')) {
      reset(false);
      const readOnly = bitsOf(register, ({ access }) => access === 'r');
      const open = /undefined|not specified/.test(register.note ?? '') ? ~bitsOf(register, () => true) : 0;
      const checked = ~(bitsOf(register, ({ access }) => access === 'rw') | open);
      const before = load(register);
      store(register, 0xffff);
      assert.equal(load(register) & checked, before & readOnly, register.name);
    }
  });

  it('take bytes, halfwords and words alike', () => {
    rig.execute('ld.w [%r2],%r1 / ext 1 / ld.b [%r2],%r3 / ld.w %r4,[%r2]', {
      r1: 0x12345678,
      r2: 0x48180,
      r3: 0xab,
    });
    rig.expect({ r4: 0x1234ab78 });
    rig.execute('ld.w [%r2],%r1 / ld.w %r4,[%r2]', { r1: -1, r2: 0x40260 }).expect({ r4: 0x77777777 });
    rig.execute('bclr [%r2],4 / ld.uh %r4,[%r2]').expect({ r4: 0x7767 });
  });

  it('read 0 at an unassigned address', () => {
    rig.execute('ld.w [%r2],%r1 / ld.w %r1,[%r2]', { r1: -1, r2: 0x44000 }).expect({ r1: 0 });
  });

  it('keep TTBR on a 1 KB boundary within 28 bits', () => {
    rig.write(0x4812d, 0x59, 1).execute('ld.w [%r2],%r1 / ld.w %r1,[%r2]', { r1: -1, r2: 0x48134 });
    rig.expect({ r1: 0x0ffffc00 });
  });

  it('keep the bus and port set-up through a hot reset, and nothing through a cold one', () => {
    const plain = REGISTERS.filter(({ name }) => !NOT_PLAIN.test(name) && name !== 'BCU_ACCESS');
    const kept = ({ address }: RegisterInfo) =>
      (address >= 0x48120 && address <= 0x4813f) || (address >= 0x402c0 && address <= 0x402df);
    // Chip enables stay as they are, so that the reset vector can still be read.
    for (const register of plain) store(register, 0x1111);
    const before = plain.filter(kept).map(load);
    reset(true);
    assert.deepEqual(plain.filter(kept).map(load), before);
    expectResetValues(plain.filter((register) => !kept(register)));
    reset(false);
    expectResetValues(plain);
  });
});
