import { formatNanoseconds } from '../../../toolchain/units';
import { counterValue } from '../expressions/counters';
import { formatValue } from '../expressions/format';
import { numberOf } from '../expressions/value';
import type { ScopeNode, VariableNode } from './node';

const ROWS = [
  ['Clocks', 'cycles'],
  ['Time', 'time_ns'],
  ['Instructions', 'instructions'],
  ['Clocks since last stop', 'delta_cycles'],
  ['Time since last stop', 'delta_ns'],
  ['Instructions since last stop', 'delta_instructions'],
];

function counterNode(name: string, counter: string): VariableNode {
  return {
    name,
    expression: `$${counter}`,
    read(scope, radix) {
      const value = counterValue(counter, scope)!;
      return {
        text: counter.endsWith('_ns') ? formatNanoseconds(numberOf(value)) : formatValue(value, scope, radix),
      };
    },
  };
}

export function timeScope(): ScopeNode {
  return { name: 'Time', children: () => ROWS.map(([name, counter]) => counterNode(name, counter)) };
}
