import type { Check } from './checks';

export const BUS_CHECKS = {
  forbiddenBit: {
    id: 'bus-control-forbidden-bit',
    title: 'A forbidden bit of the bus control register is set',
    fix: 'Write 0 to bits 14 and 4 of 0x4812E.',
  },
  romWrite: {
    id: 'write-to-rom',
    title: 'A write to ROM',
    fix: 'Check the pointer, and link variables into RAM.',
  },
  noDevice: {
    id: 'no-device',
    title: 'An access where nothing answers',
    fix: "Check the pointer, or add the missing memory to the board's description.",
  },
  noChipEnable: {
    id: 'no-chip-enable',
    title: 'An access to an area that has no chip-enable pin',
    fix: 'Check the pointer, or set CEFUNC so that a pin serves this area.',
  },
  debugArea: {
    id: 'debug-area-access',
    title: 'An access to area 2 outside debug mode',
    fix: 'Keep the program out of 0x60000-0x7FFFF.',
  },
  narrowBurstRom: {
    id: 'burst-rom-8-bit',
    title: 'Burst ROM is set to 8 bits',
    fix: 'Clear A10SZ, or clear A10DRA and A9DRA to read the device as ordinary ROM.',
  },
  bigEndianBoot: {
    id: 'boot-area-big-endian',
    title: 'The boot area is made big-endian',
    fix: 'Leave A10EC at 0.',
  },
  dramStrobes: {
    id: 'dram-strobes-not-selected',
    title: 'Successive RAS mode is used without #DRD and #DWE',
    fix: 'Set CFP20 and CFP21 and clear CFEX2 before using DRAM with CRAS = 1.',
  },
  refreshStopped: {
    id: 'dram-refresh-stopped',
    title: 'Saving power stops the refresh of DRAM',
    fix: 'Start a self-refresh first: clear RPC2, set RPC1, then set RPC2.',
  },
  refreshTimerIdle: {
    id: 'dram-refresh-timer-idle',
    title: 'DRAM is used while its refresh timer stands still',
    fix: 'Run 8-bit timer 0 (PSCON, P8TON0 and PTRUN0) before using DRAM.',
  },
  selfRefreshAccess: {
    id: 'dram-access-in-self-refresh',
    title: 'DRAM is accessed during a self-refresh',
    fix: 'Clear RPC2 first, and keep the code and stack that do so outside DRAM.',
  },
  refreshMethodChanged: {
    id: 'dram-refresh-method-changed',
    title: 'The refresh method is changed while refresh is on',
    fix: 'Clear RPC2 before setting RPC1.',
  },
} satisfies Record<string, Check>;
