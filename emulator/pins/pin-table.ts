// What each of the 42 port pins can do, after the manual's pin tables.

export interface PinInfo {
  readonly name: string;
  /** Its function with CFK or CFP set; a pair is the function as an input, then as an output. */
  readonly alternate: string | readonly [string, string];
  /** A field that overrides CFP, and the function that it selects. */
  readonly extension?: readonly [field: string, selects: string];
  /** A field that selects a function of serial channel 2 or 3, as long as CFP is 0. */
  readonly serial?: readonly [field: string, selects: string];
}

// prettier-ignore
export const PORT_PINS: readonly PinInfo[] = [
  { name: 'K50', alternate: '#DMAREQ0' },
  { name: 'K51', alternate: '#DMAREQ1' },
  { name: 'K52', alternate: '#ADTRG' },
  { name: 'K53', alternate: '#DMAREQ2' },
  { name: 'K54', alternate: '#DMAREQ3' },
  ...[0, 1, 2, 3, 4, 5, 6, 7].map((n) => ({ name: `K6${n}`, alternate: `AD${n}` })),
  { name: 'P00', alternate: 'SIN0' },
  { name: 'P01', alternate: 'SOUT0' },
  { name: 'P02', alternate: '#SCLK0' },
  { name: 'P03', alternate: '#SRDY0' },
  { name: 'P04', alternate: 'SIN1', extension: ['CFEX4', '#DMAACK2'] },
  { name: 'P05', alternate: 'SOUT1', extension: ['CFEX5', '#DMAEND2'] },
  { name: 'P06', alternate: '#SCLK1', extension: ['CFEX6', '#DMAACK3'] },
  { name: 'P07', alternate: '#SRDY1', extension: ['CFEX7', '#DMAEND3'] },
  { name: 'P10', alternate: ['EXCL0', 'T8UF0'], extension: ['CFEX1', 'DST0'] },
  { name: 'P11', alternate: ['EXCL1', 'T8UF1'], extension: ['CFEX1', 'DST1'] },
  { name: 'P12', alternate: ['EXCL2', 'T8UF2'], extension: ['CFEX0', 'DST2'] },
  { name: 'P13', alternate: ['EXCL3', 'T8UF3'], extension: ['CFEX1', 'DPCO'] },
  { name: 'P14', alternate: ['P14', 'FOSC1'], extension: ['CFEX0', 'DCLK'] },
  { name: 'P15', alternate: ['EXCL4', '#DMAEND0'], serial: ['SSCLK3', '#SCLK3'] },
  { name: 'P16', alternate: ['EXCL5', '#DMAEND1'], serial: ['SSOUT3', 'SOUT3'] },
  { name: 'P20', alternate: '#DRD' },
  { name: 'P21', alternate: '#DWE', extension: ['CFEX2', '#GAAS'] },
  { name: 'P22', alternate: 'TM0' },
  { name: 'P23', alternate: 'TM1' },
  { name: 'P24', alternate: 'TM2', serial: ['SSRDY2', '#SRDY2'] },
  { name: 'P25', alternate: 'TM3', serial: ['SSCLK2', '#SCLK2'] },
  { name: 'P26', alternate: 'TM4', serial: ['SSOUT2', 'SOUT2'] },
  { name: 'P27', alternate: 'TM5', serial: ['SSIN2', 'SIN2'] },
  { name: 'P30', alternate: ['#WAIT', '#CE4+5'] },
  { name: 'P31', alternate: '#BUSGET', extension: ['CFEX3', '#GARD'] },
  { name: 'P32', alternate: '#DMAACK0', serial: ['SSRDY3', '#SRDY3'] },
  { name: 'P33', alternate: '#DMAACK1', serial: ['SSIN3', 'SIN3'] },
  { name: 'P34', alternate: ['#BUSREQ', '#CE6'] },
  { name: 'P35', alternate: '#BUSACK' },
];

/** Pins with a single purpose. NMI and RESET are active low. */
export const SYSTEM_PINS = ['NMI', 'RESET', 'BCLK'] as const;

export const PIN_NAMES: readonly string[] = [...PORT_PINS.map(({ name }) => name), ...SYSTEM_PINS];

/** The chip's own pull-ups. */
export const PULLED_UP: readonly string[] = ['K50', 'K51', 'K52', 'K53', 'K54', 'NMI', 'RESET'];

/** Outputs whose activity within a bus cycle or for a probe is not modelled, and the level at which they rest. */
// prettier-ignore
export const RESTING_OUTPUTS: Readonly<Record<string, 0 | 1>> = {
  DST0: 0, DST1: 0, DST2: 0, DPCO: 0, DCLK: 0, '#DRD': 1, '#DWE': 1, '#GAAS': 1, '#GARD': 1, '#CE4+5': 1, '#CE6': 1,
};
