import { REGISTER_NAMES, type RegisterName } from '../../../emulator/cpu/registers';
import { PSR_FIELDS } from '../../../emulator/isa/psr';
import { evaluate, type Scope } from '../expressions/evaluate';
import { numberOf } from '../expressions/value';
import type { ScopeNode, VariableNode } from './node';
import { expressionNode } from './value-node';

/** The flags that are set, and the interrupt level: `Z IE IL=3`. */
function describePsr(scope: Scope): string {
  return PSR_FIELDS.flatMap(({ name, width }) => {
    const value = numberOf(evaluate(`%${name}`, scope));
    if (width > 1) return `${name}=${value}`;
    return value === 0 ? [] : name;
  }).join(' ');
}

function registerNode(name: RegisterName): VariableNode {
  const node = expressionNode(`%${name}`, name);
  if (name !== 'psr') return node;
  return {
    ...node,
    read(scope, radix) {
      const reading = node.read(scope, radix);
      return { ...reading, text: `${reading.text} [${describePsr(scope)}]` };
    },
  };
}

/** A caller's frame lists only the registers that can be recovered. */
export function registersScope(): ScopeNode {
  return {
    name: 'Registers',
    kind: 'registers',
    children: ({ frame }) =>
      REGISTER_NAMES.filter((name) => !frame || frame.registers[name] !== undefined).map(registerNode),
  };
}
