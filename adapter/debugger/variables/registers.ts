import { REGISTER_NAMES, type RegisterName } from '../../../emulator/cpu/registers';
import { PSR_FIELDS } from '../../../emulator/isa/psr';
import { fieldValue } from '../../../emulator/registers/table';
import { evaluate } from '../expressions/evaluate';
import { numberOf } from '../expressions/value';
import type { ScopeNode, VariableNode } from './node';
import { expressionNode } from './value-node';

/** The flags that are set, and the interrupt level: `Z IE IL=3`. */
function describePsr(psr: number): string {
  return PSR_FIELDS.filter((field) => field.width > 1 || fieldValue(field, psr) !== 0)
    .map((field) => (field.width > 1 ? `${field.name}=${fieldValue(field, psr)}` : field.name))
    .join(' ');
}

function registerNode(name: RegisterName): VariableNode {
  const node = expressionNode(`%${name}`, name);
  if (name !== 'psr') return node;
  return {
    ...node,
    read(scope) {
      const reading = node.read(scope);
      return { ...reading, text: `${reading.text} [${describePsr(numberOf(evaluate('%psr', scope)))}]` };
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
