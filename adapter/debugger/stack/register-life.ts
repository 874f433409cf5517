// Stabs, DWARF 2 and SRF give a variable one register for a whole block, though optimised code uses that
// register for other values too. Here its writes are sorted into the variable's and the others.
import { fieldOf } from '../../../emulator/isa/form';
import type { AddressRange } from '../../../toolchain/debug-info/model';
import type { ProgramIndex } from '../../../toolchain/program-index';
import { covers } from './blocks';
import { ENTRY, type Flow, type Word, type Writers } from './flow';
import { CALLEE_SAVED } from './path';

/** These do not read the register that they write. */
const REPLACING = ['load', 'move', 'extend', 'readSpecial', 'not', 'scan0', 'scan1', 'swap', 'mirror'];

/** Writes that meet at a read, and so are of one variable or one temporary. */
interface Web {
  readonly writers: number[];
  readonly readers: number[];
}

function uses({ form, word, paths }: Word, register: number): { reads: boolean; writes: boolean } {
  const { operation, operands } = form;
  if (operation === 'pushn') return { reads: false, writes: false };
  if (operation === 'popn') return { reads: false, writes: register <= fieldOf(operands[0], word) };
  if (operation === 'mac') {
    const used = ((register - fieldOf(operands[0], word)) & 15) < 3;
    return { reads: used, writes: used };
  }
  const replaces = REPLACING.includes(operation) || (form.ext === 'register' && paths[0].extWords.length > 0);
  const named = operands.filter(
    (operand) => operand.syntax.includes('%r') && fieldOf(operand, word) === register,
  );
  const hasResult = operation !== 'cmp' && operation !== 'multiply';
  return {
    reads: named.some(({ syntax }) => syntax !== '%rd' || !replaces),
    writes: named.some(({ syntax, kind }) => kind === 'postIncrement' || (syntax === '%rd' && hasResult)),
  };
}

/** What one register holds through one function. */
export class RegisterLife {
  readonly writers: Writers;
  private readonly webs = new Map<number, Web>();

  constructor(
    private readonly flow: Flow,
    private readonly register: number,
  ) {
    this.writers = flow.lastWriters((word) => this.isWrittenBy(word));
    for (const word of flow.words.values()) {
      if (this.isWrittenBy(word)) this.webAround(word.address);
      if (uses(word, register).reads) this.join(word.address);
    }
  }

  isWrittenBy(word: Word): boolean {
    return uses(word, this.register).writes || (word.entersCallee && this.register >= CALLEE_SAVED.length);
  }

  /** Whether it still holds what it came with. */
  isUntouchedAt(address: number): boolean {
    const writers = this.writers.get(address);
    return writers?.size === 1 && writers.has(ENTRY);
  }

  webAround(writer: number): Web {
    let web = this.webs.get(writer);
    if (!web) this.webs.set(writer, (web = { writers: [writer], readers: [] }));
    return web;
  }

  /** The writes that are evidently those of a variable with this scope; none if that cannot be told. */
  writesOfVariable(scope: readonly AddressRange[], index: ProgramIndex): number[] {
    const wordAt = (address: number): Word => this.flow.words.get(address)!;
    const isValue = (writer: number, { readers }: Web): boolean => {
      if (writer === ENTRY) return false;
      const word = wordAt(writer);
      return (
        word.form.operation !== 'popn' &&
        (readers.length > 0 || !word.entersCallee || this.register < CALLEE_SAVED.length)
      );
    };
    const webs = [...new Set(this.webs.values())].filter(
      (web) =>
        web.writers.some((writer) => isValue(writer, web)) &&
        [...web.writers, ...web.readers].some((address) => covers(scope, address)),
    );
    // A temporary is seldom assigned in two places, and seldom outlives its line.
    const lineOf = (address: number): number | undefined => index.lineAt(address)?.line;
    const merged = webs.filter(({ writers }) => writers.length > 1);
    const lasting = webs.filter(({ writers, readers }) =>
      readers.some((at) => lineOf(at) !== lineOf(writers[0])),
    );
    const fresh = lasting.filter(
      ({ writers }) => writers[0] === ENTRY || !uses(wordAt(writers[0]), this.register).reads,
    );
    const chosen = webs.length === 1 ? webs : merged.length > 0 ? merged : fresh.length <= 1 ? lasting : [];
    return chosen.flatMap((web) => web.writers.filter((writer) => isValue(writer, web)));
  }

  private join(reader: number): void {
    const [web, ...others] = new Set(
      [...(this.writers.get(reader) ?? [])].map((writer) => this.webAround(writer)),
    );
    if (!web) return;
    web.readers.push(reader);
    for (const other of others) {
      web.writers.push(...other.writers);
      web.readers.push(...other.readers);
      for (const writer of other.writers) this.webs.set(writer, web);
    }
  }
}
