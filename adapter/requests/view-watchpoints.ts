// Watchpoints that the extension's views set, apart from the editor's own data breakpoints.
import type { Place } from '../debugger/breakpoints';
import { ACCESS_TYPES, expressionPlace, rangePlace } from '../debugger/breakpoints/watch';
import type { CustomRequests } from '../protocol';
import { count, optionalChoice, optionalText, text } from './arguments';
import type { RequestGroup } from './group';
import type { Session } from './session';

type Request = CustomRequests['s1c33/watchpoints'];

const GROUP = 'views';

function placeOf(add: NonNullable<Request['arguments']['add']>, session: Session): Place & { kind: 'data' } {
  const access = optionalChoice(add.access, 'access', ACCESS_TYPES) ?? 'write';
  const data =
    add.expression === undefined
      ? rangePlace(count(add.address, 'address'), count(add.length, 'length'))
      : expressionPlace(text(add.expression, 'expression'), session.scope());
  return { kind: 'data', data, access };
}

export const viewWatchpointRequests: RequestGroup = {
  handlers: {
    's1c33/watchpoints'({ add, remove }: Request['arguments'], session): Request['response'] {
      const { breakpoints } = session;
      const added = add && placeOf(add, session);
      const dropped = [optionalText(remove, 'remove'), added?.data.name];
      if (dropped.some((name) => name !== undefined)) {
        const kept = breakpoints
          .inGroup(GROUP)
          .filter(({ place }) => place.kind === 'data' && !dropped.includes(place.data.name));
        breakpoints.replace(GROUP, added ? [...kept, { place: added }] : kept);
        session.connection.emit('s1c33/watchpointsChanged', {});
      }
      const watches = breakpoints.inGroup(GROUP).flatMap(({ binding }) => binding.watch ?? []);
      return {
        watchpoints: watches.map(({ name, access, address, bytes }) => ({
          name,
          access,
          address,
          length: bytes,
        })),
      };
    },
  },
};
