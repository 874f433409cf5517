import type { Target as Responder } from '../../../emulator/bus/address-map';
import { PAGE_SIZE } from '../../../emulator/bus/arena';
import type { Access, Bus, BusObserver } from '../../../emulator/bus/bus';
import type { Size } from '../../../emulator/bus/device';
import { Memory } from '../../../emulator/bus/memory';
import { IO_END, IO_START } from '../../../emulator/bus/regions';
import { hex } from '../../../emulator/isa/hex';
import type { Machine } from '../../../emulator/machine';
import { fieldValue } from '../../../emulator/registers/table';
import type { Breakpoint } from './index';
import type { Report } from './triggers';
import type { Watch } from './watch';
import type { Limits } from './watchpoints-variables';

const IO_BLOCK_MASK = 0xffff;

/** Watched bytes of one memory or device, by offsets that all its mirrors share. */
interface Span {
  readonly responder: Responder | undefined;
  readonly start: number;
  end: number;
  /** Of `start`, in the mirror that the user named. */
  readonly address: number;
  readonly watch: Watch & Limits;
  readonly breakpoint: Breakpoint;
}

function offsetIn(responder: Responder | undefined, address: number): number {
  if (responder instanceof Memory) return responder.locate(address);
  return address >= IO_START && address < IO_END ? address & IO_BLOCK_MASK : address;
}

/** Of a field, only the bytes that hold its bits. */
function boundsOf({ address, bytes, field }: Watch): [start: number, end: number] {
  if (!field) return [address, address + bytes];
  return [address + (field.lsb >> 3), address + ((field.lsb + field.width + 7) >> 3)];
}

function spansOf(breakpoint: Breakpoint, { map }: Bus): Span[] {
  const { watch } = breakpoint.binding;
  if (!watch) return [];
  const spans: Span[] = [];
  const [first, limit] = boundsOf(watch);
  for (let address = first; address < limit;) {
    const length = Math.min(limit - address, PAGE_SIZE - (address % PAGE_SIZE));
    const responder = map.targetAt(address);
    const start = offsetIn(responder, address);
    const last = spans.at(-1);
    if (last && last.responder === responder && last.end === start) last.end += length;
    else spans.push({ responder, start, end: start + length, address, watch, breakpoint });
    address += length;
  }
  return spans;
}

function touches(
  span: Span,
  responder: Responder | undefined,
  start: number,
  size: number,
  write: boolean,
): boolean {
  if (span.responder !== responder || start >= span.end || start + size <= span.start) return false;
  return span.watch.access !== (write ? 'read' : 'write');
}

/** Sees the accesses that the CPU and DMA make to watched places. */
export class Watchpoints implements BusObserver {
  private breakpoints: readonly Breakpoint[] = [];
  private spans: Span[] = [];
  private readonly bus: Bus;

  constructor(
    private readonly machine: Machine,
    private readonly report: Report,
  ) {
    this.bus = machine.chip.bus;
    this.bus.configured.on(() => this.locate());
  }

  update(all: readonly Breakpoint[]): void {
    const watching = all.filter(({ binding }) => binding.watch);
    const known = this.breakpoints;
    if (watching.length === known.length && watching.every((one, at) => one === known[at])) return;
    this.breakpoints = watching;
    this.locate();
    if (watching.length > 0) this.bus.addObserver(this);
    else this.bus.removeObserver(this);
    this.bus.remap();
  }

  covers(page: number, write: boolean): boolean {
    const responder = this.bus.map.targetAt(page);
    return this.spans.some((span) => touches(span, responder, offsetIn(responder, page), PAGE_SIZE, write));
  }

  notify(access: Access): void {
    const responder = this.bus.map.targetAt(access.address);
    const start = offsetIn(responder, access.address);
    for (const span of this.spans) {
      if (touches(span, responder, start, access.size, access.write))
        this.hit(span, access, span.address + start - span.start);
    }
  }

  private locate(): void {
    this.spans = this.breakpoints.flatMap((breakpoint) => spansOf(breakpoint, this.bus));
  }

  /** `unmirrored` is the access's address in the user's mirror. */
  private hit({ watch, breakpoint, responder }: Span, access: Access, unmirrored: number): void {
    const { machine, bus } = this;
    const { field } = watch;
    const isScalar = [1, 2, 4].includes(watch.bytes);
    const [address, size] = isScalar ? [watch.address, watch.bytes as Size] : [access.address, access.size];
    const peek = (): string => {
      const value = machine.peek(address, size);
      if (value === undefined) return 'no memory';
      if (!field) return hex(value, 2 * size);
      const bits = fieldValue(field, value);
      return String(field.signed ? BigInt.asIntN(field.width, BigInt(bits)) : bits);
    };
    // As the bus is about to, so that a counter is seen at its present value.
    if (!(responder instanceof Memory)) bus.catchUp();
    const before = peek();
    const { master = 'The CPU' } = bus;
    this.report(breakpoint, machine.cpu.pc, () => {
      if (watch.call && !breakpoint.rule?.isWithin(watch.call)) return undefined;
      const mirrored = unmirrored !== access.address;
      const where = mirrored || !isScalar ? ` ${mirrored ? 'through' : 'at'} ${hex(access.address)}` : '';
      if (!access.write) return `${master} read ${watch.name}${where}: ${before}.`;
      const after = peek();
      // Every write to a neighbouring field writes this one too.
      if (field && field.access !== 'w' && after === before) return undefined;
      return `${master} wrote ${watch.name}${where}: ${before} → ${after}.`;
    });
  }
}
