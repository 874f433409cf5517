// From a board as its file spells it to the description that a machine is built from.
import { type BoardDescription, FLASH_BYTES, type MemoryDescription } from './board';

/** A number, a hex string such as "0x40000", or a size such as "256KB". */
type Quantity = number | string;

type MemoryEntry = Omit<MemoryDescription, 'size'> & { readonly size?: Quantity };

export interface BoardFile extends Partial<Omit<BoardDescription, 'memory' | 'openBus'>> {
  readonly $schema?: string;
  readonly version?: number;
  readonly extends?: string;
  readonly memory?: readonly MemoryEntry[];
  readonly openBus?: Quantity;
}

const DEFAULTS = {
  osc1Hz: 32_768,
  pll: 1,
  busRatio: 1,
  bootFrom: 'external',
  openBus: 0,
  semihosting: true,
  pullUps: [],
  analogVolts: 3.3,
} satisfies BoardFile;

const FILE_ONLY = ['$schema', 'version', 'extends'];

function amount(quantity: Quantity): number {
  const size = /^([\d.]+) ?([KM])/i.exec(String(quantity));
  return size ? Number(size[1]) * (size[2].toUpperCase() === 'K' ? 0x400 : 0x100000) : Number(quantity);
}

/** `file` must fit the schema. Each of its properties replaces that of `base` whole. */
export function describeBoard(file: BoardFile, base?: BoardDescription): BoardDescription {
  const own = Object.fromEntries(Object.entries(file).filter(([name]) => !FILE_ONLY.includes(name)));
  const board = { ...DEFAULTS, ...base, ...own } as Required<BoardFile>;
  return {
    ...board,
    openBus: amount(board.openBus),
    memory: board.memory.map((entry) => ({ ...entry, size: amount(entry.size ?? FLASH_BYTES[entry.part!]) })),
  };
}
