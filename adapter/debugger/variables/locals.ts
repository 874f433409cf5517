import { variableValue } from '../expressions/c-names';
import { localsOf } from '../stack/locals';
import type { ScopeNode } from './node';
import { valueNode } from './value-node';

/** A variable that an inner one hides has a name of its own, since clients edit rows by name. */
export function localsScope(): ScopeNode {
  return {
    name: 'Locals',
    kind: 'locals',
    children(scope) {
      const seen = new Map<string, number>();
      return localsOf(scope).map(({ variable, pieces }) => {
        const { name } = variable;
        const hiddenBy = seen.get(name) ?? 0;
        seen.set(name, hiddenBy + 1);
        const label = hiddenBy === 0 ? name : `${name} (shadowed${hiddenBy > 1 ? ` ${hiddenBy}` : ''})`;
        return valueNode(label, hiddenBy === 0 ? name : undefined, (now) =>
          variableValue(variable, now, pieces),
        );
      });
    },
  };
}
