/** What an instruction does. Forms that differ only in size or operand kind share one. */
// prettier-ignore
export type Operation =
  | 'load' | 'store' | 'move' | 'extend' | 'writeSpecial' | 'readSpecial' | 'pushn' | 'popn'
  | 'add' | 'sub' | 'cmp' | 'and' | 'or' | 'xor' | 'not' | 'adc' | 'sbc' | 'addSp' | 'subSp'
  | 'srl' | 'sll' | 'sra' | 'rr' | 'rl' | 'scan0' | 'scan1' | 'swap' | 'mirror'
  | 'btst' | 'bclr' | 'bset' | 'bnot'
  | 'multiply' | 'mac' | 'div0s' | 'div0u' | 'div1' | 'div2s' | 'div3s'
  | 'branch' | 'call' | 'jump' | 'ret' | 'int' | 'reti' | 'brk' | 'retd' | 'nop' | 'slp' | 'halt' | 'ext';

/** How `ext` prefixes widen the form's operand; `none` discards them. */
type ExtRule = 'none' | 'unsigned' | 'signed' | 'register' | 'memory' | 'stack' | 'branch';

/** `tolerated`: the manual forbids it, but compilers or Epson's own libraries rely on it. */
type SlotRule = 'allowed' | 'tolerated' | 'forbidden';

export type OperandKind =
  | 'register' // %rd
  | 'special' // %psr, %sp, %alr or %ahr, by code
  | 'sp' // a literal %sp, which has no field
  | 'immediate'
  | 'indirect' // [%rb]
  | 'postIncrement' // [%rb]+
  | 'stack' // [%sp+imm6]
  | 'branch';

export interface Operand {
  readonly kind: OperandKind;
  /** As the manual writes it, such as `[%rb]+` or `sign6`. */
  readonly syntax: string;
  readonly lsb: number;
  readonly width: number;
  readonly signed: boolean;
}

/** One row of the instruction table. */
export interface Form {
  /** With `.d` for a delayed branch. */
  readonly mnemonic: string;
  readonly syntax: string;
  readonly operands: readonly Operand[];
  /** Bits 15 to 0, with a letter for each operand bit. */
  readonly pattern: string;
  /** The word with every operand field zero. */
  readonly opcode: number;
  readonly operation: Operation;
  /** Bytes moved, extended or multiplied. */
  readonly size: 1 | 2 | 4;
  readonly signed: boolean;
  /** The base count. An untaken branch; `pushn`, `popn` and `mac` with nothing to repeat. */
  readonly clocks: number;
  /** C, V, Z and N in that order: `*` from the result, `0` cleared, `-` kept. */
  readonly flags: string;
  readonly ext: ExtRule;
  readonly slot: SlotRule;
  readonly delayed: boolean;
  readonly summary: string;
}

export type FormDetails = Partial<Pick<Form, 'size' | 'signed' | 'clocks' | 'flags' | 'ext' | 'slot'>>;

export const SPECIAL_REGISTERS = ['psr', 'sp', 'alr', 'ahr'] as const;

const OPERAND_SYNTAX: [pattern: RegExp, kind: OperandKind, letter: string][] = [
  [/^%rd$/, 'register', 'd'],
  [/^%rs$/, 'register', 's'],
  [/^%rb$/, 'register', 'b'],
  [/^%s[sd]$/, 'special', 'x'],
  [/^%sp$/, 'sp', '_'],
  [/^\[%rb\]$/, 'indirect', 'b'],
  [/^\[%rb\]\+$/, 'postIncrement', 'b'],
  [/^\[%sp/, 'stack', 'i'],
  [/^sign8$/, 'branch', 'i'],
  [/^(imm|sign)/, 'immediate', 'i'],
];

function parseOperand(syntax: string, bits: string): Operand {
  const [, kind, letter] = OPERAND_SYNTAX.find(([pattern]) => pattern.test(syntax))!;
  const width = bits.split(letter).length - 1;
  const lsb = width === 0 ? 0 : 15 - bits.lastIndexOf(letter);
  return { kind, syntax, lsb, width, signed: syntax.startsWith('sign') };
}

export function defineForm(
  syntax: string,
  pattern: string,
  operation: Operation,
  summary: string,
  details: FormDetails = {},
): Form {
  const [mnemonic, operands] = syntax.split(' ');
  const bits = pattern.replaceAll(' ', '');
  return {
    mnemonic,
    syntax,
    operands: operands?.split(',').map((operand) => parseOperand(operand, bits)) ?? [],
    pattern,
    opcode: parseInt(bits.replace(/[a-z]/g, '0'), 2),
    operation,
    size: 4,
    signed: false,
    clocks: 1,
    flags: '----',
    ext: 'none',
    slot: 'forbidden',
    delayed: mnemonic.endsWith('.d'),
    summary,
    ...details,
  };
}

/** The raw, unsigned contents of an operand's field. */
export function fieldOf(operand: Operand, word: number): number {
  return (word >> operand.lsb) & ((1 << operand.width) - 1);
}

/** The word for a form, given one raw field value per operand. */
export function encode(form: Form, fields: readonly number[]): number {
  return form.operands.reduce(
    (word, operand, index) => word | ((fields[index] & ((1 << operand.width) - 1)) << operand.lsb),
    form.opcode,
  );
}
