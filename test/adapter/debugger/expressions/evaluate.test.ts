import assert from 'node:assert/strict';
import fc from 'fast-check';
import { assignment } from '../../../../adapter/debugger/expressions/assign';
import { evaluate, ExpressionError } from '../../../../adapter/debugger/expressions/evaluate';
import { formatValue } from '../../../../adapter/debugger/expressions/format';
import { addressOf } from '../../../../adapter/debugger/expressions/value';
import { unwind } from '../../../../adapter/debugger/stack/unwind';
import { typeName } from '../../../../toolchain/debug-info/types';
import { boot, bootAssembly, runTo } from '../stack/firmware';

let scope;
const show = (text, radix) => formatValue(evaluate(text, scope), scope, radix);

function set(target, source) {
  const inputs = assignment(evaluate(target, scope), evaluate(source, scope), scope);
  for (const input of inputs) scope.machine.apply(input);
  return inputs;
}

function shows(table) {
  for (const [text, expected] of Object.entries(table)) assert.equal(show(text), expected, text);
}

function refuses(action, message) {
  assert.throws(
    action,
    (error) => error instanceof ExpressionError && message.test(error.message),
    String(message),
  );
}

describe('expressions', () => {
  beforeEach(() => {
    const symbol = (name, address, size, kind = 'data') => ({ name, address, size, kind, global: true });
    scope = boot({
      segments: [
        { address: 0xc00000, bytes: Uint8Array.of(4, 0, 0xc0, 0, 0, 0, 0, 0) },
        { address: 0x100, bytes: Uint8Array.of(0xfe, 0xff, 3, 0x80, 5, 0, 0, 0, 0x68, 0x69, 10, 0) },
      ],
      symbols: [
        symbol('main', 0xc00004, 4, 'function'),
        symbol('byte', 0x100, 1),
        symbol('half', 0x102, 2),
        symbol('word', 0x104, 4),
        symbol('words', 0x100, 8),
        symbol('text', 0x108, 3),
        symbol('r2', 0x104, 4),
        symbol('count.0', 0x104, 4),
        symbol('LIMIT', 40, 0, 'constant'),
      ],
      lines: [],
    });
  });

  it('follow the integer rules of C, as GCC does', () => {
    shows({
      '1 + 2 * 3 - 4 % 3 << 1 | 1': '13',
      '1 | 2 ^ 3 & 4 == 4': '3',
      '10 - 3 - 2': '5',
      '-7 / 2': '-3',
      '-7 % 2': '-1',
      '-1 < 1u': '0',
      '-1ll < 1u': '1',
      '-1 / 2u': '2147483647',
      '0xffffffff + 1': '0',
      '4294967295 + 1': '4294967296',
      '-0x80000000': '2147483648',
      '-8 >> 1': '-4',
      '~0u >> 28': '15',
      '1ull << 63': '9223372036854775808',
      '010 + 0b11 + 0XfU': '26',
      "'a' + '\\n' + '\\x10' + '\\0' + '\\''": '162',
      "'\\377'": '-1',
      '(unsigned char)-1 + 1': '256',
      '(short int)0x18000': '-32768',
      '(uint16_t)-1': '65535',
      '1 ? -1 : 0u': '4294967295',
      '0 ? 1 : 0 ? 2 : 3': '3',
      '!5 + !0 + (2 && 3) + (0 || 4)': '3',
      'sizeof(long long) + sizeof 1 + sizeof((char)1)': '13',
    });
  });

  it('read data by its size, and give the address of code', () => {
    shows({
      byte: '254',
      half: '32771',
      word: '5',
      'count.0': '5',
      words: '{2147745790, 5}',
      text: '{104, 105, 10}',
      'words[1] * LIMIT': '200',
      'sizeof words': '8',
      '&word': '0x00000104 <word>',
      '&words[1] - words': '1',
      '*(&half + 1)': '5',
      '(char *)text': '0x00000108 <text> "hi\\n"',
      '*(char *)text': "104 'h'",
      '*(volatile short *)0x100': '-2',
      '*0x104': '5',
      'main + 2': '0x00c00006 <main+0x2>',
      'pc == main && pc == &main': '1',
    });
    assert.equal(show('(short)-2', 16), '0xfffe');
    assert.equal(typeName(evaluate('&text', scope).type), 'unsigned char (*)[3]');
  });

  it('tell registers from symbols and from the remainder operator', () => {
    set('r1', '7');
    set('%r2', '4');
    set('psr', '0x302');
    shows({ r1: '0x00000007', R1: '0x00000007', $r1: '0x00000007', r2: '5', '%r2': '0x00000004' });
    shows({ 'r1 %r2': '2', '%r1 % %r2': '3', '%r1%%r2': '3', Z: '1', C: '0', 'psr.IL': '3' });
    scope.machine.step();
    assert.equal(show('cycles'), String(scope.machine.cycles));
  });

  it('read I/O registers and fields, with their meanings', () => {
    assert.match(show('8T1ON'), /^1 \(.+\)$/);
    shows({ ITC_TTBR_HI: '0x00c0', '&ITC_TTBR_HI == 0x48136': '1', 'ITC_MODE.RSTONLY': '1 (reset only)' });
  });

  it('skip the faults of operands that C does not evaluate', () => {
    shows({
      '0 && 1 / 0': '0',
      '1 || *0xf000000': '1',
      '1 ? 2 : 1 % 0': '2',
      'sizeof *(short *)0xf000000': '2',
    });
    shows({ '&*(int *)0xf000000': '0x0f000000' });
  });

  it('name the memory to show', () => {
    set('sp', '0x800');
    const addresses = ['word', '&word', 'text', 'main', 'sp', 'RSTONLY', 'Z', '-1'].map((text) =>
      addressOf(evaluate(text, scope)),
    );
    assert.deepEqual(addresses, [0x104, 0x104, 0x108, 0xc00004, 0x800, 0x4029f, undefined, undefined]);
  });

  it('say what is wrong', () => {
    for (const [text, message] of [
      ['', /Expected a value at the end/],
      ['(1', /Expected "\)"/],
      ['1 2', /operator at column 3/],
      ['word = 1', /Use == to compare/],
      ['constructor', /"constructor" is not a symbol/],
      ['08', /not an integer/],
      ['%r16', /not a CPU register/],
      ['1 / 0', /Division by zero/],
      ['1 << -1', /negative/],
      ['*0xf000000 + 1', /no memory at 0x0f000000/],
      ['&r1', /in memory/],
      ['*(void *)0', /void pointer/],
      ['&word + &word', /cannot be added/],
      ['(short char)1', /not a type/],
      ["'ab'", /one-byte/],
      ['psr.Q', /psr has no field "Q"/],
      ['0x10000000000000000', /64 bits/],
      ['('.repeat(500), /too deeply/],
      ['-'.repeat(500), /too deeply/],
      [`${'1+'.repeat(50_000)}1`, /too long/],
    ]) {
      refuses(() => evaluate(text, scope), message);
    }
  });

  it('give a value or a clear error for any tokens', () => {
    const tokens =
      "( ) ( ) [ ] * & - + % << ? : . -> ! sizeof int void (char*) 0 1 -1ull 'a' ' r1 Z words main é";
    fc.assert(
      fc.property(fc.array(fc.constantFrom(...tokens.split(' ')), { maxLength: 6 }), (parts) => {
        try {
          assert.match(show(parts.join(' ')), /^[-\d{]/);
        } catch (error) {
          if (!(error instanceof ExpressionError)) throw error;
        }
      }),
      { seed: 33, numRuns: 5000 },
    );
  });

  it('change variables, memory and fields, and nothing next to them', () => {
    set('byte', '0x1234');
    set('words[1]', '-1');
    set('IL', '5');
    set('C', '1');
    set('P8TS5', '3');
    set('P8TON4', '1');
    shows({
      '*(unsigned short *)&byte': '65332',
      word: '4294967295',
      psr: '0x00000508',
      PSC_T8_45_CTL: '0x38',
    });
    refuses(() => set('IL', '16'), /IL holds 0 to 15/);
    refuses(() => set('TDBE0', '0'), /read-only/);
    refuses(() => set('words', '0'), /one element/);
    for (const target of ['main', 'LIMIT', 'cycles', 'word + 1'])
      refuses(() => set(target, '0'), /Only a variable/);
  });

  it('change flags that a 1 would clear', () => {
    set('ITC_MODE', '6');
    set('ITC_FLAG_KEY_P03', '3');
    set('ITC_MODE', '7');
    set('FP0', '0');
    set('FP2', '1');
    shows({ ITC_FLAG_KEY_P03: '0x06', 'ITC_MODE & 7': '7' });
    assert.equal(set('TCIF', '0')[0].bytes[0] & 3, 2);
    refuses(() => set('TCIF', '1'), /Only the hardware/);
  });

  it('use the registers of the selected frame', () => {
    const target = bootAssembly(`.word start
      start: xld.w %r4,0x1000 | ld.w %sp,%r4 | ld.w %r0,10 | ld.w %r1,11 | call work
      back: jp back
      work: pushn %r0 | ld.w %r0,1
      here: popn %r0 | ret`);
    runTo(target, 'here');
    scope = { ...target, frame: unwind(target.machine, target.index)[1] };
    shows({ 'r0 + r1': '21', sp: '0x00001000', 'pc == back': '1' });
    refuses(() => show('r4'), /not saved in this frame/);
    refuses(() => set('sp', '0'), /Only a variable/);
    set('r0', '20');
    set('r1', '21');
    scope = target;
    assert.equal(show('r0 + 0'), '1');
    runTo(target, 'back');
    shows({ 'r0 + 0': '20', 'r1 + 0': '21' });
  });
});
