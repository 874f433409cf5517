// Set-up that the tests of interrupts, clocks, reset and standby share.
import { type Rig, store } from './rig';

/** CLG_PWR after a reset, and with the CPU on OSC1. */
export const [ON_OSC3, ON_OSC1] = [0x27, 0x23];

/** Assembly that writes a protected clock register, key first. */
export function keyed(register: 'CLG_PWR' | 'CLG_OPT', value: number): string {
  return `${store('CLG_PROT', 0x96)} / ${store(register, value)}`;
}

/** Writes protected clock fields as the debugger, one after the other. */
export function setKeyed(rig: Rig, values: Record<string, number>): Rig {
  for (const [name, value] of Object.entries(values)) rig.setFields({ CLGP: 0x96, [name]: value });
  return rig;
}

/** Makes the events of interrupt sources happen, as their peripherals would. */
export function raise(rig: Rig, ...sources: string[]): Rig {
  for (const source of sources) rig.machine.chip.itc.source(source).emit();
  return rig;
}

export function reset(rig: Rig, hot = false): Rig {
  rig.machine.apply({ kind: 'reset', hot });
  return rig;
}

/** Clears the flag of port input 0, which is a rising edge on K60, and enables it. */
export function enablePort0(rig: Rig, level = 3): Rig {
  return rig.setFields({ FP0: 1, PP0L: level, EP0: 1 });
}

/** Starts 16-bit timer 0 on θ/1, with the longest period unless told otherwise. */
export function startTimer16(rig: Rig, period = 0x10000): Rig {
  return rig.setFields({ P16TON0: 1, CR0B: period - 1, PRESET0: 1, PRUN0: 1 });
}

/** Starts 8-bit timer 1 on θ/4096, so that it underflows after `pulses` of that. */
export function startSleepTimer(rig: Rig, pulses: number): Rig {
  return rig.setFields({ P8TS1: 7, P8TON1: 1, RLD1: pulses - 1, PSET1: 1, PTRUN1: 1 });
}
