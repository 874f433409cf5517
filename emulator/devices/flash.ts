import type { FlashPart } from '../boards/board';
import { PAGE_SIZE } from '../bus/arena';
import type { Size } from '../bus/device';
import type { Memory, MemoryController } from '../bus/memory';
import { reverseBytes } from '../isa/arithmetic';
import type { Core } from '../peripherals/core';
import type { Alarm } from '../time/scheduler';
import { cfiWord, idWord } from './flash-parts';

type Host = Pick<Core, 'bus' | 'clocks' | 'scheduler' | 'store'>;
type Mode = 'read' | 'id' | 'cfi' | 'busy';
/** The command whose further cycles are awaited. */
type Setup = 'none' | 'program' | 'erase';

/** Commands are decoded from the chip's A14 to A0, and D7 to D0. */
const COMMAND_ADDRESS_MASK = 0x7fff;
const COMMAND_WORD = 0x5555;
const UNLOCK = [
  { word: COMMAND_WORD, code: 0xaa },
  { word: 0x2aaa, code: 0x55 },
];
const Command = {
  eraseChip: 0x10,
  eraseSector: 0x30,
  eraseBlock: 0x50,
  erase: 0x80,
  id: 0x90,
  cfi: 0x98,
  program: 0xa0,
  exit: 0xf0,
} as const;

const SECTOR_BYTES = 0x1000;
const BLOCK_BYTES = 0x10000;
/** The data sheets' typical times, in microseconds. */
const PROGRAM_TIME = 14;
const ERASE_TIME = 18_000;
const CHIP_ERASE_TIME = 70_000;

const DATA_POLLING_BIT = 0x80;
const TOGGLE_BIT = 0x40;
const ERASED_PAGE = new Uint8Array(PAGE_SIZE).fill(0xff);

/** The command logic of an SST39VF flash. It has no reset pin, so a reset of the CPU leaves it as it is. */
export class Flash implements MemoryController {
  private readonly state: { mode: Mode; setup: Setup; unlocked: number; status: number };
  private readonly finished: Alarm;

  constructor(
    private readonly host: Host,
    private readonly memory: Memory,
    private readonly part: FlashPart,
  ) {
    const { store, scheduler } = host;
    this.state = store.track(memory.name, { mode: 'read', setup: 'none', unlocked: 0, status: 0 });
    this.finished = scheduler.alarm(memory.name, () => this.enter('read'));
    store.afterRestore(() => this.enter(this.state.mode));
    memory.controller = this;
  }

  get answering(): boolean {
    return this.state.mode !== 'read';
  }

  /** A copy of the cells. An operation that is under way counts as done. */
  contents(): Uint8Array {
    const bytes = new Uint8Array(this.memory.size);
    for (let at = 0; at < bytes.length; at += PAGE_SIZE) bytes.set(this.memory.getBytes(at, PAGE_SIZE), at);
    return bytes;
  }

  read(address: number, size: Size): number {
    const value = this.peek(address, size);
    // A word takes two cycles, which leave the bit as it was.
    if (this.state.mode === 'busy' && size !== 4) this.state.status ^= TOGGLE_BIT;
    return value;
  }

  peek(address: number, size: Size): number {
    const first = this.output(address, 0);
    if (size === 4) return first | (this.output(address + 2, TOGGLE_BIT) << 16);
    return size === 2 ? first : (first >> (8 * (address & 1))) & 0xff;
  }

  write(address: number, size: Size, value: number): boolean {
    // The chip has no byte strobes. The half of the bus that is not driven is taken as high.
    if (size === 1) return this.cycle(address & ~1, ~((~value & 0xff) << (8 * (address & 1))) & 0xffff);
    const taken = this.cycle(address, value & 0xffff);
    return size === 4 ? this.cycle(address + 2, value >>> 16) && taken : taken;
  }

  private output(address: number, toggled: number): number {
    const { mode, status } = this.state;
    if (mode === 'busy') return this.crossLanes(address, status ^ toggled);
    const word = (address & (this.memory.size - 1)) >> 1;
    return this.crossLanes(address, (mode === 'id' ? idWord : cfiWord)(this.part, word));
  }

  /** Between bytes in address order and the chip's D15 to D0. */
  private crossLanes(address: number, half: number): number {
    return this.host.bus.map.isBigEndian(address) ? reverseBytes(half) >>> 16 : half;
  }

  private cycle(address: number, half: number): boolean {
    const { state } = this;
    const { mode, setup, unlocked } = state;
    const code = this.crossLanes(address, half) & 0xff;
    if (mode === 'busy') return code === Command.exit;
    const word = (address >> 1) & COMMAND_ADDRESS_MASK;
    const expected = UNLOCK.at(unlocked);
    if (setup !== 'program' && expected?.word === word && expected.code === code) {
      state.unlocked++;
      return true;
    }
    state.unlocked = 0;
    state.setup = 'none';
    if (setup === 'program') {
      this.memory.set(address, 2, this.memory.get(address, 2) & half);
      this.beBusy(PROGRAM_TIME, ~code & DATA_POLLING_BIT);
      return true;
    }
    if (!expected) {
      const addressed = word === COMMAND_WORD;
      if (setup === 'erase' ? this.erase(code, address, addressed) : addressed && this.begin(code))
        return true;
    }
    this.enter('read');
    return code === Command.exit;
  }

  private begin(code: number): boolean {
    if (code === Command.program) this.state.setup = 'program';
    else if (code === Command.erase) this.state.setup = 'erase';
    else if (code === Command.id) this.enter('id');
    else if (code === Command.cfi) this.enter('cfi');
    else return false;
    return true;
  }

  private erase(code: number, address: number, addressed: boolean): boolean {
    if (code === Command.eraseSector) this.blank(address, SECTOR_BYTES, ERASE_TIME);
    else if (code === Command.eraseBlock) this.blank(address, BLOCK_BYTES, ERASE_TIME);
    else if (code === Command.eraseChip && addressed) this.blank(0, this.memory.size, CHIP_ERASE_TIME);
    else return false;
    return true;
  }

  private blank(address: number, bytes: number, microseconds: number): void {
    for (let at = 0; at < bytes; at += PAGE_SIZE) this.memory.setBytes((address & -bytes) + at, ERASED_PAGE);
    this.beBusy(microseconds, 0);
  }

  private beBusy(microseconds: number, dataPolling: number): void {
    const { scheduler, clocks } = this.host;
    this.state.status = dataPolling | TOGGLE_BIT;
    this.finished.set(scheduler.now + Math.ceil((microseconds * clocks.ticksPerSecond) / 1e6));
    this.enter('busy');
  }

  private enter(mode: Mode): void {
    this.state.mode = mode;
    if (this.answering) this.host.bus.withdraw(this.memory);
  }
}

export function attachFlashes(host: Host & Pick<Core, 'board'>): Flash[] {
  return host.board.memory.flatMap((device) =>
    device.part ? [new Flash(host, host.bus.map.memoryOn(device.chipEnable), device.part)] : [],
  );
}
