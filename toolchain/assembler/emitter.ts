import { decode } from '../../emulator/isa/decode';
import type { Form } from '../../emulator/isa/form';
import type { Segment } from '../program';
import type { Placement } from './dialect';
import { type Expression, namedSymbol } from './expression';
import { HazardChecker } from './hazards';
import type { Linker } from './linker';
import type { Content, Definition, Fragment, Section } from './module';
import { fitsSigned, fitsUnsigned } from './prefixes';
import { type Problems, SourceError, type Span } from './problems';

/** The trap table base register keeps no lower address bits. */
const VECTOR_TABLE_ALIGNMENT = 1024;
const VECTOR_TABLE_BYTES = 4 * 72;
const NO_BYTES = new Uint8Array();

/** One laid-out fragment. */
export class Statement {
  readonly span: Span;
  /** The run address. */
  readonly address: number;
  readonly size: number;
  readonly section: Section;
  /** Of an instruction's last word, unless it has an error. */
  form: Form | undefined;

  constructor(
    readonly fragment: Fragment,
    private readonly sectionBytes: Uint8Array,
  ) {
    this.span = fragment.span;
    this.address = fragment.address;
    this.size = fragment.size;
    this.section = fragment.section;
  }

  /** Empty in BSS. */
  get bytes(): Uint8Array {
    const offset = this.address - this.section.address;
    return this.sectionBytes.subarray(offset, offset + this.size);
  }
}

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
  readonly statements: Statement[] = [];
  /** What is called, or named in a vector table. */
  readonly callees = new Set<Definition>();
  /** What any other branch goes to. */
  readonly branchTargets = new Set<Definition>();
  private readonly hazards: HazardChecker;
  /** Where the trap table that is being emitted would end; 0 outside one. `.org` may skip vectors. */
  private vectorTableEnd = 0;
  private readonly warn = (span: Span, message: string): void =>
    this.problems.report('warning', span, message);

  constructor(
    private readonly linker: Linker,
    private readonly problems: Problems,
  ) {
    this.hazards = new HazardChecker(problems);
  }

  emit({ kind, address, loadAddress = address, size, fragments }: Section): void {
    const bytes = kind === 'bss' ? NO_BYTES : new Uint8Array(size);
    if (address < this.vectorTableEnd - VECTOR_TABLE_BYTES) this.vectorTableEnd = 0;
    let previousEnd = 0;
    for (const fragment of fragments) {
      const { content } = fragment;
      const offset = fragment.address - address;
      const statement = new Statement(fragment, bytes);
      this.statements.push(statement);
      if (fragment.address % VECTOR_TABLE_ALIGNMENT === 0)
        this.vectorTableEnd = fragment.address + VECTOR_TABLE_BYTES;
      if (content.kind === 'instruction') statement.form = this.instruction(fragment, content, bytes, offset);
      else if (content.kind === 'space') this.space(fragment, content, bytes, offset);
      else if (content.kind === 'align') bytes.fill(content.fill ?? 0, previousEnd, offset);
      else if (content.kind === 'values') this.values(fragment, content, bytes, offset);
      else if (content.kind === 'bytes' && kind !== 'bss') bytes.set(content.bytes, offset);
      previousEnd = offset + fragment.size;
    }
    if (bytes.length === 0) return;
    this.segments.push(
      loadAddress === address ? { address, bytes } : { address: loadAddress, bytes, runAddress: address },
    );
  }

  private space(
    fragment: Fragment,
    { pattern, until }: Content & { kind: 'space' },
    bytes: Uint8Array,
    offset: number,
  ): void {
    if (until !== undefined && until < offset) {
      this.problems.report('error', fragment.span, `Cannot move back from offset ${offset} to ${until}.`);
    }
    if (pattern?.some(Boolean) && fragment.size > 0 && bytes.length > 0) {
      Buffer.from(bytes.buffer, offset, fragment.size).fill(Uint8Array.from(pattern));
    }
  }

  private values(
    fragment: Fragment,
    { width, values }: Content & { kind: 'values' },
    bytes: Uint8Array,
    offset: number,
  ): void {
    const placement = this.linker.placement(fragment);
    values.forEach((expression, index) => {
      const value = this.problems.attempt(() => dataValue(expression, width, placement)) ?? 0;
      if (fragment.section.kind !== 'bss') store(bytes, offset + index * width, width, value);
      else if (value !== 0)
        this.problems.report('error', expression.span, 'A BSS section can hold only zeros.');
      if (fragment.address < this.vectorTableEnd && width === 4)
        this.note(this.callees, fragment, expression);
    });
  }

  private instruction(
    fragment: Fragment,
    { encode, target }: Content & { kind: 'instruction' },
    bytes: Uint8Array,
    offset: number,
  ): Form | undefined {
    const { address, size, span } = fragment;
    const words = this.problems.attempt(() => encode(this.linker.placement(fragment, this.warn))) ?? [];
    // Any room that layout reserved in excess stays zero, which is `nop`, before the words.
    const start = offset + size - 2 * words.length;
    words.forEach((word, index) => store(bytes, start + 2 * index, 2, word));
    const form = words.length > 0 ? decode(words[words.length - 1]) : undefined;
    if (form?.ext === 'branch' && target) {
      this.note(form.operation === 'call' ? this.callees : this.branchTargets, fragment, target);
    }
    if (address % 2 === 1) this.warn(span, 'This instruction is at an odd address. Put .balign 2 before it.');
    this.hazards.check(span, address, size, words);
    this.vectorTableEnd = 0;
    return form;
  }

  private note(found: Set<Definition>, { section }: Fragment, target: Expression): void {
    const reference = namedSymbol(target);
    const definition = reference && this.linker.definitionOf(section.module, reference);
    if (definition) found.add(definition);
  }
}
