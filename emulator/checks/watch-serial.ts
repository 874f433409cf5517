import { SP } from '../cpu/registers';
import { hex } from '../isa/hex';
import type { Core, Peripheral } from '../peripherals/core';
import type { Factor } from '../peripherals/interrupt-controller';
import type { Channel } from '../peripherals/serial/channel';
import type { Link } from '../peripherals/serial/link';
import type { PinFunction } from '../pins/pin';
import { fieldMask } from '../registers/table';
import { SERIAL_CHECKS as CHECKS } from './serial-checks';

type Parts = Pick<Core, 'store' | 'io' | 'itc' | 'cpu' | 'checks'>;

const FASTEST_BPS = 1_000_000;
const TRAP_FRAME_BYTES = 8;

export function watchSerial(core: Parts, channel: Channel): Peripheral {
  watchSettings(core, channel);
  watchTransfers(core, channel);
  return watchErrorHandler(core, channel);
}

function watchSettings({ checks, cpu }: Parts, { link, transmitter, receiver }: Channel): void {
  const { channel, fields } = link;
  const { TXEN, RXEN, TDBE, SMD, IRMD } = fields;
  const enables = TXEN.mask | RXEN.mask;
  const reportCuts = (stopped: number, cause: string): void => {
    const sending = TXEN.isSet && (transmitter.shifting || (!TDBE.isSet && link.clocked));
    if (stopped & TXEN.mask && sending)
      checks.report(CHECKS.frameCut, () => `${cause} while serial channel ${channel} was sending.`);
    if (stopped & RXEN.mask && receiver.inUnaskedFrame)
      checks.report(CHECKS.frameCut, () => `${cause} while serial channel ${channel} was receiving a frame.`);
  };
  for (const register of [TXEN.register, IRMD.register]) {
    const settings = register.info.fields.reduce((mask, field) => mask | fieldMask(field), 0) & ~enables;
    register.beforeWrite((written) => {
      const staysEnabled = link.enabled && (register === IRMD.register || (written & enables) !== 0);
      if (!staysEnabled || ((written ^ register.value) & settings) === 0) return;
      checks.report(
        CHECKS.changedWhileEnabled,
        () =>
          `${register.info.name} was changed from ${hex(register.value, 2)} to ${hex(written, 2)} while the channel was enabled.`,
      );
    });
  }
  TXEN.register.beforeWrite((written) => {
    if (TXEN.isSet && !TXEN.in(written)) reportCuts(TXEN.mask, `TXEN${channel} was cleared`);
    if (RXEN.isSet && !RXEN.in(written)) reportCuts(RXEN.mask, `RXEN${channel} was cleared`);
  });
  TXEN.register.afterWrite(() => {
    if (!link.format.synchronous || !TXEN.isSet || !RXEN.isSet) return;
    checks.report(
      CHECKS.fullDuplex,
      () => `TXEN${channel} and RXEN${channel} are both 1, but SMD${channel} = ${SMD.value} is half-duplex.`,
    );
  });
  cpu.modeChanged.on(() => {
    if (cpu.mode === 'sleep') reportCuts(enables, 'slp was executed');
  });
}

function watchTransfers(core: Parts, { link, receiver }: Channel): void {
  const { checks, cpu } = core;
  const { channel, fields } = link;
  const { TXD, RXD, TXEN, TDBE, RDBF } = fields;
  const written = `TXD${channel} was written`;
  const timer = `8-bit timer ${channel + 2}`;
  TXD.register.beforeWrite(() => {
    if (!TXEN.isSet) {
      checks.report(CHECKS.transmitterOff, () => `${written} while TXEN${channel} is 0, so nothing is sent.`);
      return;
    }
    if (!TDBE.isSet)
      checks.report(
        CHECKS.bufferOverwritten,
        () => `${written} while it held ${hex(TXD.value, 2)}, which is lost.`,
      );
    if (!link.clocked && !cpu.state.debugMode)
      checks.report(CHECKS.noClock, () => `${written} while ${timer} gives no clock, so nothing is sent.`);
    else if (link.unprimedMaster)
      checks.report(
        CHECKS.earlyWrite,
        () => `${written} before ${timer} had underflowed, so 0xFF is sent first.`,
      );
    checkSetup(core, link, link.sout);
  });
  receiver.arriving.on(() => {
    checkSetup(core, link, link.sin);
    if (!RDBF.isSet) return;
    checks.report(
      CHECKS.overrun,
      () =>
        `A frame arrived on serial channel ${channel} before ${hex(RXD.value, 2)} was read from RXD${channel}.`,
      TXEN.register.writtenAt,
    );
  });
}

/** Runs when a byte moves, since firmware may set things up in any order. Blames the control register's writer. */
function checkSetup({ checks }: Parts, link: Link, dataPin: PinFunction): void {
  const { channel, fields, format, sclk } = link;
  const { TXEN, IRMD, DIVMD } = fields;
  const address = TXEN.register.writtenAt;
  if (IRMD.register.writtenAt === undefined) {
    const describe = (): string =>
      `Serial channel ${channel} is in use, but IRMD${channel} and DIVMD${channel} are undefined since the reset.`;
    checks.report(CHECKS.irdaUnset, describe, address);
  } else if (IRMD.isSet && (!format.irda || DIVMD.isSet)) {
    const describe = (): string =>
      `Serial channel ${channel} is in use with IRMD = ${IRMD.value}, SMD = ${fields.SMD.value} and DIVMD = ${DIVMD.value}.`;
    checks.report(CHECKS.irdaInvalid, describe, IRMD.register.writtenAt);
  }
  const bps = format.externalClock ? 0 : link.baudClock.hz / format.bitLength;
  if (bps > FASTEST_BPS)
    checks.report(CHECKS.tooFast, () => `Serial channel ${channel} runs at ${Math.round(bps)} bps.`, address);
  const lacksClockPin = (format.synchronous || format.externalClock) && !sclk.pin;
  if (dataPin.pin && !lacksClockPin) return;
  const describe = (): string =>
    `Serial channel ${channel} is in use, but no pin is switched to ${(dataPin.pin ? sclk : dataPin).name}, so a real board would not carry the byte.`;
  checks.report(CHECKS.pinNotRouted, describe, address);
}

function watchErrorHandler({ store, io, itc, cpu, checks }: Parts, { link, receiver }: Channel): Peripheral {
  const { channel } = link;
  const state = store.track<{ lastByteBad: boolean; returnSp: number }>(`serial ${channel} error handler`, {
    lastByteBad: false,
    /** The stack pointer after the handler's `reti`; 0 outside the handler. */
    returnSp: 0,
  });
  /** Channels 2 and 3 have whichever factors their switch bits have borrowed. */
  const factorOf = (source: string, stem: string): Factor | undefined => {
    if (channel < 2) return itc.factor(`${source}${channel}`);
    const switches = [0, 1].map((index) => io.field(`SIO${channel}${stem}${index}`).info);
    return itc.factors.find(({ lentBy }) => lentBy?.isSet && switches.includes(lentBy.info));
  };
  receiver.arriving.on((bits) => {
    state.lastByteBad = link.format.hasParityError(bits) || link.format.hasFramingError(bits);
    state.returnSp = 0;
  });
  cpu.trapped.on((vector) => {
    if (state.lastByteBad && vector === factorOf('SERR', 'ES')?.info.vector)
      state.returnSp = cpu.s[SP] + TRAP_FRAME_BYTES;
  });
  cpu.psrWritten.on(() => {
    if (state.returnSp === 0 || cpu.s[SP] !== state.returnSp) return;
    reset();
    const received = factorOf('SRX', 'RS');
    if (!received?.flag.isSet || !received.interrupts) return;
    checks.report(
      CHECKS.badByteKept,
      () =>
        `The error handler of serial channel ${channel} returned with ${received.flag.info.name} still set, so the bad byte will be taken for a good one.`,
    );
  });
  function reset(): void {
    state.lastByteBad = false;
    state.returnSp = 0;
  }
  return { reset };
}
