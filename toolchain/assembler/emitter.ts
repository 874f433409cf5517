import { decode } from '../../emulator/isa/decode';
import type { LineRange, Segment } from '../program';
import type { Placement } from './dialect';
import { type Expression, namedSymbol } from './expression';
import type { Linker } from './linker';
import type { Definition, Fragment, Module, Section } from './module';
import { fitsSigned, fitsUnsigned } from './prefixes';
import { type Problems, SourceError } from './problems';

/** The trap table base register keeps no lower address bits. */
const VECTOR_TABLE_ALIGNMENT = 1024;

function store(bytes: Uint8Array, offset: number, width: number, value: number): void {
  for (let index = 0; index < width; index++) bytes[offset + index] = value >> (8 * index);
}

function dataValue(expression: Expression, width: number, placement: Placement): number {
  const value = placement.valueOf(expression);
  const bits = 8 * width;
  if (fitsSigned(value, bits) || fitsUnsigned(value, bits)) return value;
  throw new SourceError(expression.span, `${value} does not fit in ${bits} bits.`);
}

/** Turns laid-out sections into bytes, and notes on the way what the debugger needs. */
export class Emitter {
  readonly segments: Segment[] = [];
  readonly lines: LineRange[] = [];
  /** What is called, or named in a vector table. */
  readonly callees = new Set<Definition>();
  private inDelaySlot = false;

  constructor(
    private readonly linker: Linker,
    private readonly problems: Problems,
  ) {}

  emit({ kind, module, address, size, fragments }: Section): void {
    if (kind === 'bss' || size === 0) return;
    const bytes = new Uint8Array(size);
    let inVectorTable = false;
    this.inDelaySlot = false;
    for (const fragment of fragments) {
      const { content } = fragment;
      const offset = fragment.address - address;
      inVectorTable ||= fragment.address % VECTOR_TABLE_ALIGNMENT === 0;
      if (content.kind === 'bytes') bytes.set(content.bytes, offset);
      else if (content.kind === 'values') {
        const { width, values } = content;
        const placement = this.linker.placement(module, fragment);
        values.forEach((value, index) => {
          this.problems.attempt(() =>
            store(bytes, offset + index * width, width, dataValue(value, width, placement)),
          );
          if (inVectorTable && width === 4) this.noteCallee(module, value);
        });
      } else if (content.kind === 'instruction') {
        inVectorTable = false;
        const words =
          this.problems.attempt(() => content.encode(this.linker.placement(module, fragment))) ?? [];
        // Any room that layout reserved in excess stays zero, which is `nop`, before the words.
        const start = offset + fragment.size - 2 * words.length;
        words.forEach((word, index) => store(bytes, start + 2 * index, 2, word));
        this.noteInstruction(module, fragment, words.at(-1), content.target);
      }
    }
    this.segments.push({ address, bytes });
  }

  private noteInstruction(module: Module, fragment: Fragment, lastWord?: number, target?: Expression): void {
    const { address, size, span } = fragment;
    const form = lastWord === undefined ? undefined : decode(lastWord);
    this.lines.push({ address, end: address + size, file: span.file, line: span.line });
    if (form?.operation === 'call' && target) this.noteCallee(module, target);
    if (this.inDelaySlot && size > 2) {
      this.problems.report('warning', span, `This expands to ${size / 2} words, but a delay slot holds one.`);
    }
    if (form?.syntax === 'jp.d %rb') {
      this.problems.report('warning', span, 'On the real chip, jp.d %rb can skip its delay slot. Use jp.');
    }
    this.inDelaySlot = form?.delayed ?? false;
  }

  private noteCallee(module: Module, target: Expression): void {
    const definition = this.linker.resolve(module, namedSymbol(target) ?? '');
    if (definition) this.callees.add(definition);
  }
}
