import type { Check } from './checks';

export const INTERRUPT_CHECKS = {
  flagUndefined: {
    id: 'interrupt-flag-undefined',
    title: 'An interrupt or IDMA request is let through before its flag has been cleared',
    fix: 'Clear the factor flag after every reset, before enabling the interrupt or IDMA.',
  },
  levelUndefined: {
    id: 'interrupt-level-undefined',
    title: 'An interrupt is let through before its level has been set',
    fix: 'Write the priority register after every reset, before enabling the interrupt.',
  },
  flagNotCleared: {
    id: 'interrupt-flag-not-cleared',
    title: 'A handler lets its own interrupt in again without clearing the flag',
    fix: 'Clear the factor flag before `reti`, and before lowering IL with IE set.',
  },
  flagsLost: {
    id: 'interrupt-flags-lost',
    title: 'A bit instruction clears other pending interrupt flags',
    fix: 'While RSTONLY is 1, clear a flag by storing a byte with only its bit set.',
  },
  flagPolarity: {
    id: 'interrupt-flag-polarity',
    title: 'An interrupt flag is cleared with the wrong value',
    fix: 'Write 1 to clear a flag while RSTONLY is 1, and 0 while RSTONLY is 0.',
  },
  writeBackRace: {
    id: 'interrupt-write-back-race',
    title: 'A read-modify-write undoes a change that the hardware has just made',
    fix: 'Use the reset-only and set-only methods (RSTONLY, IDMAONLY, DENONLY), which need no read.',
  },
  setOnly: {
    id: 'idma-bit-set-only',
    title: 'An IDMA request or enable bit is cleared in set-only mode',
    fix: 'Write 0 to IDMAONLY or DENONLY first.',
  },
  trapTableLocked: {
    id: 'trap-table-locked',
    title: 'TTBR is written while it is protected',
    fix: 'Write 0x59 to TBRP, then write all of TTBR as one word.',
  },
  trapTableAddress: {
    id: 'trap-table-address',
    title: 'TTBR is given an address that it cannot hold',
    fix: 'Put the trap table on a 1 KB boundary below 0x10000000.',
  },
  trapTableHalves: {
    id: 'trap-table-in-halves',
    title: 'TTBR is changed in halves while the watchdog can raise an NMI',
    fix: 'Write all of TTBR as one word.',
  },
  reservedBit: {
    id: 'interrupt-reserved-bit',
    title: "A reserved bit of the clock timer's priority register is set",
    fix: 'Write 0 to bits 7-3.',
  },
} satisfies Record<string, Check>;
