// What the Peripherals tree says, apart from how VS Code draws it.
import { hex } from '../../emulator/isa/hex';
import { fieldValue, REGISTERS, type FieldInfo, type RegisterInfo } from '../../emulator/registers/table';

export interface Row {
  readonly kind: 'block' | 'register' | 'field';
  /** Unique, and the same at every stop, so that the tree keeps its open rows. */
  readonly id: string;
  readonly label: string;
  readonly description: string;
  readonly tooltip: string;
  readonly children: readonly Row[];
}

const BLOCK_TITLES: Readonly<Record<string, string>> = {
  ADC: 'A/D converter',
  BCU: 'Bus control unit',
  CLG: 'Clock generator',
  CTM: 'Clock timer',
  HSDMA: 'High-speed DMA',
  IDMA: 'Intelligent DMA',
  ITC: 'Interrupt controller',
  PORT: 'Input and I/O ports',
  PRESCALER: 'Peripheral clocks',
  SIO: 'Serial interface',
  T8: '8-bit timers',
  T16: '16-bit timers',
  WDT: 'Watchdog timer',
};
const ACCESS = { rw: 'read/write', r: 'read-only', w: 'write-only' };

function paragraphs(...parts: (string | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

function fieldRow(register: RegisterInfo, field: FieldInfo, registerValue: number): Row {
  const { name, lsb, width, title, values, access } = field;
  const value = fieldValue(field, registerValue);
  const isNumber = !values && width > 4;
  const meaning = isNumber ? String(value) : values?.[value];
  const bits = width === 1 ? `bit ${lsb}` : `bits ${lsb + width - 1}:${lsb}`;
  // What a write-only field reads as says nothing about it.
  const readable = access !== 'w';
  return {
    kind: 'field',
    id: `${register.name}.${name}`,
    label: readable ? `${name} = ${isNumber ? hex(value, Math.ceil(width / 4)) : value}` : name,
    description: [readable ? meaning : ACCESS.w, title].filter(Boolean).join(' · '),
    tooltip: paragraphs(
      `${title}\n${register.name} ${bits}, ${ACCESS[access]}, ${field.reset ?? 'undefined'} after reset`,
      Object.entries(values ?? {})
        .map(([code, text]) => `${code}: ${text}`)
        .join('\n'),
      field.note,
    ),
    children: [],
  };
}

function registerRow(register: RegisterInfo, value: number): Row {
  const { name, title, size, address, note, fields } = register;
  return {
    kind: 'register',
    id: name,
    label: `${name} = ${hex(value, size * 2)}`,
    description: title,
    tooltip: paragraphs(`${title}\n${size * 8} bits at ${hex(address)}`, note),
    children: fields.map((field) => fieldRow(register, field, value)),
  };
}

/** The blocks by name, each with its registers in address order. */
export function peripheralRows(values: Readonly<Record<string, number>>): Row[] {
  const blocks = [...new Set(REGISTERS.map((register) => register.block))];
  return blocks
    .sort((a, b) => a.localeCompare(b, 'en', { numeric: true }))
    .map((block) => {
      const registers = REGISTERS.filter((register) => register.block === block);
      return {
        kind: 'block',
        id: block,
        label: block,
        description: BLOCK_TITLES[block],
        tooltip: `${BLOCK_TITLES[block]}\n${registers.length} registers from ${hex(registers[0].address)}`,
        children: registers.map((register) => registerRow(register, values[register.name])),
      };
    });
}
