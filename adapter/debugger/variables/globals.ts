import { hex } from '../../../emulator/isa/hex';
import type { ProgramSymbol } from '../../../toolchain/program';
import type { Target } from '../target';
import { expressionNode } from './expression-node';
import type { ScopeNode, VariableNode } from './node';

const SCALAR_TYPES = new Map([
  [0, 'int'],
  [1, 'unsigned char'],
  [2, 'unsigned short'],
  [4, 'int'],
]);
const PREVIEW_BYTES = 16;

/** Goes by address, because static symbols may share a name or have one that C cannot spell. */
function symbolNode({ name, address, size }: ProgramSymbol): VariableNode {
  const type = address % (size || 4) === 0 ? SCALAR_TYPES.get(size) : undefined;
  if (type) {
    const node = expressionNode(`*(${type} *)${hex(address)}`);
    return { ...node, name, read: (scope) => ({ ...node.read(scope), address }) };
  }
  return {
    name,
    read({ machine }) {
      const bytes = machine.peekBytes(address, Math.min(size || 1, PREVIEW_BYTES));
      const text = Array.from(bytes, (byte) => hex(byte, 2)).join(', ');
      return { text: `{${text}${bytes.length < size ? ', …' : ''}}`, address };
    },
  };
}

/** The program's data symbols, if it has any. */
export function globalsScope({ program }: Target): ScopeNode | undefined {
  const symbols = program.symbols.filter((symbol) => symbol.kind === 'data');
  if (symbols.length === 0) return undefined;
  const isShared = (symbol: ProgramSymbol, at: number): boolean =>
    symbols[at - 1]?.name === symbol.name || symbols[at + 1]?.name === symbol.name;
  return {
    name: 'Globals',
    children: () =>
      symbols
        .sort((a, b) => a.name.localeCompare(b.name))
        .map((symbol, at) =>
          symbolNode(
            isShared(symbol, at) ? { ...symbol, name: `${symbol.name} @ ${hex(symbol.address)}` } : symbol,
          ),
        ),
  };
}
