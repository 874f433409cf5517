import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { assemble } from '../../../toolchain/assembler/assemble';
import { loadProgram } from '../../../toolchain/load-program';
import { pathOf, symbolOf } from './sources';

const FIRMWARE = path.resolve('test/fixtures/firmware');

/** ` / ` separates lines. */
function build(sources, options = {}) {
  const texts = new Map(
    [sources].flat().map((text, at) => [pathOf(`${at}.s`), text.replaceAll(' / ', '\n')]),
  );
  return assemble([...texts.keys()], {
    readText: (file) => texts.get(file) ?? assert.fail(file),
    ...options,
  });
}

function link(sources, options = {}) {
  const { program, diagnostics } = build(sources, options);
  assert.ok(program, JSON.stringify(diagnostics));
  return program;
}

const hexOf = (source, options) => Buffer.from(link(source, options).segments[0].bytes).toString('hex');
const messages = (source, options) =>
  build(source, options)
    .diagnostics.map((it) => `${it.severity}: ${it.message}`)
    .join('\n');
const addresses = (program, names) => names.split(' ').map((name) => symbolOf(program, name).address);

/** Each source must give the bytes of the plain instructions beside it. */
function expands(options, cases) {
  for (const [source, plain] of cases) {
    it(`expands ${source}`, () => assert.equal(hexOf(source, options), hexOf(plain, { dialect: 'cc33' })));
  }
}

function refuses(options, cases) {
  for (const [source, expected] of cases) {
    it(`refuses ${source}`, () => {
      assert.equal(build(source, options).program, undefined);
      assert.match(messages(source, options), expected);
    });
  }
}

describe('GNU33', () => {
  const gnu33 = { dialect: 'gnu33' };
  const VAR = ' / .bss / .space 0x2004 / var: .space 8';

  it("gives the bytes of Epson's assembler for every extended form", () => {
    const { program, diagnostics } = assemble([path.join(FIRMWARE, 'assembly/gnu-forms.s')]);
    assert.deepEqual(diagnostics, []);
    assert.deepEqual(
      Buffer.from(program!.segments[0].bytes),
      readFileSync(path.join(FIRMWARE, 'assembly/gnu-forms.bin')),
    );
  });

  it('gives the bytes that start-up code and the division helpers have in a linked program', () => {
    const linked = loadProgram(path.join(FIRMWARE, 'c/hello-O2-stabs.elf')).program;
    const names = ['main', '__data_start', '__data_end', '__data_load', '__bss_start', '__bss_end'];
    const rest = names
      .map((name) => `.global ${name}\n.set ${name},${symbolOf(linked, name).address}`)
      .join('\n');
    const readText = (file) => (file === pathOf('rest.s') ? rest : readFileSync(file, 'utf8'));
    const rom = linked.segments.find(({ address }) => address === 0xc00000)!.bytes;
    for (const [name, text, size] of [
      ['crt0.s', 0xc00000, symbolOf(linked, '_unexpected').address + 6 - 0xc00000],
      ['divide.s', symbolOf(linked, '__divsi3').address, 2 * (2 * 38 + 2 * 36)],
    ]) {
      const { program } = assemble([path.join(FIRMWARE, 'c', name), pathOf('rest.s')], {
        readText,
        sections: { '.text': text },
      });
      const bytes = Buffer.concat(program!.segments.map((segment) => segment.bytes));
      assert.deepEqual(bytes, Buffer.from(rom.subarray(text - 0xc00000, text - 0xc00000 + size)));
    }
  });

  expands(gnu33, [
    ['xsub %sp,8', 'sub %sp,8'],
    ['xld.w %r1,[%r15]', 'ld.w %r1,[%r15]'],
    ['N=5 / xld.w %r1,N', 'ld.w %r1,5'],
    ['xld.w %r1,N / N=5', 'ext 0 / ext 0 / ld.w %r1,5'],
    ['a: nop / xld.w %r1,.-a', 'nop / ld.w %r1,2'],
    [`xld.w %r4,[var+4]${VAR}`, 'ext 1 / ext 8 / ld.w %r4,[%r15]'],
    [`__dp=0x2000 / xld.b [var],%r4${VAR}`, 'ext 0 / ext 4 / ld.b [%r15],%r4'],
    [`xbset [var],3${VAR}`, 'ext 1 / ext 4 / bset [%r15],3'],
    [`ext doff_hi(var) / ext doff_lo(var+1)${VAR}`, 'ext 1 / ext 5'],
    [`__gdp=0x2000 / ext goff_lo(var)${VAR}`, 'ext 4'],
    ...['s', 't', 'z'].map((area) => [
      `__${area}dp=2 / ext ${area}off_hi(var) / ext ${area}off_lo(var)${VAR}`,
      'ext 1 / ext 2',
    ]),
    ['xjp -6', 'jp -3'],
    ['sjp 0x200', 'ext 1 / jp 0'],
    ['xcall 0x400000', 'ext 8 / ext 0 / call 0'],
    ['jp .', 'jp 0'],
    ['N=2 / jreq N', 'jreq 2'],
    ['add %r1,65', 'add %r1,1'],
  ]);
  expands({ ...gnu33, medda32: true }, [
    [`xld.h %r4,[var]${VAR}`, 'ext 0 / ext 0x80 / ld.w %r4,4 / ld.h %r4,[%r4]'],
    [`xld.w [var],%r0${VAR}`, 'pushn %r1 / ext 0 / ext 0x80 / ld.w %r1,4 / ld.w [%r1],%r0 / popn %r1'],
    [`xbclr [var],1${VAR}`, 'pushn %r0 / ext 0 / ext 0x80 / ld.w %r0,4 / bclr [%r0],1 / popn %r0'],
  ]);
  refuses(gnu33, [
    ['xld.w %r1,[0x100]', /no number as an address/],
    [`xld.w %r1,[var-4]${VAR}`, /symbol-n/],
    [`__dp=0x3000 / xld.w %r1,[var]${VAR}`, /outside the data area of __dp/],
    ['xld.w %r1,[%r2+0x4000000]', /An offset must be/],
    ['xbset [%sp+4],1', /Wrong operands/],
    ['xsll %r1,%r2', /Wrong operands/],
    ['sll %r1,9', /0 to 8/],
    ['sjp 0x200000', /reaches 2 MB. Use xjp/],
    ['jp 1f', /no label '1:' after/],
    ['jp 1b / 1:', /no label '1:' before/],
    ['.long 0 / .org 2', /Cannot move back/],
    ['.bss / .long 1', /only zeros/],
    ['.balign 3', /power of two/],
    ['.byte 09', /not a number/],
    ['.equiv a,1 / .equiv a,2', /already defined/],
    ['.error "too small"', /error: too small/],
    ['.fill 0x4000000,8', /64 MB/],
    ['; nothing', /no code or data/],
  ]);

  for (const [source, expected] of [
    ['.byte 1+2<<3, 1|2+1, 7%4, 1<2, 1==2, 2&&3, !5, -1>>28', '110403ff0001000f'],
    ['.byte n / n=1 / .byte n / .set n,n+1 / .byte n', '010102'],
    ['a: .byte .-a, .-a, .-a', '000102'],
    ['.long ., .', '0000c0000400c000'],
    ['.byte 1 / .long 2', '0102000000'],
    ['a: .ascii "ab" / .space 4-(.-a),7 / .if .-a==4 / .byte 9 / .endif', '6162070709'],
    ['.byte 1 / .balign 4,0xff / .byte 2 / .p2align 3,,2 / .byte 3', '01ffffff0203'],
    ['.fill 2,2,0x1234 / .zero 1 / .string "a","b"', '341234120061006200'],
    ['.byte 1 / .=.+2 / .org 4,5', '01000005'],
    ['.quad 0x123456789,-2', '8967452301000000feffffffffffffff'],
    ['.float 1.5 / .double -2e0', '0000c03f00000000000000c0'],
    ['.uleb128 624485 / .sleb128 -123456', 'e58e26c0bb78'],
    [
      '.byte 1 / .pushsection .data / .byte 2 / .popsection / .byte 3 / .data / .previous / .byte 4',
      '010304',
    ],
    ['.weak w / .long w', '00000000'],
  ]) {
    it(`reads ${source}`, () => assert.equal(hexOf(source, gnu33), expected));
  }
});

describe('LLVM', () => {
  const llvm = { dialect: 'llvm' };
  expands(llvm, [
    ['a: call a / jp a', 'call 0 / jp -1'],
    ['jp a / .space 510 / a:', 'ext 1 / jp 0 / .space 510'],
    ['jrne a / .space 510 / a:', 'ext 1 / jrne 0 / .space 510'],
    ['call.d a / .space 510 / a:', 'ext 0 / ext 1 / call.d 0 / .space 510'],
    ['jp a / .section .text.a / a:', 'ext 0 / jp 1'],
    ['a: ld.w %r1,a+2', 'ext 0x18 / ext 0 / ld.w %r1,2'],
    ['a: ld.w %r1,a+63@l', 'ld.w %r1,-1'],
    ['a: jp a / .org 6 / jp a', 'jp 0 / .space 4 / jp -3'],
  ]);
  refuses(llvm, [
    ['jreq.d a / .space 510 / a:', /plain branch reaches/],
    ['jp a / .space 0x200000 / a:', /reaches 2 MB/],
    ['ld.w %r1,0x3f', /-32 to 31/],
    ['jp 0xff', /-128 to 127/],
    ['sll %r1,0', /1 to 8/],
    ['a: ext a@rm', /Unknown mask/],
  ]);
});

describe("CC33's global pointer", () => {
  expands({ dialect: 'cc33', globalPointer: 0x1000 }, [
    ['xld.w %r1,[0x1000]', 'ld.w %r1,[%r8]'],
    ['xld.b [0x3004],%r1', 'ext 1 / ext 4 / ld.b [%r8],%r1'],
    ['xbset [0x1004],2', 'ext 4 / bset [%r8],2'],
    ['xld.w [0x1004],%sp', 'ld.w %r9,%sp / ext 4 / ld.w [%r8],%r9'],
    ['xld.w %r1,[4]', 'ld.w %r9,4 / ld.w %r1,[%r9]'],
    ['.set v,0x1044 / xld.w %r1,[v-4]', 'ext 0x41 / ld.w %r9,0 / ld.w %r1,[%r9]'],
  ]);
});

describe('Text that the dialects read differently', () => {
  const _ = undefined;
  const FAR = 'call a / .space 0x200 / a:';
  // The sizes in CC33, GNU33 and LLVM; none for an error.
  for (const [source, ...sizes] of [
    ['.byte 1 / .word 1', 8, 3, _],
    ['.byte 1 / .align 4', 16, 16, 4],
    ['.space 010', 10, 8, 8],
    ['xld.w %r4,[v] / .comm v,4', 4, 6, _],
    ['xadd %r1,%r1,1', 2, _, _],
    ['xand %r1,1', _, 2, _],
    [FAR, _, _, 0x206],
    ['.org 0x100 / nop', 2, 0x102, 0x102],
    ['.loc 3 / nop', 2, _, _],
    ['.comm v 4 / nop', 2, _, _],
  ] as const) {
    it(source, () => {
      const sizeIn = (dialect) => build(source, { dialect }).program?.segments[0].bytes.length;
      assert.deepEqual(['cc33', 'gnu33', 'llvm'].map(sizeIn), sizes);
    });
  }
});

describe('Linking', () => {
  const ALL =
    '.bss / b: .space 4 / .data / d: .long 1 / .section .rodata.str / r: .long 2 / .text / t: .long __data_load,__data_start,__data_end,__bss_end / .section .vectors,"a" / v: .long t';

  it('places vectors, code, constants and data in turn, and BSS from 0', () => {
    assert.deepEqual(addresses(link(ALL), 'v t r d b'), [0xc00000, 0xc00004, 0xc00014, 0xc00018, 0]);
  });

  it('loads data that has an address after the code, and names its bounds', () => {
    const program = link(ALL, { sections: { '.text': 0x200000, '.data': 0x100000 } });
    assert.deepEqual(addresses(program, 'v t d b'), [0x200000, 0x200004, 0x100000, 0x100004]);
    assert.deepEqual(
      [...new Uint32Array(program.segments[1].bytes.buffer)],
      [0x200018, 0x100000, 0x100004, 0x100008],
    );
    assert.deepEqual(program.segments[3], {
      address: 0x200018,
      runAddress: 0x100000,
      bytes: Uint8Array.of(1, 0, 0, 0),
    });
  });

  it('reports sections whose addresses overlap', () => {
    assert.match(messages(ALL, { sections: { '.rodata': 0xc00008 } }), /overlaps/);
  });

  it('warns of an address for a section that is not there', () => {
    assert.equal(
      messages(ALL, { sections: { '.txet': 0 } }),
      "warning: There is no section '.txet' to place.",
    );
  });

  it('links files of three dialects', () => {
    const sources = [
      '.code / .global a / a: xcall b',
      '.global b / b: scall c',
      '.p2align 1 / .globl c / c: call a',
    ];
    const { program, dialects } = build(sources);
    assert.deepEqual([...dialects.values()], ['cc33', 'gnu33', 'llvm']);
    assert.deepEqual(addresses(program, 'a b c'), [0xc00000, 0xc00002, 0xc00008]);
    assert.equal(
      Buffer.from(program!.segments[2].bytes).toString('hex'),
      hexOf('ext 0x1ff8 / ext 0x1fff / call -6', {}),
    );
  });

  it('shares the largest common symbol, and prefers a strong symbol to a weak one', () => {
    const program = link(['.comm v,2 / .weak f / f: .long v,f', '.comm v,8 / .global f / f: .long v,f'], {
      dialect: 'gnu33',
    });
    assert.deepEqual(program.segments[0].bytes, program.segments[1].bytes);
    assert.deepEqual(
      program.symbols.map(({ name, size }) => `${name} ${size}`),
      ['v 8', 'f 8'],
    );
  });

  it("leaves out .L labels and a compiler's debug sections", () => {
    const program = link(
      '.type f,@function / f: / .L1: jp .L1 / .section .debug_info,"",@progbits / x: .long y / .uleb128 y-x',
    );
    assert.deepEqual(
      program.symbols.map(({ name, kind }) => `${kind} ${name}`),
      ['function f'],
    );
    assert.equal(program.segments.length, 1);
  });
});

describe('Source lines', () => {
  const linesOf = (source, dialect) =>
    link(source, { dialect })
      .lines.map((it) => `${path.basename(it.file)}:${it.line}@${it.address - 0xc00000}`)
      .join(' ');

  for (const [dialect, source] of [
    ['cc33', '.file "m.c" / .loc 7 / nop / nop / .loc 9 / ret / .endfile'],
    ['gnu33', '.stabs "m.c",100,0,0,0 / .stabn 68,0,7,0 / nop / nop / .stabn 68,0,9,0 / ret'],
    ['llvm', '.file 1 "src" "m.c" / .loc 1 7 2 prologue_end / nop / nop / .loc 1 9 0 / ret'],
  ]) {
    it(`follow a compiler's records in ${dialect}`, () =>
      assert.equal(linesOf(source, dialect), 'm.c:7@0 m.c:9@4'));
  }

  it('cover data only where execution can reach it', () => {
    const source = '.half 1 / jreq a / .half 2 / ret.d / .half 3 / .half 4 / a: .half 5';
    assert.equal(linesOf(source, 'cc33'), '0.s:2@2 0.s:3@4 0.s:4@6 0.s:5@8 0.s:7@12');
  });
});
