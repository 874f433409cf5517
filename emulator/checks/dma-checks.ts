import type { Check } from './checks';

export const DMA_CHECKS = {
  inHalt: {
    id: 'dma-in-halt',
    title: 'DMA starts in basic HALT mode, where the chip malfunctions',
    fix: 'Wait in a loop while DMA may be triggered, or disable DMA before halt.',
  },
  zeroCount: {
    id: 'dma-zero-count',
    title: 'DMA starts with a transfer count of 0, which means the maximum',
    fix: 'Set the count before each use; a finished transfer leaves it at 0.',
  },
  prohibitedMode: {
    id: 'dma-prohibited-mode',
    title: 'DMA starts in transfer mode 3',
    fix: 'Select single (0), successive (1) or block (2) mode.',
  },
  writtenWhileEnabled: {
    id: 'hsdma-written-while-enabled',
    title: 'An enabled HSDMA channel is reprogrammed',
    fix: 'Clear HSx_EN before writing the count, addresses or modes.',
  },
  readWhileEnabled: {
    id: 'hsdma-read-while-enabled',
    title: 'The count or an address of an enabled HSDMA channel is read',
    fix: 'Clear HSx_EN first. To wait for the end, poll HSx_EN or FHDMx.',
  },
  staleTrigger: {
    id: 'hsdma-stale-trigger',
    title: 'An HSDMA channel is enabled with an old trigger waiting',
    fix: 'Write 1 to HSx_TF just before setting HSx_EN.',
  },
  softwareTriggerIgnored: {
    id: 'hsdma-software-trigger-ignored',
    title: 'HSTx is written while the channel has a hardware trigger',
    fix: 'Set HSDxS to 0 to select the software trigger.',
  },
  undefinedTrigger: {
    id: 'hsdma-undefined-trigger',
    title: 'An HSDMA channel is enabled with an undefined trigger code',
    fix: 'Set HSDxS to a code from 0 to 12.',
  },
  singleAddressCopy: {
    id: 'hsdma-single-address-copy',
    title: 'Single-address HSDMA is set up like a copy between memories',
    fix: 'Set DUALMx to 1, or aim at external memory and route #DMAACKx to its pin.',
  },
  endPinIsInput: {
    id: 'hsdma-end-pin-is-input',
    title: '#DMAEND0 or #DMAEND1 is selected on a pin left as an input',
    fix: 'Set IOC15 or IOC16 to 1 as well as CFP15 or CFP16.',
  },
  baseInUse: {
    id: 'idma-base-in-use',
    title: 'The IDMA base address is written while IDMA is enabled, or read during a transfer',
    fix: 'Clear IDMAEN first.',
  },
  baseWriteOrder: {
    id: 'idma-base-write-order',
    title: 'The IDMA base address is written in bytes, or high half first',
    fix: 'Write it as one word, or as the low halfword and then the high one.',
  },
  baseMisaligned: {
    id: 'idma-base-misaligned',
    title: 'The IDMA base address is not on a word boundary',
    fix: 'Align the table of control information to 4 bytes.',
  },
  descriptorNotInRam: {
    id: 'idma-descriptor-not-in-ram',
    title: "An IDMA channel's control information is not in RAM",
    fix: 'Point the IDMA base address at a table in RAM before setting IDMAEN.',
  },
  descriptorBlank: {
    id: 'idma-descriptor-blank',
    title: 'An IDMA channel starts with blank control information',
    fix: 'Write its three words at the base address + 12 × the channel before it can be triggered.',
  },
  descriptorInEdoDram: {
    id: 'idma-descriptor-in-edo-dram',
    title: 'IDMA control information is in EDO DRAM in x2 speed mode, which corrupts the count',
    fix: 'Move the table to internal RAM, or select fast page mode by clearing REDO.',
  },
  startWhileBusy: {
    id: 'idma-start-while-busy',
    title: 'The IDMA start register is written before the last start has finished',
    fix: 'Set IDMAEN, and wait until DSTART reads 0.',
  },
  triggerLost: {
    id: 'idma-trigger-lost',
    title: 'An IDMA channel is triggered again before it has finished',
    fix: 'Space the triggers further apart than the transfer takes.',
  },
  requestWithFlagSet: {
    id: 'idma-request-with-flag-set',
    title: 'An IDMA request bit is set while the factor flag is still 1',
    fix: 'Clear the factor flag before setting the request bit again.',
  },
  softwareInterrupt: {
    id: 'idma-software-interrupt',
    title: 'A software-started IDMA transfer relies on FIDMA, which this chip never sets',
    fix: 'Poll DSTART instead.',
  },
  chainInterrupt: {
    id: 'idma-chain-interrupt',
    title: 'Only some channels of an IDMA chain have DINTEN set',
    fix: 'Set DINTEN in the first channel and in every linked one.',
  },
  standbyNotEnded: {
    id: 'idma-standby-not-ended',
    title: 'The factor that should end standby goes to an IDMA channel with DINTEN = 0',
    fix: 'Set DINTEN, so that the end of the transfer wakes the CPU.',
  },
} satisfies Record<string, Check>;
