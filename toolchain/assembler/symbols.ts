import type { ProgramSymbol } from '../program';
import type { Linker } from './linker';
import type { Definition, Fragment, Module, Section } from './module';
import type { Problems } from './problems';

const ENTRY_NAMES = ['boot', 'start', '_start'];

function isEntryName(name: string): boolean {
  return ENTRY_NAMES.includes(name.toLowerCase());
}

/** Walks backwards, since a label's kind and size come from what follows it. */
function labelsOf(
  { kind: sectionKind, module, fragments }: Section,
  labels: ReadonlyMap<Fragment, Definition>,
  callees: ReadonlySet<Definition>,
): ProgramSymbol[] {
  const symbols: ProgramSymbol[] = [];
  let beforeCode = sectionKind === 'code';
  let [dataEnd, codeEnd] = [0, 0];
  let [dataClaimed, codeClaimed] = [true, true];
  for (const fragment of fragments.toReversed()) {
    const { address, content } = fragment;
    const definition = labels.get(fragment);
    if (definition) {
      const { name } = definition;
      const global = module.exported.has(name);
      const begins = global || module.functions.has(name) || callees.has(definition) || isEntryName(name);
      const kind = beforeCode ? (begins ? 'function' : 'label') : 'data';
      const end = { function: codeEnd, label: address, data: dataEnd }[kind];
      symbols.push({ name, address, size: Math.max(0, end - address), kind, global });
      dataClaimed = true;
      codeClaimed ||= kind === 'function';
    } else if (content.kind === 'instruction') {
      if (codeClaimed) codeEnd = address + fragment.size;
      [beforeCode, codeClaimed, dataClaimed] = [true, false, true];
    } else if (content.kind !== 'align' && content.kind !== 'label') {
      if (dataClaimed) dataEnd = address + fragment.size;
      [beforeCode, dataClaimed] = [false, false];
    }
  }
  return symbols.reverse();
}

function symbolsOf(
  module: Module,
  linker: Linker,
  callees: ReadonlySet<Definition>,
  problems: Problems,
): ProgramSymbol[] {
  const labels = new Map<Fragment, Definition>();
  const constants = new Map(module.defines);
  for (const definition of module.definitions.values()) {
    if (definition.name.startsWith('.L') || linker.resolve(module, definition.name) !== definition) continue;
    if (definition.kind === 'label') labels.set(definition.fragment, definition);
    else problems.attempt(() => constants.set(definition.name, linker.valueOf(definition)));
  }
  const symbols = module.sections.flatMap((section) => labelsOf(section, labels, callees));
  for (const [name, value] of constants) {
    symbols.push({
      name,
      address: value >>> 0,
      size: 0,
      kind: 'constant',
      global: module.exported.has(name),
    });
  }
  return symbols;
}

/** A constant that several files take from one include is listed once. */
export function listSymbols(
  linker: Linker,
  callees: ReadonlySet<Definition>,
  problems: Problems,
): ProgramSymbol[] {
  const seen = new Set<string>();
  return linker.modules
    .flatMap((module) => symbolsOf(module, linker, callees, problems))
    .filter(({ kind, name, address }) => {
      if (kind !== 'constant') return true;
      const key = `${name}=${address}`;
      return !seen.has(key) && seen.add(key);
    });
}

/** The address of the code label that conventionally starts a program; a global one wins. */
export function namedEntry(symbols: readonly ProgramSymbol[]): number | undefined {
  const rank = ({ name, global }: ProgramSymbol): number =>
    ENTRY_NAMES.indexOf(name.toLowerCase()) + (global ? 0 : ENTRY_NAMES.length);
  const candidates = symbols.filter(({ kind, name }) => kind === 'function' && isEntryName(name));
  return candidates.sort((a, b) => rank(a) - rank(b)).at(0)?.address;
}
