import { hex } from '../../../emulator/isa/hex';
import type { Variable } from '../../../toolchain/debug-info/model';
import type { ProgramSymbol } from '../../../toolchain/program';
import { fileVariable, mayBeLocal, placedVariables, unitOf, variableValue } from '../expressions/c-names';
import { symbolValue } from '../expressions/names';
import type { Scope } from '../expressions/scope';
import type { Target } from '../target';
import type { ScopeNode, VariableNode } from './node';
import { valueNode } from './value-node';

function sorted(nodes: VariableNode[]): VariableNode[] {
  return nodes.sort((a, b) => a.name.localeCompare(b.name));
}

function variableNode(variable: Variable, scope: Scope): VariableNode {
  const { name } = variable;
  const hiddenByStatic = variable.storage === 'global' && fileVariable(name, scope)?.storage === 'static';
  const expression = mayBeLocal(name, scope) ? `::${name}` : name;
  return valueNode(name, hiddenByStatic ? undefined : expression, (now) => variableValue(variable, now));
}

function symbolNode(symbol: ProgramSymbol, { index }: Scope): VariableNode {
  const { name, address } = symbol;
  // Another file's symbol of the same name can hide this one from expressions.
  const hidden = index.symbolNamed(name)?.address !== address;
  const expression = !hidden && /^\w+(\.\d+)*$/.test(name) ? name : undefined;
  return valueNode(hidden ? `${name} @ ${hex(address)}` : name, expression, (scope) =>
    symbolValue(symbol, scope),
  );
}

/** The static variables of the frame's source file, if it has any. */
export function staticsScope(scope: Scope): ScopeNode | undefined {
  const statics = unitOf(scope)
    ?.contents()
    .variables.filter(({ storage }) => storage === 'static');
  if (!statics?.length) return undefined;
  return {
    name: 'Statics',
    children: (now) => sorted(statics.map((variable) => variableNode(variable, now))),
  };
}

/** The global variables, and the data symbols that no debug data describes. */
export function globalsScope({ program, index }: Target): ScopeNode | undefined {
  // A compiler's `.L` labels mark string literals and jump tables.
  const symbols = program.symbols.filter(({ kind, name }) => kind === 'data' && !name.startsWith('.L'));
  if (symbols.length === 0 && index.units.length === 0) return undefined;
  return {
    name: 'Globals',
    children(scope) {
      const described = new Set(index.units.flatMap((unit) => [...placedVariables(unit).keys()]));
      // Several units may describe one variable.
      const globals = new Map(
        index.units
          .flatMap((unit) => unit.contents().variables)
          .filter(({ storage }) => storage === 'global')
          .map((variable) => [variable.name, variable]),
      );
      const others = symbols.filter(({ address, name }) => !described.has(address) && !globals.has(name));
      return sorted([
        ...[...globals.values()].map((variable) => variableNode(variable, scope)),
        ...others.map((symbol) => symbolNode(symbol, scope)),
      ]);
    },
  };
}
