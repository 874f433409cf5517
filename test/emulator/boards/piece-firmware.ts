// Small P/ECE programs for the display and the speaker.
import { store } from '../rig';
import { fieldNamed } from '../../../emulator/registers/table';

function setBits(...names) {
  return names.map((name) => {
    const { register, field } = fieldNamed(name);
    return `xbset [${register.address + (field.lsb >> 3)}],${field.lsb & 7}`;
  });
}

const source = (...lines) =>
  ['.word start', 'start:', ...lines, 'spin:', 'jp spin', ''].join('\n').replaceAll(' / ', '\n');

/** A square wave of 24 MHz / `period` on the speaker's pin. */
export function tone(period, { amplifier = true, high = period / 4 } = {}) {
  return source(
    ...setBits('IOC31', 'CFP23', 'P16TON1'),
    ...(amplifier ? ['xbclr [0x402dd],1'] : setBits('P31D')),
    store('T16_1_CMPB', period - 1),
    store('T16_1_CMPA', period - high - 1),
    ...setBits('PRESET1', 'PTM1', 'PRUN1'),
  );
}

const send = (byte, label) =>
  `xld.w %r0,${byte} / xld.b [0x401f5],%r0 / xld.w %r0,50 / ${label}: / sub %r0,1 / jrne ${label}`;

/** Display on, then levels 3, 2 and 1 at x = 72, 73 and 74 of the top row. The bytes are as the CPU writes them. */
export const THREE_DOTS = source(
  ...setBits('P33D', 'IOC33', 'IOC21', 'IOC20', 'SSRDY3', 'SSCLK3', 'SSOUT3'),
  'xbclr [0x402d9],0 / xbclr [0x402d9],1',
  ...setBits('P8TPCK5', 'P8TON5'),
  `xld.w %r0,1 / xld.b [${fieldNamed('RLD5').register.address}],%r0`,
  ...setBits('PTOUT5', 'PSET5', 'PTRUN5'),
  'xld.w %r0,0x80 / xld.b [0x401f8],%r0',
  send(0xf5, 'on'),
  ...setBits('P21D'),
  send(0b011, 'high'),
  send(0b101, 'low'),
);
