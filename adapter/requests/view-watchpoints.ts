// Watchpoints that the extension's views set, apart from the editor's own data breakpoints.
import type { Place } from '../debugger/breakpoints';
import { ACCESS_TYPES, rangePlace } from '../debugger/breakpoints/watch';
import type { VariablePlace } from '../debugger/breakpoints/watchpoints-variables';
import { ioPlace } from '../debugger/peripherals/writes';
import type { CustomRequests } from '../protocol';
import { count, optionalChoice, optionalText, text } from './arguments';
import type { RequestGroup } from './group';

type Request = CustomRequests['s1c33/watchpoints'];

const GROUP = 'views';

/** By address, because a program's own symbol would win over the name. */
function registerPlace(name: string): VariablePlace {
  const { register, field } = ioPlace(name);
  return { name, range: { address: register.address, bytes: register.size, field } };
}

function placeOf(add: NonNullable<Request['arguments']['add']>): Place & { kind: 'data' } {
  const access = optionalChoice(add.access, 'access', ACCESS_TYPES) ?? 'write';
  const data =
    add.register === undefined
      ? rangePlace(count(add.address, 'address'), count(add.length, 'length'))
      : registerPlace(text(add.register, 'register'));
  return { kind: 'data', data, access };
}

export const viewWatchpointRequests: RequestGroup = {
  handlers: {
    's1c33/watchpoints'({ add, remove }: Request['arguments'], session): Request['response'] {
      const { breakpoints } = session;
      const added = add ? placeOf(add) : undefined;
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
