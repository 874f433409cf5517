import type { DebugProtocol } from '@vscode/debugprotocol';
import { type Place, problemOf } from '../debugger/breakpoints';
import { ACCESS_TYPES, rangePlace } from '../debugger/breakpoints/watch';
import { type VariablePlace, variablePlace } from '../debugger/breakpoints/watchpoints-variables';
import { DebuggerError } from '../debugger/errors';
import { evaluate } from '../debugger/expressions/evaluate';
import { numberOf } from '../debugger/expressions/value';
import { childNamed } from '../debugger/variables/node';
import { count, flag, integer, list, optionalChoice, text } from './arguments';
import { placeOrProblem, replaceGroup, withRule } from './breakpoints';
import type { Body, RequestGroup } from './group';
import type { Session } from './session';

/**
 * Editors store ids: a version, then for a range its address and length, the bits of a bit field and
 * the call that a local belongs to, and last the name.
 */
const DATA_ID = /^v1:(?:(\d+)\+(\d+)(?:\/([12]?\d|3[01])([su])([1-9]|[12]\d|3[0-2]))?(?:@([\d.]+))?)?:(.+)$/s;

function dataIdOf({ name, range }: VariablePlace): string {
  if (!range) return `v1::${name}`;
  const { address, bytes, field, call } = range;
  const bits = field ? `/${field.lsb}${field.signed ? 's' : 'u'}${field.width}` : '';
  return `v1:${address}+${bytes}${bits}${call ? `@${call}` : ''}:${name}`;
}

function watchedPlace({ dataId, accessType }: DebugProtocol.DataBreakpoint): Place {
  const [, address, bytes, lsb, sign, width, call, name] = DATA_ID.exec(text(dataId, 'dataId')) ?? [];
  if (!name)
    throw new DebuggerError(`"${dataId}" is not the id of a watchpoint. Remove it and add it again.`);
  const range = address ? rangePlace(Number(address), Number(bytes)).range : undefined;
  const field = lsb ? { name, lsb: Number(lsb), width: Number(width), signed: sign === 's' } : undefined;
  const data: VariablePlace = { name, range: range && { ...range, field, call } };
  return {
    kind: 'data',
    data,
    access: optionalChoice(accessType, 'accessType', ACCESS_TYPES) ?? 'write',
  };
}

function requestedPlace(args: DebugProtocol.DataBreakpointInfoArguments, session: Session): VariablePlace {
  const name = text(args.name, 'name').trim();
  const bytes = args.bytes === undefined ? undefined : count(args.bytes, 'bytes');
  if (args.variablesReference) {
    const { node, level } = session.parents.get(integer(args.variablesReference, 'variablesReference'));
    const scope = session.debugger.scope(level);
    const row = childNamed(node, name, scope);
    if (!row?.fetch) throw new DebuggerError(`There is no variable "${name}" to watch here.`);
    return variablePlace(row.expression ?? name, row.fetch(scope), scope, bytes);
  }
  const level = args.frameId === undefined ? undefined : session.frames.get(args.frameId);
  const scope = session.debugger.scope(level);
  if (flag(args.asAddress, 'asAddress')) return rangePlace(numberOf(evaluate(name, scope)), bytes ?? 1);
  return variablePlace(name, evaluate(name, scope), scope, bytes);
}

export const dataBreakpointRequests: RequestGroup = {
  capabilities: { supportsDataBreakpoints: true, supportsDataBreakpointBytes: true },
  handlers: {
    dataBreakpointInfo(
      args: DebugProtocol.DataBreakpointInfoArguments,
      session,
    ): Body<DebugProtocol.DataBreakpointInfoResponse> {
      try {
        const place = requestedPlace(args, session);
        return {
          dataId: dataIdOf(place),
          description: place.name,
          accessTypes: [...ACCESS_TYPES],
          canPersist: !place.range || args.asAddress === true,
        };
      } catch (error) {
        return { dataId: null, description: problemOf(error) };
      }
    },

    setDataBreakpoints(
      args: DebugProtocol.SetDataBreakpointsArguments,
      session,
    ): Body<DebugProtocol.SetDataBreakpointsResponse> {
      const wanted = list(args.breakpoints, 'breakpoints').map((given) =>
        withRule(
          placeOrProblem(() => watchedPlace(given)),
          given,
        ),
      );
      return replaceGroup('data', wanted, session);
    },
  },
};
