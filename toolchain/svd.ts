// The register table as a CMSIS-SVD file.
import { hex } from '../emulator/isa/hex';
import {
  BLOCK_TITLES,
  type FieldInfo,
  fieldMask,
  type RegisterInfo,
  REGISTERS,
} from '../emulator/registers/table';
import { FACTORS } from '../emulator/registers/vectors';

const ACCESS = { rw: 'read-write', r: 'read-only', w: 'write-only' };
/** By how a field's note begins. Where a mode decides, this is its state after reset. */
const WRITE_EFFECTS = {
  'write 1 to clear': 'oneToClear',
  'write 1 to set': 'oneToSet',
  'write 0 to clear': 'zeroToClear',
};
/** The factors that each block raises, by their ids. */
const FACTOR_IDS: Readonly<Record<string, RegExp | undefined>> = {
  ADC: /^ADE/,
  CTM: /^CTM/,
  HSDMA: /^HDM/,
  IDMA: /^IDMA/,
  PORT: /^[PK]\d/,
  SIO: /^S/,
  T8: /^8T/,
  T16: /^16T/,
};

function leaves(values: Record<string, string | number | undefined>): string[] {
  return Object.entries(values).flatMap(([tag, value]) => {
    if (value === undefined) return [];
    return `<${tag}>${String(value).replace(/[&<>]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</${tag}>`;
  });
}

function element(tag: string, lines: readonly string[], attributes = ''): string[] {
  return [`<${tag}${attributes}>`, ...lines.map((line) => `  ${line}`), `</${tag}>`];
}

/** A name must be a C identifier, which 8T1ON is not. */
function described({ name, title, note }: FieldInfo | RegisterInfo): Record<string, string> {
  return { name: name.replace(/^\d/, '_$&'), description: note ? `${title} (${note})` : title };
}

function identifier(meaning: string): string {
  const words =
    meaning
      .replace('θ', 'theta')
      .replaceAll('/', ' ')
      .match(/[a-z\d]+/gi) ?? [];
  return words
    .join('_')
    .toUpperCase()
    .replace(/^(?![A-Z])/, 'V');
}

function choices(values: Readonly<Record<string, string>>): string[] {
  const names = Object.values(values).map(identifier);
  const entries = Object.entries(values).flatMap(([value, description], at) => {
    const unique = names.indexOf(names[at]) === names.lastIndexOf(names[at]);
    const name = unique ? names[at] : `${names[at]}_${value}`;
    return element('enumeratedValue', leaves({ name, description, value }));
  });
  return element('enumeratedValues', entries);
}

function fieldElement(field: FieldInfo): string[] {
  const { lsb, width, access, note, values } = field;
  return element('field', [
    ...leaves({
      ...described(field),
      bitOffset: lsb,
      bitWidth: width,
      access: ACCESS[access],
      modifiedWriteValues: Object.entries(WRITE_EFFECTS).find(([start]) => note?.startsWith(start))?.[1],
      readAction: /^reading .*clears/.test(note ?? '') ? 'modifyExternal' : undefined,
    }),
    ...(values ? choices(values) : []),
  ]);
}

function registerElement(register: RegisterInfo, base: number): string[] {
  const { address, size, fields } = register;
  const defined = fields.filter(({ reset }) => reset !== null);
  const resetValue = defined.reduce((bits, { reset, lsb }) => bits | (reset! << lsb), 0);
  const resetMask = defined.reduce((bits, field) => bits | fieldMask(field), 0);
  const uniform = fields.every(({ access }) => access === fields[0].access);
  return element('register', [
    ...leaves({
      ...described(register),
      addressOffset: hex(address - base, 2),
      size: 8 * size,
      access: ACCESS[uniform ? fields[0].access : 'rw'],
      resetValue: hex(resetValue, 2 * size),
      resetMask: hex(resetMask, 2 * size),
    }),
    ...element('fields', fields.flatMap(fieldElement)),
  ]);
}

/** The blocks' registers are interleaved, so each claims only its own runs of bytes. */
function addressBlocks(registers: readonly RegisterInfo[], base: number): string[] {
  const runs: { start: number; size: number }[] = [];
  for (const { address, size } of registers) {
    const last = runs.at(-1);
    if (last && last.start + last.size === address) last.size += size;
    else runs.push({ start: address, size });
  }
  return runs.flatMap(({ start, size }) =>
    element('addressBlock', leaves({ offset: hex(start - base, 2), size, usage: 'registers' })),
  );
}

function interrupts(block: string): string[] {
  return FACTORS.filter(({ id }) => FACTOR_IDS[block]?.test(id)).flatMap(({ id, title, vector }) =>
    element('interrupt', leaves({ name: `INT_${id}`, description: title, value: vector })),
  );
}

function peripheralElement([name, description]: [string, string]): string[] {
  const registers = REGISTERS.filter(({ block }) => block === name);
  const base = registers[0].address & ~3;
  return element('peripheral', [
    ...leaves({ name, description, baseAddress: hex(base) }),
    ...addressBlocks(registers, base),
    ...interrupts(name),
    ...element(
      'registers',
      registers.flatMap((register) => registerElement(register, base)),
    ),
  ]);
}

export function svdText(): string {
  const device = [
    ...leaves({
      name: 'S1C33209',
      series: 'S1C33',
      version: '1.0',
      description: 'The on-chip I/O registers of the Epson S1C33209, S1C33221 and S1C33222',
      addressUnitBits: 8,
      width: 32,
    }),
    ...element('peripherals', Object.entries(BLOCK_TITLES).flatMap(peripheralElement)),
  ];
  const declaration = '<?xml version="1.0" encoding="utf-8"?>';
  return [declaration, ...element('device', device, ' schemaVersion="1.3"'), ''].join('\n');
}
