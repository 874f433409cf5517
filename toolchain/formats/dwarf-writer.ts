// The least DWARF that carries source lines: one unit of assembly source, and its line program.
import { basename, dirname } from 'node:path';
import { ASSEMBLY_LANGUAGE, AT, FORM, TAG } from '../debug-info/dwarf/constants';
import type { LineRange } from '../program';

const VERSION = 2;
const ADDRESS_SIZE = 4;
const OPCODE = { extended: 0, copy: 1, advancePc: 2, advanceLine: 3, setFile: 4 } as const;
const EXTENDED = { endSequence: 1, setAddress: 2 } as const;
/** How many operands each standard opcode takes. The special opcodes follow these. */
const OPERAND_COUNTS = [0, 1, 1, 1, 1, 0, 0, 0, 1];
const OPCODE_BASE = OPERAND_COUNTS.length + 1;
/** A special opcode moves on by fewer lines than this. */
const LINE_RANGE = 12;

function word(value: number): number[] {
  return [0, 8, 16, 24].map((shift) => (value >>> shift) & 0xff);
}

function text(value: string): number[] {
  return [...Buffer.from(value), 0];
}

function unsigned(value: number): number[] {
  return value < 0x80 ? [value] : [0x80 | (value & 0x7f), ...unsigned(value >>> 7)];
}

function signed(value: number): number[] {
  return value >= -0x40 && value < 0x40 ? [value & 0x7f] : [0x80 | (value & 0x7f), ...signed(value >> 7)];
}

function withLength(bytes: readonly number[]): number[] {
  return word(bytes.length).concat(bytes);
}

/** Numbers from 1, in order of first appearance. */
function numbered(names: readonly string[]): Map<string, number> {
  return new Map([...new Set(names)].map((name, at) => [name, at + 1]));
}

function lineHeader(files: readonly string[]): number[] {
  const folders = numbered(files.map((file) => dirname(file)));
  const [instructionSize, isStatement, lineBase] = [1, 1, 0];
  return withLength([
    ...[instructionSize, isStatement, lineBase, LINE_RANGE, OPCODE_BASE, ...OPERAND_COUNTS],
    ...[...folders.keys()].flatMap(text),
    0,
    ...files.flatMap((file) => [...text(basename(file)), ...unsigned(folders.get(dirname(file))!), 0, 0]),
    0,
  ]);
}

/** Each stretch of code without a gap is a sequence, so that data between them gets no line. */
function lineProgram(lines: readonly LineRange[], files: ReadonlyMap<string, number>): number[] {
  const bytes: number[] = [];
  let previous: LineRange | undefined;
  lines.forEach((range, at) => {
    const { address, end, file, line } = range;
    if (!previous) bytes.push(OPCODE.extended, 1 + ADDRESS_SIZE, EXTENDED.setAddress, ...word(address));
    if (file !== previous?.file) bytes.push(OPCODE.setFile, ...unsigned(files.get(file)!));
    const lineStep = line - (previous?.line ?? 1);
    const addressStep = address - (previous?.address ?? address);
    const special = OPCODE_BASE + lineStep + LINE_RANGE * addressStep;
    if (lineStep >= 0 && lineStep < LINE_RANGE && special <= 0xff) bytes.push(special);
    else {
      bytes.push(OPCODE.advanceLine, ...signed(lineStep));
      bytes.push(OPCODE.advancePc, ...unsigned(addressStep), OPCODE.copy);
    }
    previous = (lines.at(at + 1)?.address ?? Infinity) <= end ? range : undefined;
    if (previous) return;
    bytes.push(OPCODE.advancePc, ...unsigned(end - address), OPCODE.extended, 1, EXTENDED.endSequence);
  });
  return bytes;
}

/** The contents of the debug sections by name; none without lines. */
export function writeDwarf(unsorted: readonly LineRange[]): [name: string, contents: Uint8Array][] {
  const lines = unsorted.filter(({ address, end }) => end > address).sort((a, b) => a.address - b.address);
  if (lines.length === 0) return [];
  const files = numbered(lines.map(({ file }) => file));
  const attributes: [name: number, form: number, value: number[]][] = [
    [AT.lineProgram, FORM.data4, word(0)],
    [AT.lowPc, FORM.addr, word(lines[0].address)],
    [AT.highPc, FORM.addr, word(lines.at(-1)!.end)],
    [AT.name, FORM.string, text(lines[0].file)],
    [AT.producer, FORM.string, text('s1c33 asm')],
    [AT.language, FORM.udata, unsigned(ASSEMBLY_LANGUAGE)],
  ];
  const [code, hasChildren] = [1, 0];
  const shape = attributes.flatMap(([name, form]) => [name, form]);
  const values = attributes.flatMap(([, , value]) => value);
  const table = [VERSION, 0].concat(lineHeader([...files.keys()]), lineProgram(lines, files));
  return [
    ['.debug_abbrev', Uint8Array.from([code, TAG.compileUnit, hasChildren, ...shape, 0, 0, 0])],
    ['.debug_info', Uint8Array.from(withLength([VERSION, 0, ...word(0), ADDRESS_SIZE, code, ...values]))],
    ['.debug_line', Uint8Array.from(withLength(table))],
  ];
}
