import type { Check } from './checks';

export const SERIAL_CHECKS = {
  changedWhileEnabled: {
    id: 'serial-changed-while-enabled',
    title: 'Serial settings changed while the channel is enabled',
    fix: 'Clear TXEN and RXEN, change the settings, then enable the channel again.',
  },
  irdaUnset: {
    id: 'serial-irda-unset',
    title: 'Serial channel used with its IrDA register never written',
    fix: 'Write the IrDA register before enabling the channel: 0 selects the normal interface and the 1/16 ratio.',
  },
  irdaInvalid: {
    id: 'serial-irda-invalid',
    title: 'Unsupported IrDA setting',
    fix: 'Set IRMD to 0, or to 2 together with an asynchronous mode and DIVMD = 0.',
  },
  frameCut: {
    id: 'serial-frame-cut',
    title: 'Serial channel stopped in the middle of a frame',
    fix: 'Wait until TDBE is 1 and TEND is 0, and nothing is arriving. After a cut reception, clear both TXEN and RXEN.',
  },
  fullDuplex: {
    id: 'serial-synchronous-duplex',
    title: 'Both directions enabled in a clock-synchronized mode',
    fix: 'Set only one of TXEN and RXEN at a time.',
  },
  earlyWrite: {
    id: 'serial-early-write',
    title: 'Synchronous master written to before its first clock',
    fix: 'Wait for the baud timer to underflow once before writing TXD.',
  },
  bufferOverwritten: {
    id: 'serial-buffer-overwritten',
    title: 'Transmit buffer written while full',
    fix: 'Wait until TDBE is 1 before writing TXD.',
  },
  transmitterOff: {
    id: 'serial-transmitter-off',
    title: 'Transmit buffer written while the transmitter is disabled',
    fix: 'Set TXEN before writing TXD.',
  },
  noClock: {
    id: 'serial-no-clock',
    title: 'Transmit buffer written while the baud timer gives no clock',
    fix: "Turn on the 8-bit timer's prescaler clock, and set its PTOUT and PTRUN bits.",
  },
  tooFast: {
    id: 'serial-too-fast',
    title: 'Serial rate above 1 Mbps',
    fix: "Raise the baud timer's reload value or its prescaler ratio.",
  },
  overrun: {
    id: 'serial-overrun',
    title: 'Received byte lost',
    fix: 'Read RXD before the next frame is complete.',
  },
  badByteKept: {
    id: 'serial-bad-byte-kept',
    title: 'Receive-error handler leaves the receive interrupt pending',
    fix: 'Clear the receive-buffer-full factor flag in the receive-error handler too.',
  },
  pinNotRouted: {
    id: 'serial-pin-not-routed',
    title: 'Serial channel used without its pin',
    fix: "For channels 0 and 1 set the pin's CFP bit and clear its CFEX bit; for 2 and 3 set its SS bit and clear its CFP bit.",
  },
} satisfies Record<string, Check>;
