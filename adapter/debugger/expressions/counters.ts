import { integerType } from '../../../toolchain/debug-info/types';
import type { Elapsed, Scope } from './scope';
import { computed, type Value } from './value';

type Counter = readonly [span: 'machine' | 'sinceLastStop', quantity: keyof Elapsed];

export const COUNTERS: ReadonlyMap<string, Counter> = new Map<string, Counter>([
  ['cycles', ['machine', 'cycles']],
  ['instructions', ['machine', 'instructions']],
  ['time_ns', ['machine', 'seconds']],
  ['delta_cycles', ['sinceLastStop', 'cycles']],
  ['delta_instructions', ['sinceLastStop', 'instructions']],
  ['delta_ns', ['sinceLastStop', 'seconds']],
]);

/** Times are whole nanoseconds. */
export function counterValue(name: string, scope: Scope): Value | undefined {
  const counter = COUNTERS.get(name);
  if (!counter) return undefined;
  const [span, quantity] = counter;
  const amount = scope[span]?.[quantity];
  const contents =
    amount === undefined
      ? { reason: `${name} is known only in Watch, Variables and the Debug Console.` }
      : BigInt(Math.round(quantity === 'seconds' ? amount * 1e9 : amount));
  return computed(integerType(8, true), contents);
}
