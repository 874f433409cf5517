// The on-chip I/O registers, after the I/O map of Epson's S1C33209/221/222 Technical Manual.
import data from './registers.json';

export interface FieldInfo {
  readonly name: string;
  readonly lsb: number;
  readonly width: number;
  readonly access: 'rw' | 'r' | 'w';
  /** After a cold start; null where the chip leaves it undefined. */
  readonly reset: number | null;
  readonly title: string;
  /** Meanings by decimal value; absent for plain numbers. */
  readonly values?: Readonly<Record<string, string>>;
  readonly note?: string;
}

export interface RegisterInfo {
  readonly name: string;
  readonly address: number;
  /** In bytes. */
  readonly size: number;
  readonly block: string;
  readonly title: string;
  readonly note?: string;
  /** Highest bit first. */
  readonly fields: readonly FieldInfo[];
}

export const BLOCK_TITLES: Readonly<Record<string, string>> = {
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

type StoredRegister = Omit<RegisterInfo, 'address'> & { readonly address: string };

/** In address order. */
export const REGISTERS: readonly RegisterInfo[] = (data.registers as unknown as StoredRegister[]).map(
  (register) => ({
    ...register,
    address: Number(register.address),
  }),
);

const byName = new Map(REGISTERS.map((register) => [register.name, register]));
const byAddress = new Map<number, RegisterInfo>();
const fieldsByName = new Map<string, { register: RegisterInfo; field: FieldInfo }>();
for (const register of REGISTERS) {
  for (let offset = 0; offset < register.size; offset++) byAddress.set(register.address + offset, register);
  for (const field of register.fields) fieldsByName.set(field.name, { register, field });
}

export function registerNamed(name: string): RegisterInfo | undefined {
  return byName.get(name);
}

/** The register that holds the byte at an address. Mirrors of the I/O block are not looked up. */
export function registerAt(address: number): RegisterInfo | undefined {
  return byAddress.get(address);
}

export function fieldNamed(name: string): { register: RegisterInfo; field: FieldInfo } | undefined {
  return fieldsByName.get(name);
}

/** The field's bits, in place in its register. */
export function fieldMask(field: Pick<FieldInfo, 'lsb' | 'width'>): number {
  return ((1 << field.width) - 1) << field.lsb;
}

export function fieldValue(field: Pick<FieldInfo, 'lsb' | 'width'>, registerValue: number): number {
  return (registerValue & fieldMask(field)) >> field.lsb;
}
