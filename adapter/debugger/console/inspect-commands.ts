import { hex } from '../../../emulator/isa/hex';
import { disassemble } from '../../../toolchain/disassembler';
import { DebuggerError } from '../errors';
import { evaluate, type Scope } from '../expressions/evaluate';
import { numberOf, type Radix } from '../expressions/value';
import { pendingInterrupts } from '../peripherals/interrupts';
import type { Command } from './command';

const MAX_COUNT = 4096;
const ROW_BYTES = 16;
const UNIT_SIZES: Readonly<Record<string, 1 | 2 | 4>> = { b: 1, h: 2, w: 4 };

function countOf(text: string, otherwise: number): number {
  const count = text ? Number(text) : otherwise;
  if (count < 1 || count > MAX_COUNT) throw new DebuggerError(`The count must be 1 to ${MAX_COUNT}.`);
  return count;
}

function memoryRow(address: number, count: number, size: 1 | 2 | 4, { machine }: Scope): string {
  const units = Array.from({ length: count }, (_, at) => machine.peek(address + at * size, size));
  const digits = units.map((unit) => (unit === undefined ? '??'.repeat(size) : hex(unit, 2 * size).slice(2)));
  const row = `${hex(address)}: ${digits.join(' ')}`;
  if (size > 1) return row;
  const text = units.map((byte = 0) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.'));
  return `${row}${'   '.repeat(ROW_BYTES - count)}  ${text.join('')}`;
}

/** `word` stands for what is at `address`, which may have been overwritten since it ran. */
function instructionRow(address: number, word: number | undefined, { machine, index }: Scope): string {
  const row = disassemble(address, (at) => (at === address ? word : machine.peek(at, 2)), index);
  const place = index.nameOf(address);
  const comment = row?.comment ? `  ; ${row.comment}` : '';
  return `${hex(address)}${place ? ` <${place}>` : ''}: ${row?.text ?? '(no memory)'}${comment}`;
}

export const INSPECT_COMMANDS: readonly Command[] = [
  {
    name: 'x',
    usage: '[/COUNT[b|h|w|i]] ADDRESS',
    summary: 'Examine memory as bytes, halfwords, words or instructions',
    syntax: /^(?:\/(\d*)x?([bhwi]?)x?\s+)?([^/\s].*)$/,
    run([countText, unit, expression], { scope }) {
      const start = numberOf(evaluate(expression, scope)) >>> 0;
      const count = countOf(countText, 16);
      if (unit === 'i') {
        const addresses = Array.from({ length: count }, (_, at) => start - (start % 2) + 2 * at);
        return addresses.map((at) => instructionRow(at, scope.machine.peek(at, 2), scope)).join('\n');
      }
      const size = UNIT_SIZES[unit || 'b'];
      const perRow = ROW_BYTES / size;
      return Array.from({ length: Math.ceil(count / perRow) }, (_, row) =>
        memoryRow(start + row * ROW_BYTES, Math.min(perRow, count - row * perRow), size, scope),
      ).join('\n');
    },
  },
  {
    name: 'interrupts',
    usage: '',
    summary: 'List the pending interrupts, and why each is not taken',
    syntax: /^$/,
    run(_, { scope }) {
      const rows = pendingInterrupts(scope.machine).map(({ source, vector, flag, level, obstacles }) => {
        const factor = flag ? `, ${flag}, level ${level}` : '';
        return `${source} (vector ${vector}${factor}): ${obstacles.join('; ') || 'taken next'}`;
      });
      return rows.join('\n') || 'No interrupt is pending.';
    },
  },
  {
    name: 'last',
    usage: '[COUNT]',
    summary: 'Show the last instructions that ran, each with its clock count',
    syntax: /^(\d*)$/,
    run([count], host) {
      const recent = host.debugger.recentInstructions(countOf(count, 16));
      const width = String(recent.at(-1)?.cycles).length;
      const rows = recent.map(
        ({ cycles, pc, word }) =>
          `${String(cycles).padStart(width)}  ${instructionRow(pc, word, host.scope)}`,
      );
      return rows.join('\n') || 'No instruction has run yet.';
    },
  },
  {
    name: 'radix',
    usage: '[2|10|16|auto]',
    summary: 'Show or set the base in which values are shown',
    syntax: /^(2|10|16|auto|)$/,
    choices: ['2', '10', '16', 'auto'],
    run([radix], host) {
      if (radix) host.setRadix(radix === 'auto' ? undefined : (Number(radix) as Radix));
      return `The radix is ${radix || (host.radix ?? 'auto')}.`;
    },
  },
];
