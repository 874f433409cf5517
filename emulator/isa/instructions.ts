// The S1C33000 instruction set, after Epson's Core CPU Manual: 105 forms and 15 delayed variants.
import { defineForm as form, type Form, type FormDetails, type Operation } from './form';

const BYTE = { size: 1, signed: true } as const;
const UBYTE = { size: 1 } as const;
const HALF = { size: 2, signed: true } as const;
const UHALF = { size: 2 } as const;
const SLOT = { slot: 'allowed' } as const;
const ARITHMETIC = { ...SLOT, flags: '****' } as const;
const LOGIC = { ...SLOT, flags: '--**' } as const;
const BIT = { size: 1, clocks: 3, ext: 'memory' } as const;

function loads(suffix: string, code: string, what: string, details: FormDetails): Form[] {
  const low = code.slice(1);
  const summary = `Load ${what}`;
  return [
    form(`ld.${suffix} %rd,[%rb]`, `001${code[0]} ${low}00 bbbb dddd`, 'load', summary, {
      ...details,
      ext: 'memory',
    }),
    form(
      `ld.${suffix} %rd,[%rb]+`,
      `001${code[0]} ${low}01 bbbb dddd`,
      'load',
      `${summary}, then advance rb`,
      {
        ...details,
        clocks: 2,
      },
    ),
    form(
      `ld.${suffix} %rd,[%sp+imm6]`,
      `010${code[0]} ${low}ii iiii dddd`,
      'load',
      `${summary} from the stack`,
      {
        ...details,
        ext: 'stack',
      },
    ),
  ];
}

function stores(suffix: string, code: string, what: string, size: 1 | 2 | 4): Form[] {
  const summary = `Store ${what}`;
  return [
    form(`ld.${suffix} [%rb],%rs`, `0011 ${code}00 bbbb ssss`, 'store', summary, { size, ext: 'memory' }),
    form(`ld.${suffix} [%rb]+,%rs`, `0011 ${code}01 bbbb ssss`, 'store', `${summary}, then advance rb`, {
      size,
    }),
    form(`ld.${suffix} [%sp+imm6],%rs`, `0101 ${code}ii iiii ssss`, 'store', `${summary} on the stack`, {
      size,
      ext: 'stack',
    }),
  ];
}

function shifts(mnemonic: string, code: string, operation: Operation, summary: string): Form[] {
  return [
    form(`${mnemonic} %rd,imm4`, `${code}0 iiii dddd`, operation, `${summary} by 0 to 8 bits`, LOGIC),
    form(
      `${mnemonic} %rd,%rs`,
      `${code}1 ssss dddd`,
      operation,
      `${summary} by rs[3:0] bits, 8 at most`,
      LOGIC,
    ),
  ];
}

/** A branch and its `.d` variant, in which `D` is 1. */
function branches(
  syntax: string,
  pattern: string,
  operation: Operation,
  summary: string,
  clocks = 1,
): Form[] {
  const ext = syntax.endsWith('sign8') ? 'branch' : 'none';
  return [
    form(syntax, pattern.replace('D', '0'), operation, summary, { ext, clocks }),
    form(
      syntax.replace(/^\w+/, '$&.d'),
      pattern.replace('D', '1'),
      operation,
      `${summary}, after the next instruction`,
      {
        ext,
        clocks: Math.max(1, clocks - 1),
      },
    ),
  ];
}

// prettier-ignore
export const INSTRUCTIONS: readonly Form[] = [
  ...loads('b', '000', 'a signed byte', BYTE),
  ...loads('ub', '001', 'an unsigned byte', UBYTE),
  ...loads('h', '010', 'a signed halfword', HALF),
  ...loads('uh', '011', 'an unsigned halfword', UHALF),
  ...loads('w', '100', 'a word', {}),
  ...stores('b', '01', 'a byte', 1),
  ...stores('h', '10', 'a halfword', 2),
  ...stores('w', '11', 'a word', 4),
  form('ld.w %rd,%rs',     '0010 1110 ssss dddd', 'move', 'Copy a register', SLOT),
  form('ld.w %rd,sign6',   '0110 11ii iiii dddd', 'move', 'Load a constant', { ...SLOT, ext: 'signed' }),
  form('ld.b %rd,%rs',     '1010 0001 ssss dddd', 'extend', 'Sign-extend a byte', { ...BYTE, slot: 'tolerated' }),
  form('ld.ub %rd,%rs',    '1010 0101 ssss dddd', 'extend', 'Zero-extend a byte', { ...UBYTE, slot: 'tolerated' }),
  form('ld.h %rd,%rs',     '1010 1001 ssss dddd', 'extend', 'Sign-extend a halfword', { ...HALF, slot: 'tolerated' }),
  form('ld.uh %rd,%rs',    '1010 1101 ssss dddd', 'extend', 'Zero-extend a halfword', { ...UHALF, slot: 'tolerated' }),
  form('ld.w %sd,%rs',     '1010 0000 ssss 00xx', 'writeSpecial', 'Write a special register', { slot: 'tolerated' }),
  form('ld.w %rd,%ss',     '1010 0100 00xx dddd', 'readSpecial', 'Read a special register', { slot: 'tolerated' }),
  form('pushn %rs',        '0000 0010 0000 ssss', 'pushn', 'Push rs down to r0'),
  form('popn %rd',         '0000 0010 0100 dddd', 'popn', 'Pop r0 up to rd'),

  form('add %rd,%rs',      '0010 0010 ssss dddd', 'add', 'Add', { ...ARITHMETIC, ext: 'register' }),
  form('sub %rd,%rs',      '0010 0110 ssss dddd', 'sub', 'Subtract', { ...ARITHMETIC, ext: 'register' }),
  form('cmp %rd,%rs',      '0010 1010 ssss dddd', 'cmp', 'Compare', { ...ARITHMETIC, ext: 'register' }),
  form('and %rd,%rs',      '0011 0010 ssss dddd', 'and', 'Bitwise AND', { ...LOGIC, ext: 'register' }),
  form('or %rd,%rs',       '0011 0110 ssss dddd', 'or', 'Bitwise OR', { ...LOGIC, ext: 'register' }),
  form('xor %rd,%rs',      '0011 1010 ssss dddd', 'xor', 'Bitwise exclusive OR', { ...LOGIC, ext: 'register' }),
  form('not %rd,%rs',      '0011 1110 ssss dddd', 'not', 'Copy with every bit inverted', LOGIC),
  form('add %rd,imm6',     '0110 00ii iiii dddd', 'add', 'Add an unsigned constant', { ...ARITHMETIC, ext: 'unsigned' }),
  form('sub %rd,imm6',     '0110 01ii iiii dddd', 'sub', 'Subtract an unsigned constant', { ...ARITHMETIC, ext: 'unsigned' }),
  form('cmp %rd,sign6',    '0110 10ii iiii dddd', 'cmp', 'Compare with a constant', { ...ARITHMETIC, ext: 'signed' }),
  form('and %rd,sign6',    '0111 00ii iiii dddd', 'and', 'Bitwise AND with a constant', { ...LOGIC, ext: 'signed' }),
  form('or %rd,sign6',     '0111 01ii iiii dddd', 'or', 'Bitwise OR with a constant', { ...LOGIC, ext: 'signed' }),
  form('xor %rd,sign6',    '0111 10ii iiii dddd', 'xor', 'Bitwise exclusive OR with a constant', { ...LOGIC, ext: 'signed' }),
  form('not %rd,sign6',    '0111 11ii iiii dddd', 'not', 'Load an inverted constant', { ...LOGIC, ext: 'signed' }),
  form('adc %rd,%rs',      '1011 1000 ssss dddd', 'adc', 'Add with carry', ARITHMETIC),
  form('sbc %rd,%rs',      '1011 1100 ssss dddd', 'sbc', 'Subtract with borrow', ARITHMETIC),
  form('add %sp,imm10',    '1000 00ii iiii iiii', 'addSp', 'Release words of stack', SLOT),
  form('sub %sp,imm10',    '1000 01ii iiii iiii', 'subSp', 'Reserve words of stack', SLOT),

  ...shifts('srl', '1000 100', 'srl', 'Shift right, logically,'),
  ...shifts('sll', '1000 110', 'sll', 'Shift left'),
  ...shifts('sra', '1001 000', 'sra', 'Shift right, keeping the sign,'),
  ...shifts('sla', '1001 010', 'sll', 'Shift left'),
  ...shifts('rr',  '1001 100', 'rr', 'Rotate right'),
  ...shifts('rl',  '1001 110', 'rl', 'Rotate left'),
  form('scan0 %rd,%rs',    '1000 1010 ssss dddd', 'scan0', 'Count leading ones, 8 at most', { ...SLOT, flags: '*0*0' }),
  form('scan1 %rd,%rs',    '1000 1110 ssss dddd', 'scan1', 'Count leading zeros, 8 at most', { ...SLOT, flags: '*0*0' }),
  form('swap %rd,%rs',     '1001 0010 ssss dddd', 'swap', 'Reverse the byte order', SLOT),
  form('mirror %rd,%rs',   '1001 0110 ssss dddd', 'mirror', 'Reverse the bits of each byte', SLOT),
  form('btst [%rb],imm3',  '1010 1000 bbbb 0iii', 'btst', 'Set Z if a bit of a byte is 0', { ...BIT, flags: '--*-' }),
  form('bclr [%rb],imm3',  '1010 1100 bbbb 0iii', 'bclr', 'Clear a bit, writing the whole byte back', BIT),
  form('bset [%rb],imm3',  '1011 0000 bbbb 0iii', 'bset', 'Set a bit, writing the whole byte back', BIT),
  form('bnot [%rb],imm3',  '1011 0100 bbbb 0iii', 'bnot', 'Invert a bit, writing the whole byte back', BIT),

  form('mlt.h %rd,%rs',    '1010 0010 ssss dddd', 'multiply', 'Multiply signed halfwords into ALR', { ...SLOT, ...HALF }),
  form('mltu.h %rd,%rs',   '1010 0110 ssss dddd', 'multiply', 'Multiply unsigned halfwords into ALR', { ...SLOT, ...UHALF }),
  form('mlt.w %rd,%rs',    '1010 1010 ssss dddd', 'multiply', 'Multiply signed words into AHR:ALR', { signed: true, clocks: 5 }),
  form('mltu.w %rd,%rs',   '1010 1110 ssss dddd', 'multiply', 'Multiply unsigned words into AHR:ALR', { clocks: 5 }),
  form('mac %rs',          '1011 0010 ssss 0000', 'mac', 'Add rs halfword products to AHR:ALR', { ...HALF, clocks: 4 }),
  form('div0s %rs',        '1000 1011 ssss 0000', 'div0s', 'Begin a signed division of ALR', { flags: '---*' }),
  form('div0u %rs',        '1000 1111 ssss 0000', 'div0u', 'Begin an unsigned division of ALR', { flags: '---0' }),
  form('div1 %rs',         '1001 0011 ssss 0000', 'div1', 'Divide by one step'),
  form('div2s %rs',        '1001 0111 ssss 0000', 'div2s', 'Correct the remainder of a signed division'),
  form('div3s',            '1001 1011 0000 0000', 'div3s', 'Correct the sign of the quotient'),

  ...branches('jrgt sign8',  '0000 100D iiii iiii', 'branch', 'Branch if greater, signed'),
  ...branches('jrge sign8',  '0000 101D iiii iiii', 'branch', 'Branch if greater or equal, signed'),
  ...branches('jrlt sign8',  '0000 110D iiii iiii', 'branch', 'Branch if less, signed'),
  ...branches('jrle sign8',  '0000 111D iiii iiii', 'branch', 'Branch if less or equal, signed'),
  ...branches('jrugt sign8', '0001 000D iiii iiii', 'branch', 'Branch if greater, unsigned'),
  ...branches('jruge sign8', '0001 001D iiii iiii', 'branch', 'Branch if greater or equal, unsigned'),
  ...branches('jrult sign8', '0001 010D iiii iiii', 'branch', 'Branch if less, unsigned'),
  ...branches('jrule sign8', '0001 011D iiii iiii', 'branch', 'Branch if less or equal, unsigned'),
  ...branches('jreq sign8',  '0001 100D iiii iiii', 'branch', 'Branch if equal'),
  ...branches('jrne sign8',  '0001 101D iiii iiii', 'branch', 'Branch if not equal'),
  ...branches('call sign8',  '0001 110D iiii iiii', 'call', 'Call a subroutine', 3),
  ...branches('jp sign8',    '0001 111D iiii iiii', 'jump', 'Jump', 2),
  ...branches('call %rb',    '0000 011D 0000 bbbb', 'call', 'Call the address in rb', 3),
  ...branches('ret',         '0000 011D 0100 0000', 'ret', 'Return from a subroutine', 4),
  ...branches('jp %rb',      '0000 011D 1000 bbbb', 'jump', 'Jump to the address in rb', 2),
  form('int imm2',         '0000 0100 1000 00ii', 'int', 'Raise a software exception', { clocks: 10 }),
  form('reti',             '0000 0100 1100 0000', 'reti', 'Return from a trap', { clocks: 5, flags: '****' }),
  form('brk',              '0000 0100 0000 0000', 'brk', 'Raise the debug exception', { clocks: 10 }),
  form('retd',             '0000 0100 0100 0000', 'retd', 'Return from the debug exception', { clocks: 5 }),
  form('nop',              '0000 0000 0000 0000', 'nop', 'Do nothing', { slot: 'tolerated' }),
  form('slp',              '0000 0000 0100 0000', 'slp', 'Enter SLEEP'),
  form('halt',             '0000 0000 1000 0000', 'halt', 'Enter HALT'),
  form('ext imm13',        '110i iiii iiii iiii', 'ext', "Widen the next instruction's operand"),
];
