import { type Block, type CFunction, DamagedDebugData, type UnitContents, type Variable } from '../model';
import { inRegisters } from '../pieces';
import { sizeOf } from '../types';
import { addressOf, Class, type DebugSymbol } from './records';
import { isFunction, TypeTable } from './type-table';

const DEEPEST_BLOCK = 256;
const STORAGE: Readonly<Record<number, Variable['storage'] | undefined>> = {
  [Class.global]: 'global',
  [Class.static]: 'static',
  [Class.local]: 'local',
  [Class.register]: 'local',
  [Class.stackParameter]: 'parameter',
  [Class.registerParameter]: 'parameter',
};

interface OpenBlock {
  readonly address: number;
  readonly variables: Variable[];
  readonly blocks: Block[];
}

function locator(symbol: DebugSymbol, size: number): Variable['locate'] {
  switch (symbol.class) {
    case Class.register:
    case Class.registerParameter:
      return () => inRegisters(symbol.value, size);
    case Class.local:
    case Class.stackParameter:
      return ({ bodySp }) => [
        bodySp === undefined
          ? { kind: 'gone', size }
          : { kind: 'memory', address: bodySp + symbol.value, size },
      ];
    default: {
      const address = addressOf(symbol);
      return () => [{ kind: 'memory', address, size }];
    }
  }
}

function variableOf(symbol: DebugSymbol, types: TypeTable): Variable | undefined {
  const storage = STORAGE[symbol.class];
  if (!storage || symbol.type === 0) return undefined;
  const type = types.typeOf(symbol);
  return { name: symbol.name, type, storage, tracked: false, locate: locator(symbol, sizeOf(type)) };
}

/** A parameter that the prologue moves is listed again, outside any block, with its place in the body. */
function addToFunction(variables: Variable[], variable: Variable): void {
  const at = variables.findIndex(({ name, storage }) => storage === 'parameter' && name === variable.name);
  if (at < 0) variables.push(variable);
  else variables[at] = { ...variable, storage: 'parameter' };
}

function close(open: OpenBlock[], symbol: DebugSymbol): Block {
  const { address, variables, blocks } = open.pop()!;
  const end = addressOf(symbol);
  if (end < address) throw new DamagedDebugData('a function or block ends before it starts');
  return { ranges: [{ address, end }], variables, blocks };
}

/** A module's functions, variables and types. */
export function readScopes(symbols: readonly DebugSymbol[]): UnitContents {
  const types = new TypeTable(symbols);
  const functions: CFunction[] = [];
  const variables: Variable[] = [];
  /** The function, then its blocks. */
  const open: OpenBlock[] = [];
  let declared: DebugSymbol | undefined;
  const expect = (condition: boolean): void => {
    if (!condition) throw new DamagedDebugData('functions and blocks do not nest');
  };
  for (const symbol of symbols) {
    switch (symbol.class) {
      case Class.functionStart:
      case Class.blockStart:
        expect((symbol.class === Class.functionStart) === (open.length === 0) && open.length < DEEPEST_BLOCK);
        open.push({ address: addressOf(symbol), variables: [], blocks: [] });
        break;
      case Class.blockEnd: {
        expect(open.length > 1);
        const block = close(open, symbol);
        open.at(-1)!.blocks.push(block);
        break;
      }
      case Class.functionEnd: {
        expect(open.length === 1);
        const body = close(open, symbol);
        const entry = body.ranges[0].address;
        if (declared) functions.push({ ...body, name: declared.name, entry, type: types.typeOf(declared) });
        declared = undefined;
        break;
      }
      default: {
        if (isFunction(symbol)) {
          if (open.length === 0 && STORAGE[symbol.class]) declared = symbol;
          break;
        }
        const variable = variableOf(symbol, types);
        if (!variable) break;
        if (open.length === 1) addToFunction(open[0].variables, variable);
        else (open.at(-1)?.variables ?? variables).push(variable);
      }
    }
  }
  expect(open.length === 0);
  return { functions, variables, types: types.named };
}
