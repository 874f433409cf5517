// The functions, scopes, variables and named types of one unit.
import type { Block, CFunction, UnitContents, Variable } from '../model';
import type { CType } from '../types';
import { AT, TAG } from './constants';
import { unlessDamaged } from './cursor';
import type { Die } from './die';
import { rangesOf } from './lists';
import { castName, type TypeReader } from './type-reader';
import type { Unit } from './unit';
import { readVariable } from './variables';

function isVariable({ tag }: Die): boolean {
  return tag === TAG.variable || tag === TAG.parameter;
}

/** What can be read of each entry, so that one damaged entry costs no others. */
function readEach<T>(dies: readonly Die[], read: (die: Die) => T | undefined): T[] {
  return dies.flatMap((die) => unlessDamaged(() => read(die)) ?? []);
}

/** A block that states no addresses is part of the scope around it. */
function entriesIn(scope: Die): Die[] {
  return scope.children.flatMap((child) =>
    child.tag === TAG.lexicalBlock && !child.has(AT.lowPc) && !child.has(AT.ranges)
      ? entriesIn(child)
      : child,
  );
}

/** An instance leaves out statics and what was optimized away, which only its origin has. */
function variableEntries(scope: Die, entries: readonly Die[]): Die[] {
  const own = entries.filter(isVariable);
  const instances = new Map(own.map((die) => [die.origin, die]));
  const declared = scope.reference(AT.abstractOrigin)?.children.filter(isVariable) ?? [];
  const all = [...new Set([...declared.map((die) => instances.get(die) ?? die), ...own])];
  return [TAG.parameter, TAG.variable].flatMap((tag) => all.filter((die) => die.tag === tag));
}

function readBlock(scope: Die, owner: Die, types: TypeReader): Block {
  const entries = entriesIn(scope);
  const inner = entries.filter(({ tag }) => tag === TAG.lexicalBlock || tag === TAG.inlinedCall);
  const block = {
    ranges: rangesOf(scope),
    variables: readEach(variableEntries(scope, entries), (die) => readVariable(die, types, owner)),
    blocks: readEach(inner, (die) => readBlock(die, owner, types)).filter(({ ranges }) => ranges.length > 0),
  };
  if (scope.tag !== TAG.inlinedCall) return block;
  const callFile = scope.unit.lineTable?.files[scope.number(AT.callFile) ?? 0] ?? '';
  return {
    ...block,
    inlined: { name: scope.name ?? '', callFile, callLine: scope.number(AT.callLine) ?? 0 },
  };
}

function readFunction(die: Die, types: TypeReader): CFunction | undefined {
  const { sections } = die.unit.info;
  const first = rangesOf(die).at(0);
  const { name } = die;
  if (!name || !first || !sections.keptCode(first)) return undefined;
  const entry = first.address;
  if (entry === 0 && !sections.keptAtZero(name)) return undefined;
  const bodyStart = die.unit.lineTable?.prologueEnds.find(
    (address) => address >= entry && address < first.end,
  );
  return { ...readBlock(die, die, types), name, entry, type: types.typeOf(die), bodyStart };
}

/** A definition takes the place of a declaration, and a file's type that of a function's. */
function namedTypes(dies: readonly Die[], reader: TypeReader): Map<string, CType> {
  const declared = dies.filter((die) => die.has(AT.declaration));
  const defined = dies.filter((die) => !die.has(AT.declaration));
  const named = readEach([...declared, ...defined], (die) => {
    const name = castName(die);
    return name === undefined ? undefined : { name, type: reader.typeOf(die) };
  });
  return new Map(named.map(({ name, type }) => [name, type]));
}

/** gcc 3.3 may describe a global twice, once without its place. */
function withoutRepeats(variables: readonly Variable[]): Variable[] {
  return [...new Map(variables.map((variable) => [variable.name, variable])).values()];
}

/**
 * clang 14 does not say which function a static belongs to if every call of it was inlined.
 * Such a static counts as the file's, unless its name could mean another variable.
 */
function ownerlessStatics(unit: Unit, subprograms: readonly Die[], types: TypeReader): Variable[] {
  const entries = readEach(subprograms, (die) => (die.name ? undefined : die)).flatMap((die) =>
    die.has(AT.lowPc) || die.has(AT.ranges) ? [] : die.childrenTagged(TAG.variable),
  );
  const statics = readEach(entries, (die) =>
    unit.info.sections.hasSymbol(die.name ?? '') ? undefined : readVariable(die, types),
  );
  return statics.filter((each) => !statics.some((other) => other !== each && other.name === each.name));
}

export function readContents(unit: Unit, types: TypeReader): UnitContents {
  const all = [...unit.entries().values()];
  const subprograms = all.filter(({ tag }) => tag === TAG.subprogram);
  const globals = unit.root.childrenTagged(TAG.variable);
  const placedLast = globals.toSorted((a, b) => Number(a.has(AT.location)) - Number(b.has(AT.location)));
  let named: Map<string, CType> | undefined;
  return {
    functions: readEach(subprograms, (die) => readFunction(die, types)),
    variables: withoutRepeats([
      ...ownerlessStatics(unit, subprograms, types),
      ...readEach(placedLast, (die) => readVariable(die, types)),
    ]),
    get types() {
      return (named ??= namedTypes([...all, ...unit.root.children], types));
    },
  };
}
