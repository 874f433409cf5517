import type { Target } from '../target';
import { globalsScope } from './globals';
import type { ScopeNode } from './node';
import { registersScope } from './registers';
import { timeScope } from './time';

export function scopesOf(target: Target): ScopeNode[] {
  return [registersScope(), globalsScope(target), timeScope()].filter((scope) => scope !== undefined);
}
