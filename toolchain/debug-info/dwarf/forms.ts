// How attribute values are stored.
import { hex } from '../../../emulator/isa/hex';
import { FORM } from './constants';
import type { Cursor } from './cursor';

export interface Encoding {
  readonly version: number;
  readonly offsetSize: number;
}

/** A block or an inline string is a cursor over its bytes. Indexes and offsets are not yet followed. */
export interface Attribute {
  readonly form: number;
  readonly value: number | bigint | Cursor;
}

const FIXED_SIZES = new Map<number, number>(
  (
    [
      [1, [FORM.data1, FORM.flag, FORM.ref1, FORM.strx1, FORM.addrx1]],
      [2, [FORM.data2, FORM.ref2, FORM.strx2, FORM.addrx2]],
      [3, [FORM.strx3, FORM.addrx3]],
      [4, [FORM.addr, FORM.data4, FORM.ref4, FORM.refSup4, FORM.strx4, FORM.addrx4]],
      [8, [FORM.ref8, FORM.refSup8, FORM.refSig8]],
    ] as const
  ).flatMap(([size, forms]) => forms.map((form) => [form, size] as const)),
);

function readValue(cursor: Cursor, form: number, { version, offsetSize }: Encoding): Attribute['value'] {
  const size = FIXED_SIZES.get(form);
  if (size) return cursor.unsigned(size);
  switch (form) {
    case FORM.strp:
    case FORM.lineStrp:
    case FORM.secOffset:
    case FORM.strpSup:
    case FORM.gnuRefAlt:
    case FORM.gnuStrpAlt:
      return cursor.unsigned(offsetSize);
    case FORM.refAddr:
      return cursor.unsigned(version === 2 ? 4 : offsetSize);
    case FORM.flagPresent:
      return 1;
    case FORM.data8:
      return cursor.wide();
    case FORM.sdata:
      return cursor.exactLeb(true);
    case FORM.udata:
    case FORM.refUdata:
    case FORM.strx:
    case FORM.addrx:
    case FORM.loclistx:
    case FORM.rnglistx:
    case FORM.gnuAddrIndex:
    case FORM.gnuStrIndex:
      return cursor.exactLeb(false);
    case FORM.string: {
      const start = cursor.copy();
      cursor.skipString();
      return start.part(cursor.at - start.at);
    }
    case FORM.block1:
      return cursor.part(cursor.byte());
    case FORM.block2:
      return cursor.part(cursor.unsigned(2));
    case FORM.block4:
      return cursor.part(cursor.unsigned(4));
    case FORM.block:
    case FORM.exprloc:
      return cursor.part(cursor.uleb());
    case FORM.data16:
      return cursor.part(16);
    default:
      throw cursor.damage(`form ${hex(form, 2)} is unknown`);
  }
}

export function readAttribute(cursor: Cursor, stated: number, encoding: Encoding): Attribute {
  let form = stated;
  while (form === FORM.indirect) form = cursor.uleb();
  return { form, value: readValue(cursor, form, encoding) };
}

export function numberOf(attribute: Attribute | undefined): number | undefined {
  return attribute && typeof attribute.value !== 'object' ? Number(attribute.value) : undefined;
}

export function blockOf(attribute: Attribute | undefined): Cursor | undefined {
  return typeof attribute?.value === 'object' ? attribute.value.copy() : undefined;
}

export function isStringIndex(form: number): boolean {
  return form === FORM.strx || (form >= FORM.strx1 && form <= FORM.strx4);
}

export function isAddressIndex(form: number): boolean {
  return form === FORM.addrx || (form >= FORM.addrx1 && form <= FORM.addrx4);
}

export function isLocalReference(form: number): boolean {
  return form >= FORM.ref1 && form <= FORM.refUdata;
}
