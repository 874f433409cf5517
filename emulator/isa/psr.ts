export interface PsrField {
  readonly name: string;
  readonly lsb: number;
  readonly width: number;
  readonly title: string;
}

export const PSR_FIELDS: readonly PsrField[] = [
  { name: 'N', lsb: 0, width: 1, title: 'Negative' },
  { name: 'Z', lsb: 1, width: 1, title: 'Zero' },
  { name: 'V', lsb: 2, width: 1, title: 'Signed overflow' },
  { name: 'C', lsb: 3, width: 1, title: 'Carry or borrow' },
  { name: 'IE', lsb: 4, width: 1, title: 'Interrupt enable' },
  { name: 'DS', lsb: 6, width: 1, title: "Dividend's sign" },
  { name: 'MO', lsb: 7, width: 1, title: 'mac overflow' },
  { name: 'IL', lsb: 8, width: 4, title: 'Interrupt level' },
];
