import type { DebugProtocol } from '@vscode/debugprotocol';
import { type Place, problemOf } from '../debugger/breakpoints';
import { ACCESS_TYPES, type DataPlace, expressionPlace, rangePlace } from '../debugger/breakpoints/watch';
import { DebuggerError } from '../debugger/errors';
import { evaluate } from '../debugger/expressions/evaluate';
import { numberOf } from '../debugger/expressions/value';
import { count, flag, integer, list, optionalChoice, text } from './arguments';
import { placeOrProblem, replaceGroup, withRule } from './breakpoints';
import type { Body, RequestGroup } from './group';
import type { Session } from './session';

/** Editors store ids: a version, the address and length if the place is a range, and the name. */
const DATA_ID = /^v1:(?:(\d+)\+(\d+))?:(.+)$/s;

function dataIdOf({ name, range }: DataPlace): string {
  return `v1:${range ? `${range.address}+${range.bytes}` : ''}:${name}`;
}

function watchedPlace({ dataId, accessType }: DebugProtocol.DataBreakpoint): Place {
  const [, address, bytes, name] = DATA_ID.exec(text(dataId, 'dataId')) ?? [];
  if (!name)
    throw new DebuggerError(`"${dataId}" is not the id of a watchpoint. Remove it and add it again.`);
  return {
    kind: 'data',
    data: address ? rangePlace(Number(address), Number(bytes), name) : { name },
    access: optionalChoice(accessType, 'accessType', ACCESS_TYPES) ?? 'write',
  };
}

function requestedPlace(args: DebugProtocol.DataBreakpointInfoArguments, session: Session): DataPlace {
  const name = text(args.name, 'name').trim();
  const bytes = args.bytes === undefined ? undefined : count(args.bytes, 'bytes');
  if (args.variablesReference) {
    const { node, level } = session.parents.get(integer(args.variablesReference, 'variablesReference'));
    const scope = session.debugger.scope(level);
    const expression = node.children(scope).find((child) => child.name === name)?.expression;
    if (!expression) throw new DebuggerError(`There is no variable "${name}" to watch here.`);
    return expressionPlace(expression, scope, bytes);
  }
  const level = args.frameId === undefined ? undefined : session.frames.get(args.frameId);
  const scope = session.debugger.scope(level);
  if (flag(args.asAddress, 'asAddress')) return rangePlace(numberOf(evaluate(name, scope)), bytes ?? 1);
  return expressionPlace(name, scope, bytes);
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
