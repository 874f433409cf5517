import { inCFunction } from '../expressions/c-names';
import type { Scope } from '../expressions/scope';
import type { Target } from '../target';
import { globalsScope, staticsScope } from './globals';
import { localsScope } from './locals';
import type { ScopeNode } from './node';
import { registersScope } from './registers';
import { timeScope } from './time';

/** Editors open the first scope, and a long one pushes the rest out of view. */
export function scopesOf(target: Target, scope: Scope): ScopeNode[] {
  const scopes = inCFunction(scope)
    ? [localsScope(), staticsScope(scope), globalsScope(target), registersScope()]
    : [registersScope(), globalsScope(target)];
  return [...scopes, timeScope()].filter((node) => node !== undefined);
}
