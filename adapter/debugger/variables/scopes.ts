import type { Target } from '../target';
import { globalsScope } from './globals';
import type { ScopeNode } from './node';
import { registersScope } from './registers';

export function scopesOf(target: Target): ScopeNode[] {
  return [registersScope(), globalsScope(target)].filter((scope) => scope !== undefined);
}
