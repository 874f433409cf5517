// Gives sections their addresses, as a linker script would.
import { ROM_BASE } from '../program';
import type { Section } from './module';
import { alignUp, outputName, paddedAddress, type SectionKind } from './sections';

export interface PlacingOptions {
  /** Run addresses by section name, such as `{ '.text': 0x100000 }`. */
  readonly sections?: Readonly<Record<string, number>>;
  readonly globalPointer?: number;
}

/** The input sections that lie together under one name. */
interface Group {
  readonly name: string;
  readonly kind: SectionKind;
  readonly members: Section[];
  address: number | undefined;
}

const WORD = 4;
const KIND_ORDER: SectionKind[] = ['code', 'rodata', 'data', 'bss'];
const STANDARD: [string, SectionKind][] = [
  ['.text', 'code'],
  ['.rodata', 'rodata'],
  ['.data', 'data'],
  ['.bss', 'bss'],
];
/** Other names that start-up code knows the bounds of sections by. */
const ALIASES = { _etext: '__text_end', _edata: '__data_end', _end: '__bss_end' };

export function endOf({ address, size }: Section): number {
  return address + size;
}

/** Accepts CC33's `.code` for `.text`, and a name without its dot. */
function addressKey(name: string): string {
  return name.replace(/^\./, '').replace(/^code$/, 'text');
}

function rankOf({ name, kind }: Group): number {
  return kind !== 'bss' && /vector/i.test(name) ? -1 : KIND_ORDER.indexOf(kind);
}

function place(section: Section, address: number): void {
  let next = address;
  for (const fragment of section.fragments) {
    const { content } = fragment;
    fragment.address = paddedAddress(next, fragment);
    if (content.kind === 'space' && content.until !== undefined) {
      fragment.size = Math.max(0, address + content.until - next);
    }
    next = fragment.address + fragment.size;
  }
  section.address = address;
  section.size = next - address;
}

function alignmentOf({ module, kind, fragments }: Section): number {
  const least = module.dialect.name === 'gnu33' && kind === 'code' ? 2 : WORD;
  return fragments.reduce((most, fragment) => Math.max(most, fragment.alignment), least);
}

/** Places sections one after the other from `start`, around the fixed ones, which are sorted by address. */
function placeInTurn(sections: readonly Section[], start: number, fixed: readonly Section[]): number {
  let next = start;
  let obstacle = 0;
  for (const section of sections) {
    const alignment = alignmentOf(section);
    place(section, alignUp(next, alignment));
    for (; obstacle < fixed.length && fixed[obstacle].address < endOf(section); obstacle++) {
      const end = endOf(fixed[obstacle]);
      if (end > section.address) place(section, alignUp(end, alignment));
    }
    next = endOf(section);
  }
  return next;
}

function groupsOf(sections: readonly Section[], given: PlacingOptions['sections'] = {}): Group[] {
  const addresses = new Map(Object.entries(given).map(([name, address]) => [addressKey(name), address]));
  const byName = new Map<string, Group>();
  const groupOf = (name: string, kind: SectionKind): Group => {
    const group = byName.get(name) ?? { name, kind, members: [], address: addresses.get(addressKey(name)) };
    byName.set(name, group);
    return group;
  };
  for (const [name, kind] of STANDARD) groupOf(name, kind);
  for (const section of sections) {
    const { name, kind } = section;
    groupOf(addresses.has(addressKey(name)) ? name : outputName(name), kind).members.push(section);
  }
  const groups = [...byName.values()].sort((a, b) => rankOf(a) - rankOf(b));
  // The vectors lead the code wherever that goes.
  const text = byName.get('.text')!;
  if (groups[0].address === undefined) [groups[0].address, text.address] = [text.address, undefined];
  return groups;
}

/** The names that are given an address, but that no section has. */
export function unknownSections(
  sections: readonly Section[],
  given: PlacingOptions['sections'] = {},
): string[] {
  const names = [...STANDARD.map(([name]) => name), ...sections.map(({ name }) => name)];
  const known = new Set(names.map(addressKey));
  return Object.keys(given).filter((name) => !known.has(addressKey(name)));
}

export class SectionPlacer {
  private readonly fixed: Section[];
  private readonly groups: Group[];

  /** `symbols` receives the bounds of the output sections and the bases of the data areas. */
  constructor(
    sections: readonly Section[],
    private readonly options: PlacingOptions,
    private readonly symbols: Map<string, number>,
  ) {
    this.fixed = sections.filter(({ origin }) => origin !== undefined);
    const floating = sections.filter(({ origin }) => origin === undefined);
    this.groups = groupsOf(floating, options.sections);
  }

  placeAll(): void {
    for (const section of this.fixed) place(section, section.origin!);
    const obstacles = this.fixed.toSorted((a, b) => a.address - b.address);
    const lastFixedCode = this.fixed.findLast(({ kind }) => kind === 'code');
    const hasFloatingCode = this.groups.some(({ kind, members }) => kind === 'code' && members.length > 0);
    let rom = lastFixedCode && !hasFloatingCode ? endOf(lastFixedCode) : ROM_BASE;
    let ram: number | undefined;
    for (const group of this.groups) {
      const { kind, members, address } = group;
      const inRam = kind === 'bss' || (kind === 'data' && (address ?? ram) !== undefined);
      const from = address ?? alignUp(inRam ? (ram ?? 0) : rom, WORD);
      const end = alignUp(placeInTurn(members, from, obstacles), WORD);
      const start = members.at(0)?.address ?? from;
      let load = start;
      if (inRam && kind === 'data') {
        load = rom = alignUp(rom, WORD);
        for (const section of members) section.loadAddress = load + section.address - start;
        rom += end - start;
      }
      if (inRam) ram = end;
      else rom = end;
      this.provideBounds(group.name, start, end, load);
    }
    this.provideAliases();
  }

  private provideBounds(section: string, start: number, end: number, load: number): void {
    const name = section.replace(/^\./, '');
    this.symbols.set(`__${name}_start`, start).set(`__${name}_end`, end).set(`__${name}_load`, load);
    this.symbols.set(`__START_${name}`, start).set(`__END_${name}`, end).set(`__START_${name}_lma`, load);
  }

  private provideAliases(): void {
    const { symbols } = this;
    for (const [alias, name] of Object.entries(ALIASES)) symbols.set(alias, symbols.get(name)!);
    symbols.set('__dp', this.options.globalPointer ?? 0);
    for (const area of 'gstz') {
      const starts = ['data', 'bss', 'comm'].flatMap((name) => symbols.get(`__${area}${name}_start`) ?? []);
      symbols.set(`__${area}dp`, starts.length > 0 ? Math.min(...starts) : 0);
    }
  }
}
