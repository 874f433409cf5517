// Finds variables, types and enumerators in C debug data, reading as few units as it can.
import type { Block, CompileUnit, FrameContext, Piece, Variable } from '../../../toolchain/debug-info/model';
import { type CType, isRecord } from '../../../toolchain/debug-info/types';
import type { ProgramSymbol } from '../../../toolchain/program';
import { localsOf } from '../stack/locals';
import type { Scope } from './scope';
import { computed, type Value, valueIn } from './value';

const NO_FRAME: FrameContext = {
  pc: 0,
  bodySp: undefined,
  callerSp: undefined,
  register: () => undefined,
  read: () => undefined,
};

function memoized<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  const known = new WeakMap<Key, Result>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key)!;
  };
}

function variablesIn(block: Block): Variable[] {
  return [...block.variables, ...block.blocks.flatMap(variablesIn)];
}

const localNames = memoized((block: Block) => new Set(variablesIn(block).map(({ name }) => name)));

const fileVariables = memoized(
  (unit: CompileUnit) => new Map(unit.contents().variables.map((variable) => [variable.name, variable])),
);

/** A unit's globals and statics, those of its functions too, by address. */
export const placedVariables = memoized((unit: CompileUnit) => {
  const { variables, functions } = unit.contents();
  const statics = functions.flatMap(variablesIn).filter(({ storage }) => storage === 'static');
  return new Map(
    [...statics, ...variables].flatMap((variable) => {
      const [piece] = variable.locate(NO_FRAME);
      return piece?.kind === 'memory' ? [[piece.address, variable] as const] : [];
    }),
  );
});

/** An enum without a name is found through what is declared with it. */
const enumerators = memoized((unit: CompileUnit) => {
  const { types, variables, functions } = unit.contents();
  const declared = [...variables, ...functions.flatMap(variablesIn)].map(({ type }) => type);
  const found = new Map<string, Value>();
  const pending = new Set([...types.values(), ...declared]);
  for (const type of pending) {
    if (isRecord(type)) for (const member of type.members) pending.add(member.type);
    if (type.kind === 'array') pending.add(type.element);
    if (type.kind !== 'integer') continue;
    for (const { name, value } of type.enumerators ?? []) found.set(name, computed(type, value));
  }
  return found;
});

function pcOf({ frame, machine }: Scope): number {
  return frame?.lookupPc ?? machine.cpu.pc;
}

export function unitOf(scope: Scope): CompileUnit | undefined {
  return scope.index.unitAt(pcOf(scope));
}

export function inCFunction(scope: Scope): boolean {
  return scope.index.cFunctionAt(pcOf(scope)) !== undefined;
}

/** Tries the current unit, and then reads the others only until one answers. */
function search<Found>(scope: Scope, look: (unit: CompileUnit) => Found | undefined): Found | undefined {
  const current = unitOf(scope);
  let found = current && look(current);
  for (const unit of scope.index.units) if ((found ??= look(unit))) break;
  return found;
}

export function variableValue(variable: Variable, scope: Scope, pieces?: readonly Piece[]): Value {
  const automatic = variable.storage === 'local' || variable.storage === 'parameter';
  return { ...valueIn(variable.type, pieces ?? variable.locate(NO_FRAME), scope), automatic };
}

/** Whether the current function has such a variable in any block. This needs no look at the stack. */
export function mayBeLocal(name: string, scope: Scope): boolean {
  const current = scope.index.cFunctionAt(pcOf(scope));
  return current !== undefined && localNames(current).has(name);
}

export function localValue(name: string, scope: Scope): Value | undefined {
  const local = mayBeLocal(name, scope) && localsOf(scope).find(({ variable }) => variable.name === name);
  return local ? variableValue(local.variable, scope, local.pieces) : undefined;
}

export function fileVariable(name: string, scope: Scope): Variable | undefined {
  const unit = unitOf(scope);
  return unit && fileVariables(unit).get(name);
}

/** A variable or an enumerator of the current unit. */
export function unitValue(name: string, scope: Scope): Value | undefined {
  const variable = fileVariable(name, scope);
  if (variable) return variableValue(variable, scope);
  const unit = unitOf(scope);
  return unit && enumerators(unit).get(name);
}

/** For a name with no symbol: an enumerator, or a variable that the compiler has dropped. */
export function foreignValue(name: string, scope: Scope): Value | undefined {
  return search(scope, (unit) => {
    const variable = fileVariables(unit).get(name);
    return variable ? variableValue(variable, scope) : enumerators(unit).get(name);
  });
}

const symbolTypes = new WeakMap<ProgramSymbol, CType | undefined>();

/** The declared type of a data symbol. A function's static `id` has a symbol such as `id.0` or `next.id`. */
export function declaredType(symbol: ProgramSymbol, scope: Scope): CType | undefined {
  if (!symbolTypes.has(symbol)) {
    const type = search(scope, (unit) => {
      const variable = placedVariables(unit).get(symbol.address);
      return variable && symbol.name.split('.').includes(variable.name) ? variable.type : undefined;
    });
    symbolTypes.set(symbol, type);
  }
  return symbolTypes.get(symbol);
}

/** A unit may know a struct by its name alone, so a complete one is preferred. */
export function typeNamed(name: string, scope: Scope): CType | undefined {
  const complete = search(scope, (unit) => {
    const type = unit.contents().types.get(name);
    return type && isRecord(type) && type.members.length === 0 ? undefined : type;
  });
  return complete ?? search(scope, (unit) => unit.contents().types.get(name));
}
