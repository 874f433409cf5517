import { hex } from '../../../emulator/isa/hex';
import { integerType } from '../../../toolchain/debug-info/types';
import type { ProgramIndex } from '../../../toolchain/program-index';
import type { ProgramSymbol } from '../../../toolchain/program';
import { namedValue } from '../expressions/names';
import { valueAt } from '../expressions/value';
import type { Target } from '../target';
import type { ScopeNode, VariableNode } from './node';
import { valueNode } from './value-node';

function symbolNode({ name, address, size }: ProgramSymbol, index: ProgramIndex): VariableNode {
  if (index.symbolNamed(name)?.address === address) {
    // Compilers give a function's statics names such as `count.0`, which C cannot spell.
    return valueNode(name, /^\w+$/.test(name) ? name : undefined, (scope) => namedValue(name, scope));
  }
  // Another file's symbol of the same name hides this one from expressions.
  const bytes = { kind: 'array', element: integerType(1, false), length: size || 4 } as const;
  return valueNode(`${name} @ ${hex(address)}`, undefined, (scope) => valueAt(bytes, address, scope));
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
