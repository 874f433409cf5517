import { counterValue } from '../expressions/counters';
import { formatValue } from '../expressions/format';
import { numberOf } from '../expressions/value';
import type { ScopeNode, VariableNode } from './node';

// prettier-ignore
const UNITS = [['s', 1e9], ['ms', 1e6], ['µs', 1e3]] as const;
const ROWS = [
  ['Clocks', 'cycles'],
  ['Time', 'time_ns'],
  ['Instructions', 'instructions'],
  ['Clocks since last stop', 'delta_cycles'],
  ['Time since last stop', 'delta_ns'],
  ['Instructions since last stop', 'delta_instructions'],
];

function formatDuration(nanoseconds: number): string {
  const [unit, size] = UNITS.find(([, least]) => Math.abs(nanoseconds) >= least) ?? ['ns', 1];
  return `${nanoseconds / size} ${unit}`;
}

function counterNode(name: string, counter: string): VariableNode {
  return {
    name,
    expression: `$${counter}`,
    read(scope, radix) {
      const value = counterValue(counter, scope)!;
      return {
        text: counter.endsWith('_ns') ? formatDuration(numberOf(value)) : formatValue(value, scope, radix),
      };
    },
  };
}

export function timeScope(): ScopeNode {
  return { name: 'Time', children: () => ROWS.map(([name, counter]) => counterNode(name, counter)) };
}
