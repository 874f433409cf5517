// Random endless programs, made from the instruction table.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { encode, type Form } from '../../../emulator/isa/form';
import { INSTRUCTIONS } from '../../../emulator/isa/instructions';
import { anyWord } from '../rig';

interface Place {
  readonly here: number;
  /** The address of the piece this many after the present one, within the loop. */
  piece(distance: number): number;
  readonly subroutine: number;
}
/** Its length must not depend on its place. */
type Piece = (place: Place) => number[];

const formOf = (syntax: string) =>
  INSTRUCTIONS.find((form) => form.syntax === syntax) ?? assert.fail(`There is no form ${syntax}.`);
const op = (syntax: string, ...fields: number[]) => encode(formOf(syntax), fields);
const ext = (value: number) => op('ext imm13', value);
const constant = (rd: number, value: number) => [
  ext(value >> 19),
  ext(value >> 6),
  op('ld.w %rd,sign6', rd, value),
];
const far = (form: Form, from: number, to: number) => [
  ext((to - from - 2) >> 9),
  encode(form, [(to - from - 2) >> 1]),
];

function weighted<T>(...choices: [number, fc.Arbitrary<T>][]): fc.Arbitrary<T> {
  return fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

const formsWhere = (test: (form: Form) => boolean) => fc.constantFrom(...INSTRUCTIONS.filter(test));
const formsOf = (operations: RegExp) => formsWhere(({ operation }) => operations.test(operation));
const fixed = (words: fc.Arbitrary<number[]>) =>
  words.map(
    (list): Piece =>
      () =>
        list,
  );

// Few data registers make instructions depend on each other. %r8 to %r11 are mostly left to hold pointers.
const POINTERS = [8, 9, 10, 11];
const SCRATCH = 12;
const data = weighted([30, fc.nat(3)], [1, fc.nat(15)]);
const pointer = fc.constantFrom(...POINTERS);
const fields = fc.tuple(data, data, pointer, fc.noBias(fc.nat(0x1fff)));
const wordOf = (forms: fc.Arbitrary<Form>) =>
  fc.tuple(forms, fields).map(([form, [first, second, base, bits]]) =>
    encode(
      form,
      form.operands.map(({ kind }, index) => {
        if (kind === 'register') return index === 0 ? first : second;
        return kind === 'indirect' || kind === 'postIncrement' ? base : bits;
      }),
    ),
  );

/** Page edges and ends of each memory, mirrors, ROM, holes, timers, ports and semihosting. */
// prettier-ignore
const PLACES = [
  0x1000, 0x10f8, 0x1ff8, 0x3000, 0x100000, 0x1000fc, 0x1ffff8, 0x2ffff8, 0x400000, 0x600100, 0x800000, 0xbffff8,
  0xc10000, 0x1000000, 0xffffff8, 0xf0001000, 0x48180, 0x40160, 0x402d0, 0x40280, 0x6000c,
];
const address = weighted([3, fc.constantFrom(0x1200, 0x100200, 0x400200)], [2, fc.constantFrom(...PLACES)]);
const stack = fc.constantFrom(0x1f00, 0x1e08, 0x1e04, 0x2008, 0x100108, 0x200008, 0x8, 0x400400);

const arithmetic = wordOf(
  formsWhere(({ slot, operation }) => slot !== 'forbidden' && !/Sp$|^write/.test(operation)),
);
const prefixes = weighted<number[]>(
  [24, fc.constant([])],
  [10, fc.array(fc.noBias(fc.nat(0x1fff)).map(ext), { minLength: 1, maxLength: 2 })],
  [1, fc.constant([ext(1), ext(2), ext(3)])],
);
const extended = fc.tuple(prefixes, arithmetic).map(([before, word]) => [...before, word]);
const computation = weighted(
  [3, arithmetic.map((word) => [word])],
  [1, extended],
  [
    2,
    fc
      .tuple(prefixes, wordOf(formsWhere((form) => form.slot === 'allowed' && form.ext !== 'none')))
      .map((parts) => parts.flat()),
  ],
);
const access = fc
  .tuple(
    fc.option(fc.constantFrom(0, 4, 4, 0x100, 1), { freq: 2 }),
    wordOf(formsOf(/^(load|store|b(tst|clr|set|not))$/)),
  )
  .map(([offset, word]) => (offset === null ? [word] : [ext(offset), word]));
const anything = wordOf(formsWhere(({ operation }) => operation !== 'slp'));
const slot = weighted([20, arithmetic], [3, wordOf(formsOf(/Sp$|Special$/))], [1, anything]);
const slotOf = (form: Form, word: number) => (form.delayed ? [word] : []);

const division = fc
  .tuple(
    fc.constantFrom('div0s %rs', 'div0u %rs', 'nop'),
    data,
    data,
    fc.constantFrom(32, 32, 32, 33, 31, 3),
    fc.option(computation, { freq: 2 }),
  )
  .map(([begin, dividend, divisor, steps, between]) => [
    op('ld.w %sd,%rs', 2, dividend),
    op(begin, divisor),
    ...(between ?? []),
    ...Array<number>(steps).fill(op('div1 %rs', divisor)),
    op('div2s %rs', divisor),
    op('div3s'),
    op('ld.w %rd,%ss', dividend, 2),
  ]);

const hop = fc
  .tuple(
    formsWhere(({ operation, delayed }) => operation === 'branch' && !delayed),
    computation,
    computation,
  )
  .map(([form, hopped, landing]) => [encode(form, [hopped.length + 1]), ...hopped, ...landing]);

/** Moves a pointer to and fro between two places, as often as a counter's bits are all 0. */
const wander = fc
  .tuple(pointer, address, address, fc.constantFrom(1, 7, 31))
  .map(([rb, usual, rare, mask]) => [
    ...constant(rb, usual),
    op('add %rd,imm6', 14, 1),
    op('ld.w %rd,%rs', SCRATCH, 14),
    op('and %rd,sign6', SCRATCH, mask),
    op('jrne sign8', 4),
    ...constant(rb, rare),
  ]);

const storeAt = (at: number, value: number) => [
  ...constant(SCRATCH, at),
  ...constant(13, value),
  op('ld.h [%rb],%rs', SCRATCH, 13),
];

const straight = weighted<number[]>(
  [30, computation],
  [16, access],
  [8, hop],
  [5, fc.tuple(data, anyWord).map(([rd, value]) => constant(rd, value))],
  [4, fc.tuple(pointer, address, access).map(([rb, at, words]) => [...constant(rb, at), ...words])],
  [3, wander],
  [4, wordOf(formsOf(/^(multiply|div.*|readSpecial)$/)).map((word) => [word])],
  [2, division],
  [
    3,
    fc
      .tuple(fc.nat(15), computation)
      .map(([last, words]) => [op('pushn %rs', last), ...words, op('popn %rd', last)]),
  ],
  [
    2,
    fc
      .tuple(fc.nat(80), access)
      .map(([size, words]) => [op('sub %sp,imm10', 0, size), ...words, op('add %sp,imm10', 0, size)]),
  ],
  [1, fc.tuple(fc.constantFrom(0, 2, 3), data).map(([sd, rs]) => [op('ld.w %sd,%rs', sd, rs)])],
  [1, fc.nat(5).map((count) => [op('ld.w %rd,sign6', 7, count), op('mac %rs', 7)])],
  [1, fc.constantFrom(0x60000, 0x60014).map((port) => storeAt(port, 65))],
);

const branch = fc
  .tuple(
    formsWhere((form) => form.ext === 'branch' && form.operation !== 'call'),
    fc.constantFrom(1, 2, 2, 3, 4, 0, -2),
    fc.constantFrom(0, 0, 0, 2, 4),
    slot,
  )
  .map(([form, distance, into, word]): Piece => ({ here, piece }) => [
    ...far(form, here, piece(distance) + into),
    ...slotOf(form, word),
  ]);
const call = fc
  .tuple(formsOf(/^call$/), slot)
  .map(([form, word]): Piece => ({ here, subroutine }) => [
    ...(form.ext === 'branch'
      ? far(form, here, subroutine)
      : [...constant(SCRATCH, subroutine), encode(form, [SCRATCH])]),
    ...slotOf(form, word),
  ]);
/** Internal RAM repeats after 8 KB; the high bits and bit 0 of a target are ignored. */
const mirrored = (at: number, mirror: boolean) => (mirror && at < 0x4000 ? at ^ 0x2000 : at);
const indirect = fc
  .tuple(
    fc.constantFrom(formOf('jp %rb'), formOf('jp.d %rb')),
    fc.boolean(),
    fc.constantFrom(0, 0, 1, 2, 0x30000000),
    slot,
  )
  .map(([form, mirror, extra, word]): Piece => ({ piece }) => [
    ...constant(SCRATCH, mirrored(piece(1), mirror) + extra),
    encode(form, [SCRATCH]),
    ...slotOf(form, word),
  ]);
const selfModification = fc
  .tuple(fc.integer({ min: -3, max: 3 }), fc.boolean(), fc.nat(3))
  .map(([distance, mirror, bit]): Piece => ({ piece }) => [
    ...constant(SCRATCH, mirrored(piece(distance), mirror)),
    op('bnot [%rb],imm3', SCRATCH, bit),
  ]);
const rare = weighted<Piece>(
  [3, selfModification],
  [3, fixed(fc.tuple(prefixes, anything).map((parts) => parts.flat()))],
  [2, fixed(stack.map((at) => [...constant(SCRATCH, at), op('ld.w %sd,%rs', 1, SCRATCH)]))],
  [1, fixed(fc.tuple(fc.constantFrom(0x48126, 0x4812a), fc.nat(7)).map(([at, waits]) => storeAt(at, waits)))],
);
const piece = weighted([40, fixed(straight)], [5, branch], [3, call], [1, indirect], [2, rare]);

/** Gives the program's words for an origin. */
export const anyProgram = fc
  .record({
    pointers: fc.array(address, { minLength: POINTERS.length, maxLength: POINTERS.length }),
    body: fc.array(piece, { minLength: 1, maxLength: 30, size: 'max' }),
    callee: fc.array(straight, { maxLength: 4 }),
    leave: fc.tuple(formsOf(/^ret$/), slot),
  })
  .map(({ pointers, body, callee, leave: [ret, last] }) => (origin: number): number[] => {
    const head = POINTERS.flatMap((rb, index) => constant(rb, pointers[index]));
    const starts = [origin + 2 * head.length];
    for (const emit of body)
      starts.push(starts.at(-1)! + 2 * emit({ here: 0, piece: () => 0, subroutine: 0 }).length);
    const back = far(formOf('jp sign8'), starts.at(-1)!, origin);
    const subroutine = starts.at(-1)! + 2 * back.length;
    const loop = body.flatMap((emit, index) =>
      emit({
        here: starts[index],
        piece: (distance) => starts[Math.max(0, Math.min(body.length, index + distance))],
        subroutine,
      }),
    );
    return [...head, ...loop, ...back, ...callee.flat(), ret.opcode, ...slotOf(ret, last)];
  });

export { arithmetic as anyArithmeticWord, stack as anyStack };
