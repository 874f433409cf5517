import { assignment } from '../expressions/assign';
import { evaluate } from '../expressions/evaluate';
import { addressOf, formatValue } from '../expressions/value';
import type { VariableNode } from './node';

export function expressionNode(expression: string): VariableNode {
  return {
    name: expression,
    expression,
    read(scope) {
      const value = evaluate(expression, scope);
      return { text: formatValue(value, scope), address: addressOf(value) };
    },
    assign: (source, scope) => assignment(evaluate(expression, scope), source, scope),
  };
}
