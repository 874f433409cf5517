import assert from 'node:assert/strict';
import { haltedRig } from '../rig';

const TXD3 = 0x401f5;
const [ON, OFF] = [0xaf, 0xae];

/** A P/ECE whose serial channel 3 is a clock-synchronous master, with the display selected. */
function lcd() {
  const rig = haltedRig({ board: 'piece' });
  rig.setFields({ P33D: 1, IOC33: 1, P20D: 0, IOC20: 1, IOC21: 1, SSRDY3: 1, SSCLK3: 1, SSOUT3: 1 });
  rig.setFields({ P8TPCK5: 1, P8TON5: 1, RLD5: 1, PTOUT5: 1, PSET5: 1, PTRUN5: 1 });
  rig.setFields({ SMD3: 0, TXEN3: 1 });
  const send = (rs, bytes) => {
    rig.setFields({ P21D: rs });
    for (const byte of bytes) {
      const reversed = parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2);
      rig.write(TXD3, reversed, 1).wait(200);
    }
    return screen;
  };
  const screen = {
    rig,
    command: (...bytes) => send(0, bytes),
    data: (...bytes) => send(1, bytes),
    levels: () => [...new Set(rig.machine.display.pixels())].sort(),
    /** Asserts every pixel that is not white, as "x,y=level". */
    shows(...expected) {
      const marks = [...rig.machine.display.pixels()].flatMap((level, at) =>
        level ? [`${at % 128},${at >> 7}=${level}`] : [],
      );
      assert.deepEqual(marks, expected);
      return screen;
    },
  };
  return screen;
}

/** One dark pixel at line 80, column 0. */
const withDot = () => lcd().command(ON, 0xba).data(1, 0);

describe('The S6B0741 display', () => {
  it('shows pages 10, 0 and 9 from right to left, and columns from the top', () => {
    const screen = withDot().command(0xb0, 0x12, 0x03).data(1, 1).command(0xb9, 0x15, 0x07).data(0, 0x80);
    screen.shows('127,0=2', '79,35=3', '0,87=1');
  });

  it("wraps within the page, and starts at a column's first byte after a column command", () => {
    lcd().command(ON, 0xba, 0x17, 0x0f).data(0, 0, 1).shows('127,0=2').command(0x00).data(2).shows('126,0=2');
  });

  it('does not take second bytes for commands', () => {
    for (const first of [0x4c, 0x4f, 0x48, 0x81, 0x88, 0x8f, 0xe8])
      withDot().command(first, OFF).shows('127,0=2').command(OFF).shows();
  });

  it('keeps the picture through the power and grey settings', () => {
    withDot().command(0x27, 0x2f, 0x57, 0x67, 0x97, 0xab, 0xe3, 0xe4).data(1).shows('127,0=2', '127,1=2');
  });

  it('puts display-off before all-black, and that before inversion', () => {
    const screen = withDot();
    assert.deepEqual(screen.command(0xa7).levels(), [1, 3]);
    assert.deepEqual(screen.command(0xa5).levels(), [3]);
    screen.command(OFF).shows().command(ON, 0xa4, 0xa6).shows('127,0=2');
  });

  it('is blank while asleep', () => {
    for (const wake of [0xa8, 0xe1]) withDot().command(0xa9).shows().command(wake).shows('127,0=2');
  });

  it('scrolls and mirrors, relative to the settings that it was switched on with', () => {
    withDot().command(0x40, 1).shows('0,0=2');
    withDot().command(0x44, 2).shows('125,0=2');
    withDot().command(0xc8).shows('0,0=2');
    lcd().command(ON, 0xba, 0x17, 0x0f, 0xa1).data(1).shows('127,0=2');
    lcd().command(0x40, 80, 0xc8, 0xa1, ON, 0xba).data(1).shows('127,0=2');
  });

  it('drives only the lines of its duty, and ignores a duty below 16', () => {
    withDot().command(0x48, 15).shows('127,0=2').command(0x48, 80).shows().command(0x48, 81).shows('127,0=2');
  });

  it('restores the column after read-modify-write', () => {
    withDot().command(0xe0).data(0, 0, 0, 0).command(0xee).data(1).shows('127,0=2', '127,1=2');
  });

  it('keeps icon data off the glass', () => {
    withDot().command(0xa3).data(0xff, 0xff).shows('127,0=2');
  });

  it('keeps its RAM through both resets, of which only the pin switches it off', () => {
    const screen = withDot().command(0xe2).data(1).shows('79,0=2', '127,0=2');
    screen.rig.setFields({ P33D: 0 });
    screen.command(ON).shows().rig.setFields({ P33D: 1 });
    screen.shows().command(ON).shows('79,0=2', '127,0=2');
  });

  it('ignores bytes while it is not selected', () => {
    const screen = withDot();
    screen.rig.setFields({ P20D: 1 });
    screen.data(0xff).command(OFF).shows('127,0=2');
  });

  it('goes back with a snapshot', () => {
    const screen = withDot();
    const snapshot = screen.rig.machine.snapshot();
    screen.data(0xff, 0xff).command(0xa7).rig.machine.restore(snapshot);
    screen.shows('127,0=2').data(1).shows('127,0=2', '127,1=2');
  });
});
