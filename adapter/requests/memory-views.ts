import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Input } from '../../emulator/inputs';
import { hex } from '../../emulator/isa/hex';
import { REGISTERS } from '../../emulator/registers/table';

interface Span {
  readonly start: number;
  readonly end: number;
}

const REMEMBERED_VIEWS = 64;
const LAST_REGISTER = REGISTERS.at(-1)!;
const IO: Span = { start: REGISTERS[0].address, end: LAST_REGISTER.address + LAST_REGISTER.size };

function overlap(a: Span, b: Span): Span | undefined {
  const [start, end] = [Math.max(a.start, b.start), Math.min(a.end, b.end)];
  return start < end ? { start, end } : undefined;
}

function event(memoryReference: string, { start, end }: Span): DebugProtocol.MemoryEvent['body'] {
  return { memoryReference, offset: start - Number(memoryReference), count: end - start };
}

/** What the client has read. VS Code refreshes a view only for an event with that view's own reference. */
export class MemoryViews {
  private readonly spans = new Map<string, Span>();

  noteRead(reference: string, start: number, end: number): void {
    const known = this.spans.get(reference) ?? { start, end };
    this.spans.delete(reference);
    this.spans.set(reference, { start: Math.min(start, known.start), end: Math.max(end, known.end) });
    if (this.spans.size > REMEMBERED_VIEWS) this.spans.delete([...this.spans.keys()][0]);
  }

  /** One event for each place written, and one for each view that may show a change. */
  eventsFor(inputs: readonly Input[]): DebugProtocol.MemoryEvent['body'][] {
    const written = inputs.flatMap((input) =>
      input.kind === 'memory' ? { start: input.address, end: input.address + input.bytes.length } : [],
    );
    // A write to one I/O register, like an input at a pin, can show in any other.
    const stirsIo =
      written.some((span) => overlap(span, IO)) ||
      inputs.some(({ kind }) => kind !== 'memory' && kind !== 'register');
    const events = written.map((span) => event(hex(span.start), span));
    for (const [reference, view] of this.spans) {
      for (const span of stirsIo ? [...written, IO] : written) {
        const shown = overlap(view, span);
        if (shown) events.push(event(reference, shown));
      }
    }
    return [...new Map(events.map((body) => [JSON.stringify(body), body])).values()];
  }
}
