// Just enough of the WebAssembly binary format for the translator.

// prettier-ignore
export const Op = {
  block: 0x02, loop: 0x03, if: 0x04, end: 0x0b, br: 0x0c, brIf: 0x0d, brTable: 0x0e, return: 0x0f,
  call: 0x10, callIndirect: 0x11, drop: 0x1a, select: 0x1b, get: 0x20, set: 0x21, tee: 0x22,
  load: 0x28, load64: 0x29, load8s: 0x2c, load8u: 0x2d, load16s: 0x2e, load16u: 0x2f,
  store: 0x36, store64: 0x37, store8: 0x3a, store16: 0x3b, const: 0x41, const64: 0x42,
  eqz: 0x45, eq: 0x46, ne: 0x47, ltS: 0x48, ltU: 0x49, gtS: 0x4a, gtU: 0x4b, leS: 0x4c, leU: 0x4d, geS: 0x4e, geU: 0x4f,
  ltS64: 0x53, clz: 0x67, add: 0x6a, sub: 0x6b, mul: 0x6c, divU: 0x6e,
  and: 0x71, or: 0x72, xor: 0x73, shl: 0x74, shrS: 0x75, shrU: 0x76, rotl: 0x77, rotr: 0x78,
  add64: 0x7c, sub64: 0x7d, mul64: 0x7e, shl64: 0x86, widenS: 0xac, widenU: 0xad, extend8: 0xc0, extend16: 0xc1,
} as const;

export const I32 = 0x7f;
export const I64 = 0x7e;
const NO_RESULT = 0x40;
const LONGEST_INSTRUCTION = 16;

/** Writes a function's instructions. */
export class Code {
  /** How many blocks are open. A block is named by the depth just inside it. */
  depth = 0;
  private bytes = new Uint8Array(0x4000);
  private length = 0;

  op(opcode: number): this {
    if (this.length + LONGEST_INSTRUCTION > this.bytes.length) this.grow();
    this.bytes[this.length++] = opcode;
    return this;
  }

  const(value: number): this {
    this.op(Op.const);
    let rest = value | 0;
    for (; rest < -64 || rest > 63; rest >>= 7) this.bytes[this.length++] = rest | 0x80;
    this.bytes[this.length++] = rest & 0x7f;
    return this;
  }

  const64(value: number): this {
    this.op(Op.const64);
    let rest = value;
    for (; rest < -64 || rest > 63; rest = Math.floor(rest / 128)) this.bytes[this.length++] = rest | 0x80;
    this.bytes[this.length++] = rest & 0x7f;
    return this;
  }

  /** Applies a binary operator, with a constant as its right operand. */
  with(opcode: number, value: number): this {
    return this.const(value).op(opcode);
  }

  get(local: number): this {
    return this.op(Op.get).unsigned(local);
  }

  set(local: number): this {
    return this.op(Op.set).unsigned(local);
  }

  tee(local: number): this {
    return this.op(Op.tee).unsigned(local);
  }

  /** A load or store, whose address is on the stack. */
  access(opcode: number, offset = 0): this {
    return this.op(opcode).unsigned(0).unsigned(offset);
  }

  loadAt(address: number, opcode: number = Op.load): this {
    return this.const(0).access(opcode, address);
  }

  storeAt(address: number, local: number, opcode: number = Op.store): this {
    return this.const(0).get(local).access(opcode, address);
  }

  storeConstantAt(address: number, value: number): this {
    return this.const(0).const(value).access(Op.store, address);
  }

  call(index: number): this {
    return this.op(Op.call).unsigned(index);
  }

  /** Opens a `block`, `loop` or `if`, and returns its name. */
  open(opcode: number): number {
    this.op(opcode).op(NO_RESULT);
    return ++this.depth;
  }

  close(): this {
    this.depth--;
    return this.op(Op.end);
  }

  branch(block: number, opcode: number = Op.br): this {
    return this.op(opcode).unsigned(this.depth - block);
  }

  /** The last block is also the default. */
  branchTable(blocks: readonly number[]): this {
    this.op(Op.brTable).unsigned(blocks.length - 1);
    for (const block of blocks) this.reserve().unsigned(this.depth - block);
    return this;
  }

  unsigned(value: number): this {
    let rest = value;
    for (; rest > 127; rest >>>= 7) this.bytes[this.length++] = rest | 0x80;
    this.bytes[this.length++] = rest;
    return this;
  }

  finish(): Uint8Array {
    this.op(Op.end);
    return this.bytes.subarray(0, this.length);
  }

  private reserve(): this {
    if (this.length + LONGEST_INSTRUCTION > this.bytes.length) this.grow();
    return this;
  }

  private grow(): void {
    const bytes = new Uint8Array(2 * this.bytes.length);
    bytes.set(this.bytes);
    this.bytes = bytes;
  }
}

export interface Signature {
  readonly parameters: readonly number[];
  readonly results: readonly number[];
}

/** A module with one function, `run`. It imports `host.memory`, and whatever else it names from `host`. */
export interface ModuleDescription {
  /** `run` has the last; an imported function has the one of its own index. */
  readonly signatures: readonly Signature[];
  readonly functions: readonly string[];
  readonly table?: string;
  /** How many 32-bit locals follow the parameters, and how many 64-bit ones follow those. */
  readonly locals: readonly [number, number];
  readonly code: Uint8Array;
}

function leb(value: number): number[] {
  return value > 127 ? [(value & 0x7f) | 0x80, ...leb(value >>> 7)] : [value];
}

function vector(items: readonly (readonly number[] | number)[]): number[] {
  return [...leb(items.length), ...items.flat()];
}

function name(text: string): number[] {
  return vector(Array.from(text, (letter) => letter.charCodeAt(0)));
}

function section(id: number, items: readonly number[][]): number[] {
  return [id, ...vector(vector(items))];
}

const heads = new Map<ModuleDescription['signatures'], number[]>();

/** Everything before the code. It is the same for every unit, so it is built once. */
function head({ signatures, functions, table }: ModuleDescription): number[] {
  const imported = (field: string, ...description: number[]): number[] => [
    ...name('host'),
    ...name(field),
    ...description,
  ];
  const bytes = heads.get(signatures) ?? [
    ...[0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(
      1,
      signatures.map(({ parameters, results }) => [0x60, ...vector(parameters), ...vector(results)]),
    ),
    ...section(2, [
      imported('memory', 2, 0, 1),
      ...functions.map((field, index) => imported(field, 0, index)),
      ...(table ? [imported(table, 1, 0x70, 0, 1)] : []),
    ]),
    ...section(3, [[signatures.length - 1]]),
    ...section(7, [[...name('run'), 0, functions.length]]),
  ];
  heads.set(signatures, bytes);
  return bytes;
}

export function encodeModule(description: ModuleDescription): Uint8Array<ArrayBuffer> {
  const { code, locals } = description;
  const declarations = [2, locals[0], I32, locals[1], I64];
  const size = leb(declarations.length + code.length);
  const before = [
    ...head(description),
    10,
    ...leb(1 + size.length + declarations.length + code.length),
    1,
    ...size,
    ...declarations,
  ];
  const bytes = new Uint8Array(before.length + code.length);
  bytes.set(before);
  bytes.set(code, before.length);
  return bytes;
}
