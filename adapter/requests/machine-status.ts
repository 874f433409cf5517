// What the Interrupts view and the status bar show.
import { FLAG_IE, IL_SHIFT, PC_MASK } from '../../emulator/cpu/registers';
import { hex } from '../../emulator/isa/hex';
import { clockTree } from '../debugger/peripherals/clock-tree';
import { interruptSources } from '../debugger/peripherals/interrupts';
import type { CustomRequests, InterruptSource, MachineStatus } from '../protocol';
import { speed } from './arguments';
import type { RequestGroup } from './group';
import type { Session } from './session';

function handlerOf(vector: number, session: Session): InterruptSource['handler'] {
  const { machine, index } = session.debugger.target;
  const entry = machine.peek(machine.cpu.trapTableBase + 4 * vector, 4);
  if (entry === undefined) return undefined;
  const address = entry & PC_MASK;
  if (machine.peek(address, 2) === undefined) return undefined;
  const place = session.locate(address);
  const name = index.functionAt(address) && index.nameOf(address);
  return { name: name ?? hex(address), path: place?.source.path, line: place?.line };
}

export const machineStatusRequests: RequestGroup = {
  handlers: {
    's1c33/interrupts'(_args, session): CustomRequests['s1c33/interrupts']['response'] {
      const { machine } = session.debugger.target;
      const psr = machine.cpu.register('psr');
      return {
        enabled: (psr & FLAG_IE) !== 0,
        level: psr >> IL_SHIFT,
        sources: interruptSources(machine).map((source) => ({
          ...source,
          handler: handlerOf(source.vector, session),
        })),
        clocks: clockTree(machine),
      };
    },

    's1c33/status'(_args, { debugger: control }): MachineStatus {
      const { seconds, cycles, cpuHz, cpu } = control.target.machine;
      const { inPast } = control;
      const setting = control.speed === Infinity ? 'unlimited' : control.speed;
      return { seconds, cycles, cpuHz, mode: cpu.mode, inPast, speed: setting };
    },

    's1c33/speed'(args: CustomRequests['s1c33/speed']['arguments'], session): void {
      session.debugger.speed = speed(args.speed, 'speed');
    },
  },
};
