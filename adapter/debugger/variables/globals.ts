import { hex } from '../../../emulator/isa/hex';
import type { ProgramIndex } from '../../../toolchain/program-index';
import type { ProgramSymbol } from '../../../toolchain/program';
import { symbolValue } from '../expressions/names';
import type { Target } from '../target';
import type { ScopeNode, VariableNode } from './node';
import { valueNode } from './value-node';

function symbolNode(symbol: ProgramSymbol, index: ProgramIndex): VariableNode {
  const { name, address } = symbol;
  // Another file's symbol of the same name can hide this one from expressions.
  const hidden = index.symbolNamed(name)?.address !== address;
  const expression = !hidden && /^\w+(\.\d+)*$/.test(name) ? name : undefined;
  return valueNode(hidden ? `${name} @ ${hex(address)}` : name, expression, (scope) =>
    symbolValue(symbol, scope),
  );
}

/** The program's data symbols, if it has any. */
export function globalsScope({ program, index }: Target): ScopeNode | undefined {
  // A compiler's `.L` labels mark string literals and jump tables.
  const symbols = program.symbols.filter(({ kind, name }) => kind === 'data' && !name.startsWith('.L'));
  if (symbols.length === 0) return undefined;
  return {
    name: 'Globals',
    children: () =>
      symbols.map((symbol) => symbolNode(symbol, index)).sort((a, b) => a.name.localeCompare(b.name)),
  };
}
