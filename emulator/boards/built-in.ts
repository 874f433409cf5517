import type { BoardDescription } from './board';

const MB = 0x100000;

export const GENERIC_BOARD: BoardDescription = {
  name: 'generic',
  chip: 'S1C33209',
  osc3Hz: 20_000_000,
  osc1Hz: 32_768,
  pll: 1,
  busRatio: 1,
  bootFrom: 'external',
  memory: [
    { kind: 'ram', chipEnable: 'CE4', size: MB },
    { kind: 'ram', chipEnable: 'CE5', size: MB },
    { kind: 'ram', chipEnable: 'CE7', size: 2 * MB },
    { kind: 'ram', chipEnable: 'CE8', size: 2 * MB },
    { kind: 'ram', chipEnable: 'CE9', size: 4 * MB },
    { kind: 'rom', chipEnable: 'CE10', size: 4 * MB },
  ],
  openBus: 0,
  semihosting: true,
  pullUps: [],
  analogVolts: 3.3,
  leds: [{ name: 'LED1', pin: 'P07', activeLevel: 1, colour: 'green' }],
  buttons: [{ name: 'SW1', pin: 'K50', activeLevel: 0, key: 'b' }],
};

const BOARDS: BoardDescription[] = [
  GENERIC_BOARD,
  { ...GENERIC_BOARD, name: 'generic-60mhz', osc3Hz: 15_000_000, pll: 4, busRatio: 2 },
  { ...GENERIC_BOARD, name: 'generic-221', chip: 'S1C33221', bootFrom: 'internal' },
  { ...GENERIC_BOARD, name: 'generic-222', chip: 'S1C33222', bootFrom: 'internal' },
];

export const BUILT_IN_BOARDS: ReadonlyMap<string, BoardDescription> = new Map(
  BOARDS.map((board) => [board.name, board]),
);
