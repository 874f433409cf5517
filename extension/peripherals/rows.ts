// What the Peripherals tree says, apart from how VS Code draws it.
import { hex } from '../../emulator/isa/hex';
import { fieldMask, fieldValue, registerAt, type RegisterInfo } from '../../emulator/registers/table';
import type { Node, ValueNode } from './nodes';

export const RADIXES = ['Automatic', 'Hexadecimal', 'Decimal', 'Binary'] as const;
export type Radix = (typeof RADIXES)[number];

export interface Reading {
  readonly values: Readonly<Record<string, number>>;
  readonly summaries: Readonly<Record<string, string>>;
  /** By register, the bits that have changed lately. */
  readonly changes: Readonly<Record<string, number>>;
}

export interface Row {
  readonly label: string;
  readonly description: string;
  readonly changed: boolean;
}

const ACCESS = { rw: 'read/write', r: 'read-only', w: 'write-only' };

function paragraphs(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

export function isWritable({ register, field }: ValueNode): boolean {
  return (field ? [field] : register.fields).some(({ access }) => access !== 'r');
}

/** Undefined if it is write-only, since what that reads as says nothing. */
export function valueOf({ register, field }: ValueNode, { values }: Reading): number | undefined {
  if ((field ? [field] : register.fields).every(({ access }) => access === 'w')) return undefined;
  return field ? fieldValue(field, values[register.name]) : values[register.name];
}

export function valueText(node: ValueNode, reading: Reading, radix: Radix): string | undefined {
  const { register, field } = node;
  const value = valueOf(node, reading);
  if (value === undefined) return undefined;
  const width = field?.width ?? 8 * register.size;
  const isCode = radix === 'Automatic' && (field?.values !== undefined || width <= 4);
  if (width === 1 || radix === 'Decimal' || isCode) return String(value);
  return radix === 'Binary'
    ? `0b${value.toString(2).padStart(width, '0')}`
    : hex(value, Math.ceil(width / 4));
}

function hasChanged(node: Node, reading: Reading): boolean {
  if (node.kind !== 'value') return node.children.some((child) => hasChanged(child, reading));
  return (reading.changes[node.register.name] & (node.field ? fieldMask(node.field) : ~0)) !== 0;
}

export function rowOf(node: Node, reading: Reading, radix: Radix): Row {
  const changed = hasChanged(node, reading);
  if (node.kind !== 'value')
    return { label: node.title, description: reading.summaries[node.name] ?? '', changed };
  const { name, register, field } = node;
  const { title } = field ?? register;
  const [value, text] = [valueOf(node, reading), valueText(node, reading, radix)];
  if (value === undefined) return { label: name, description: `${ACCESS.w} · ${title}`, changed: false };
  const decimal = field && text !== String(value) ? String(value) : undefined;
  const meaning = field?.values?.[value] ?? decimal;
  return { label: `${name} = ${text}`, description: meaning ? `${meaning} · ${title}` : title, changed };
}

/** It holds nothing that changes. A group has none, and so shows its whole line. */
export function tooltipOf({ register, field }: ValueNode): string {
  if (!field)
    return paragraphs(
      `${register.title}\n${register.size * 8} bits at ${hex(register.address)}`,
      register.note,
    );
  const { lsb, width, title, values = {}, access, reset, note } = field;
  const bits = width === 1 ? `bit ${lsb}` : `bits ${lsb + width - 1}:${lsb}`;
  return paragraphs(
    `${title}\n${register.name} ${bits}, ${ACCESS[access]}, ${reset ?? 'undefined'} after reset`,
    Object.entries(values)
      .map(([code, text]) => `${code}: ${text}`)
      .join('\n'),
    note,
  );
}

/** The register at an address as typed: hexadecimal, with or without 0x, of any of its bytes. */
export function registerAtText(text: string): RegisterInfo | undefined {
  const digits = /^(?:0x)?([\da-f]+)h?$/i.exec(text.trim())?.[1];
  return digits ? registerAt(parseInt(digits, 16)) : undefined;
}
