import type { Cursor } from '../cursor';
import type { Directive } from '../dialect';
import { amount } from '../directive-parts';
import { type Expression, parseExpression } from '../expression';
import { LIMITS } from '../limits';
import type { Module } from '../module';
import { SourceError } from '../problems';
import { bytesOf } from '../strings';

const MOST_ALIGNMENT_BITS = 16;

/** Any number of items, separated by commas. */
export function list<T>(cursor: Cursor, item: () => T): T[] {
  const items: T[] = [];
  while (!cursor.done) {
    if (items.length > 0) cursor.expect(',');
    items.push(item());
  }
  return items;
}

/** A further constant argument, which may be empty or left out. */
function optional(cursor: Cursor, module: Module): number | undefined {
  if (!cursor.accept(',') || cursor.peek()?.text === ',') return undefined;
  return module.constantValue(parseExpression(cursor));
}

export function values(width: 1 | 2 | 4): Directive {
  return (cursor, module) => {
    const name = cursor.previous;
    let items: Expression[] = [];
    const flush = (): void => {
      if (items.length > 0)
        module.add({ kind: 'values', width, values: items }, cursor.spanFrom(name), width * items.length);
      items = [];
    };
    // `.` is the address of the item that names it, so the items before that one must be in place.
    let usesDot = false;
    for (let ahead = 0; cursor.peek(ahead); ahead++) usesDot ||= cursor.peek(ahead)!.text === '.';
    list(cursor, () => {
      items.push(parseExpression(cursor));
      if (usesDot) flush();
    });
    flush();
  };
}

/** A directive whose items each become bytes on the spot. */
function bytesFrom(item: (cursor: Cursor, module: Module) => number[]): Directive {
  return (cursor, module) => {
    if (module.currentKind === 'discarded') return cursor.rest();
    const name = cursor.previous;
    const bytes = cursor.peek()?.bytes
      ? cursor.next().bytes!
      : list(cursor, () => item(cursor, module)).flat();
    if (module.currentKind === 'bss' && bytes.some(Boolean)) {
      throw new SourceError(name, 'A BSS section can hold only zeros.');
    }
    return module.add({ kind: 'bytes', bytes }, cursor.spanFrom(name), bytes.length);
  };
}

function littleEndian(value: bigint, size: number): number[] {
  return Array.from({ length: size }, (_, index) => Number((value >> BigInt(8 * index)) & 0xffn));
}

function text(cursor: Cursor): number[] {
  let bytes = bytesOf(cursor.take('string', 'a string in double quotes'));
  while (cursor.peek()?.kind === 'string') bytes = bytes.concat(bytesOf(cursor.next()));
  return bytes;
}

/** Expressions have 32 bits, so only a lone number can use all 64. */
function quad(cursor: Cursor, module: Module): number[] {
  const signs = cursor.peek()?.text === '-' ? 1 : 0;
  const digits = cursor.peek(signs)?.text ?? '';
  if (!/^(0x[\da-f]+|[1-9]\d*)$/i.test(digits) || (cursor.peek(signs + 1)?.text ?? ',') !== ',') {
    return littleEndian(BigInt(module.constantValue(parseExpression(cursor))), 8);
  }
  cursor.accept('-');
  const token = cursor.next();
  if (BigInt(digits) >> 64n) throw new SourceError(token, `${digits} does not fit in 64 bits.`);
  return littleEndian(signs ? -BigInt(digits) : BigInt(digits), 8);
}

function floating(Type: typeof Float32Array | typeof Float64Array): Directive {
  return bytesFrom((cursor) => {
    let spelling = '';
    while (!cursor.done && cursor.peek()?.text !== ',') spelling += cursor.next().text;
    const value = Number(spelling.replace(/^0[fdre]/i, '') || NaN);
    if (Number.isNaN(value)) throw new SourceError(cursor.previous, `'${spelling}' is not a number.`);
    return [...new Uint8Array(new Type([value]).buffer)];
  });
}

function leb128(signed: boolean): Directive {
  return bytesFrom((cursor, module) => {
    const bytes: number[] = [];
    for (let value = module.constantValue(parseExpression(cursor)); ;) {
      const low = value & 0x7f;
      value = signed ? value >> 7 : value >>> 7;
      if (value === (signed && low & 0x40 ? -1 : 0)) return [...bytes, low];
      bytes.push(low | 0x80);
    }
  });
}

function space(cursor: Cursor, module: Module): void {
  const name = cursor.previous;
  const size = amount(cursor, module, 'A size', LIMITS.outputBytes);
  const pattern = [optional(cursor, module) ?? 0];
  module.add({ kind: 'space', pattern }, cursor.spanFrom(name), size);
}

function fill(cursor: Cursor, module: Module): void {
  const name = cursor.previous;
  const count = amount(cursor, module, 'A count', LIMITS.outputBytes);
  const size = cursor.accept(',') ? amount(cursor, module, 'A size', 8) : 1;
  const pattern = littleEndian(BigInt((optional(cursor, module) ?? 0) >>> 0), size);
  module.add({ kind: 'space', pattern }, cursor.spanFrom(name), count * size);
}

export function byteAlignment(cursor: Cursor, module: Module): number {
  const bytes = amount(cursor, module, 'An alignment', 1 << MOST_ALIGNMENT_BITS) || 1;
  if (bytes & (bytes - 1))
    throw new SourceError(cursor.previous, `An alignment must be a power of two, not ${bytes}.`);
  return bytes;
}

export function align(unit: 'bytes' | 'power'): Directive {
  return (cursor, module) => {
    const name = cursor.previous;
    const alignment =
      unit === 'bytes'
        ? byteAlignment(cursor, module)
        : 1 << amount(cursor, module, 'The power of two', MOST_ALIGNMENT_BITS);
    const content = {
      kind: 'align',
      fill: optional(cursor, module),
      maxSkip: optional(cursor, module) || undefined,
    } as const;
    module.add(content, cursor.spanFrom(name), 0, alignment);
  };
}

/** Moves on to an offset in the section. */
export function origin(cursor: Cursor, module: Module): void {
  const target = parseExpression(cursor);
  const { end, fragments } = module.section();
  const position = module.positionOf(target);
  const pattern = [optional(cursor, module) ?? 0];
  if (position?.anchor === end.anchor && position!.offset >= end.offset) {
    module.add({ kind: 'space', pattern }, target.span, position!.offset - end.offset);
  } else {
    const until = position?.anchor === fragments ? position.offset : module.constantValue(target);
    module.add({ kind: 'space', pattern, until }, target.span, 0);
  }
}

export const DATA_DIRECTIVES: Record<string, Directive> = {
  '.byte': values(1),
  '.short .hword .2byte': values(2),
  '.long .int .4byte': values(4),
  '.quad .8byte': bytesFrom(quad),
  '.float .single': floating(Float32Array),
  '.double': floating(Float64Array),
  '.uleb128': leb128(false),
  '.sleb128': leb128(true),
  '.ascii': bytesFrom(text),
  '.asciz .string': bytesFrom((cursor) => [...text(cursor), 0]),
  '.space .skip .zero': space,
  '.fill': fill,
  '.balign': align('bytes'),
  '.p2align': align('power'),
  '.org': origin,
};
