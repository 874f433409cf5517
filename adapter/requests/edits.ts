import type { Input } from '../../emulator/inputs';
import { unwind } from '../debugger/stack/unwind';
import type { Target } from '../debugger/target';
import type { Session } from './session';

function stackShape({ machine, index }: Target): string {
  return unwind(machine, index)
    .map(({ pc, registers }) => `${pc} ${registers.sp}`)
    .join();
}

/** Changes the machine, and tells the client what it has to fetch again. */
export function applyEdit(inputs: readonly Input[], session: Session): void {
  const { target } = session.debugger;
  const before = stackShape(target);
  session.debugger.apply(inputs);
  if (session.client.supportsMemoryEvent) {
    for (const body of session.memoryViews.eventsFor(inputs)) session.connection.emit('memory', body);
  }
  session.invalidate(stackShape(target) === before ? 'variables' : 'all');
}
