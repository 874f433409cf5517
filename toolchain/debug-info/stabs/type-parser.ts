// The grammar of types in a stab's text. Types refer to each other by number, and are resolved later.
import { DamagedDebugData } from '../model';

/** A type number's file: a unit's own source, or a header, which later units may share. */
export interface TypeFile {
  readonly id: number;
  /** Of the unit that spells the file's types out. */
  readonly unit: number;
}

export interface TypeNumber {
  readonly form: 'number';
  readonly key: string;
  readonly file: TypeFile;
}

export interface StabMember {
  readonly name: string;
  readonly type: StabType;
  readonly position: number;
  readonly width: number;
}

export type StabType =
  | TypeNumber
  | { readonly form: 'range'; readonly low: bigint; readonly high: bigint; readonly size?: number }
  | { readonly form: 'pointer' | 'function'; readonly target: StabType }
  | { readonly form: 'array'; readonly index: StabType; readonly element: StabType }
  | { readonly form: 'struct' | 'union'; readonly size: number; readonly members: StabMember[] }
  | { readonly form: 'enum'; readonly enumerators: { name: string; value: bigint }[]; readonly size?: number }
  | { readonly form: 'forward'; readonly keyword: 'struct' | 'union' | 'enum'; readonly tag: string }
  | { readonly form: 'real'; readonly size: number; readonly complex: boolean }
  | { readonly form: 'boolean'; readonly size?: number };

export const MAX_TYPE_DEPTH = 200;

const KEYWORDS = { s: 'struct', u: 'union', e: 'enum' } as const;
const COMPLEX_CLASSES = [3, 4, 5];
const TYPE_NUMBER = /\((\d+),(\d+)\)|(\d+)/y;
/** A variable-length array's bound is a letter and a place. */
const BOUND = /([A-Z]?)(-?)(\d*);/y;

export class TypeParser {
  private at = 0;

  constructor(
    private readonly text: string,
    private readonly files: readonly TypeFile[],
    private readonly definitions: Map<string, StabType>,
  ) {}

  type(depth = 0): StabType {
    if (depth > MAX_TYPE_DEPTH) throw new DamagedDebugData('a type is nested too deeply');
    const found = this.accept(TYPE_NUMBER);
    if (!found) return this.definition(depth + 1);
    const file = this.files.at(Number(found.at(1) ?? 0));
    if (!file) throw new DamagedDebugData(`type ${found[0]} belongs to no file`);
    const key = `${file.id},${found.at(2) ?? found[3]}`;
    if (this.accept(/=/y)) this.definitions.set(key, this.type(depth + 1));
    return { form: 'number', key, file };
  }

  private definition(depth: number): StabType {
    let size: number | undefined;
    for (let attribute; (attribute = this.accept(/@([a-zA-Z])([^;]*);/y));) {
      if (attribute[1] === 's') size = Number(attribute[2]) / 8;
    }
    if (this.accept(/-16;?/y)) return { form: 'boolean', size };
    if (/[(\d]/.test(this.text.charAt(this.at))) return this.type(depth);
    const letter = this.text.charAt(this.at++);
    switch (letter) {
      case 'r':
        this.type(depth);
        this.expect(/;/y);
        return { form: 'range', low: this.bound(0n), high: this.bound(-1n), size };
      case 'R': {
        const [, kind, bytes] = this.expect(/(\d+);(\d+);(?:0;)?/y);
        return { form: 'real', size: Number(bytes), complex: COMPLEX_CLASSES.includes(Number(kind)) };
      }
      case '*':
      case '&':
        return { form: 'pointer', target: this.type(depth) };
      case 'f':
        return { form: 'function', target: this.type(depth) };
      // const and volatile
      case 'k':
      case 'B':
        return this.type(depth);
      case 'a':
        return { form: 'array', index: this.type(depth), element: this.type(depth) };
      case 's':
      case 'u':
        return { form: KEYWORDS[letter], size: Number(this.expect(/\d+/y)[0]), members: this.members(depth) };
      case 'e':
        return { form: 'enum', enumerators: this.enumerators(), size };
      case 'x': {
        const [, keyword, tag] = this.expect(/([sue])([^:]*):/y);
        return { form: 'forward', keyword: KEYWORDS[keyword as keyof typeof KEYWORDS], tag };
      }
      default:
        throw new DamagedDebugData(`unknown type descriptor '${letter}'`);
    }
  }

  private members(depth: number): StabMember[] {
    const members: StabMember[] = [];
    while (!this.accept(/;/y)) {
      const [, name] = this.expect(/([^:]*):(?:\/\d)?/y);
      const type = this.type(depth);
      const [, position, width] = this.expect(/,(\d+),(\d+);/y);
      members.push({ name, type, position: Number(position), width: Number(width) });
    }
    return members;
  }

  private enumerators(): { name: string; value: bigint }[] {
    const enumerators = [];
    while (!this.accept(/;/y)) {
      const [, name, sign, digits] = this.expect(/([^:]*):(-?)(\d+),/y);
      enumerators.push({ name, value: integer(sign, digits) });
    }
    return enumerators;
  }

  private bound(unknown: bigint): bigint {
    const [, place, sign, digits] = this.expect(BOUND);
    return place || !digits ? unknown : integer(sign, digits);
  }

  private accept(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private expect(pattern: RegExp): RegExpExecArray {
    const found = this.accept(pattern);
    if (!found) throw new DamagedDebugData(`a type is malformed at character ${this.at}`);
    return found;
  }
}

function integer(sign: string, digits: string): bigint {
  const magnitude = BigInt(/^0[0-7]+$/.test(digits) ? `0o${digits}` : digits);
  return sign ? -magnitude : magnitude;
}
