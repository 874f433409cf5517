// Samsung's S6B0741 LCD controller in 4-wire serial mode, behind the P/ECE's glass.
import type { BoardDescription } from '../boards/board';
import type { Chip } from '../chip';

const COLUMNS = 128;
const LINES = 128;
const PAGE_BYTES = 2 * COLUMNS;
const ICON_PAGE = 16;
const LEAST_DUTY = 16;
const BLACK = 3;
/** The glass is turned a quarter turn, with this line at its right edge. */
const RIGHTMOST_LINE = 80;
const NO_COMMAND = -1;

/** The commands with a second byte: lines, duty and n-line inversion; contrast; grey table; data length. */
const takesOperand = (command: number): boolean =>
  (command & 0xf0) === 0x40 || command === 0x81 || (command & 0xf8) === 0x88 || command === 0xe8;

/** The chip sends bit 0 first, and the controller takes the first bit for bit 7. */
const REVERSED = Uint8Array.from({ length: 256 }, (_, byte) => {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed = (reversed << 1) | ((byte >> bit) & 1);
  return reversed;
});

const AFTER_SOFT_RESET = { page: 0, offset: 0, firstLine: 0, modifying: false };
const AFTER_RESET = {
  ...AFTER_SOFT_RESET,
  /** The command whose second byte comes next. */
  pending: NO_COMMAND,
  offsetBeforeModifying: 0,
  firstCom: 0,
  duty: LINES,
  segmentsReversed: false,
  comsReversed: false,
  on: false,
  asleep: false,
  allBlack: false,
  inverted: false,
  /** The settings with which the display was first switched on, which are taken to show it upright. */
  uprightKnown: false,
  uprightScroll: 0,
  uprightSegmentsReversed: false,
  uprightComsReversed: false,
};

export class Lcd {
  readonly width = LINES;
  readonly height = 88;
  private readonly ram = new Uint8Array((ICON_PAGE + 1) * PAGE_BYTES);
  private readonly state: typeof AFTER_RESET;
  /** The RAM as snapshots share it; undefined once it has changed. */
  private savedRam: string | undefined;

  constructor(
    { store, pins, serial }: Pick<Chip, 'store' | 'pins' | 'serial'>,
    wiring: NonNullable<BoardDescription['display']>,
  ) {
    this.state = store.track('lcd', { ...AFTER_RESET });
    store.add(
      'lcd ram',
      () => (this.savedRam ??= String.fromCharCode(...this.ram)),
      (saved) => {
        for (let at = 0; at < this.ram.length; at++) this.ram[at] = saved.charCodeAt(at);
        this.savedRam = undefined;
      },
    );
    const [select, dataSelect, reset] = [wiring.select, wiring.dataSelect, wiring.reset].map((name) =>
      pins.pin(name),
    );
    reset.changed.on((level) => {
      if (level === 0) Object.assign(this.state, AFTER_RESET);
    });
    serial.sent.on(({ channel, byte }) => {
      if (channel !== wiring.serialChannel || select.level === 1 || reset.level === 0) return;
      if (dataSelect.level === 1) this.writeData(REVERSED[byte]);
      else this.writeControl(REVERSED[byte]);
    });
  }

  /** Row by row, from 0 for white to 3 for black. */
  pixels(): Uint8Array {
    const { state, ram, width, height } = this;
    const pixels = new Uint8Array(width * height);
    if (!state.on || state.asleep) return pixels;
    const scroll = state.firstLine - state.firstCom - state.uprightScroll;
    const flipX = state.comsReversed !== state.uprightComsReversed;
    const flipY = state.segmentsReversed !== state.uprightSegmentsReversed;
    for (let x = 0; x < width; x++) {
      const line = (RIGHTMOST_LINE + scroll + (flipX ? x : width - 1 - x)) & (LINES - 1);
      if (((line - state.firstLine) & (LINES - 1)) >= state.duty) continue;
      const bit = line & 7;
      for (let y = 0; y < height; y++) {
        const at = (line >> 3) * PAGE_BYTES + 2 * (flipY ? COLUMNS - 1 - y : y);
        const level = (((ram[at] >> bit) & 1) << 1) | ((ram[at + 1] >> bit) & 1);
        pixels[y * width + x] = state.allBlack ? BLACK : state.inverted ? BLACK - level : level;
      }
    }
    return pixels;
  }

  private writeData(byte: number): void {
    const { state } = this;
    this.ram[state.page * PAGE_BYTES + state.offset] = byte;
    state.offset = (state.offset + 1) % PAGE_BYTES;
    this.savedRam = undefined;
  }

  private writeControl(byte: number): void {
    const { state } = this;
    const { pending } = state;
    state.pending = NO_COMMAND;
    if (pending !== NO_COMMAND) this.takeOperand(pending, byte);
    else if (takesOperand(byte)) state.pending = byte;
    else if (byte <= 0x0f) state.offset = (state.offset & 0xe0) | (byte << 1);
    else if (byte <= 0x17) state.offset = ((byte & 7) << 5) | (state.offset & 0x1e);
    else if ((byte & 0xf0) === 0xb0) state.page = byte & 0x0f;
    else if ((byte & 0xf0) === 0xc0) state.comsReversed = byte >= 0xc8;
    else this.switchMode(byte);
  }

  /** The operands not named here shape the drive voltages, which leave a pixel's level as it is. */
  private takeOperand(command: number, operand: number): void {
    const { state } = this;
    const group = command & 0xfc;
    if (group === 0x40) state.firstLine = operand & (LINES - 1);
    else if (group === 0x44) state.firstCom = operand & (LINES - 1);
    else if (group === 0x48 && operand >= LEAST_DUTY && operand <= LINES) state.duty = operand;
  }

  /** The commands not named here set up the power circuits, the oscillator and the making of greys. */
  private switchMode(command: number): void {
    const { state } = this;
    const set = (command & 1) === 1;
    switch (command) {
      case 0xa0:
      case 0xa1:
        state.segmentsReversed = set;
        break;
      case 0xa3:
        state.page = ICON_PAGE;
        break;
      case 0xa4:
      case 0xa5:
        state.allBlack = set;
        break;
      case 0xa6:
      case 0xa7:
        state.inverted = set;
        break;
      case 0xa8:
      case 0xa9:
      case 0xe1:
        state.asleep = command === 0xa9;
        break;
      case 0xae:
      case 0xaf:
        state.on = set;
        if (set && !state.uprightKnown) this.takeAsUpright();
        break;
      case 0xe0:
        state.modifying = true;
        state.offsetBeforeModifying = state.offset;
        break;
      case 0xee:
        if (state.modifying) state.offset = state.offsetBeforeModifying;
        state.modifying = false;
        break;
      case 0xe2:
        Object.assign(state, AFTER_SOFT_RESET);
    }
  }

  private takeAsUpright(): void {
    const { state } = this;
    state.uprightKnown = true;
    state.uprightScroll = state.firstLine - state.firstCom;
    state.uprightSegmentsReversed = state.segmentsReversed;
    state.uprightComsReversed = state.comsReversed;
  }
}
