// Connects the two ways in which firmware calls on its host, semihosting and simulated I/O, to a machine.
import { poke } from './bus/inspection';
import type { FetchUnit } from './cpu/fetch-unit';
import { REGISTER_NAMES } from './cpu/registers';
import { Semihosting, SEMIHOSTING_END, SEMIHOSTING_START } from './devices/semihosting';
import { SimulatedIo } from './devices/simulated-io';
import { decode } from './isa/decode';
import { hex } from './isa/hex';
import type { Machine } from './machine';

function logInstruction(machine: Machine): void {
  const { pc } = machine.cpu;
  const word = machine.peek(pc, 2) ?? 0;
  machine.onLog(`${hex(pc)}: ${hex(word, 4)} ${decode(word)?.mnemonic ?? ''}`);
}

export function attachSemihosting(machine: Machine, debuggingChanged: () => void): Semihosting {
  const { bus, cpu, scheduler, clocks, standby, store } = machine.chip;
  const semihosting = new Semihosting(
    {
      cycles: () => machine.cyclesSinceReset,
      milliseconds: () => Math.floor(scheduler.now / (clocks.ticksPerSecond / 1000)),
      peekByte: (address) => machine.peek(address, 1),
      print: (byte) => machine.onConsole(byte),
      exit: (code) => {
        standby.endProgram();
        cpu.requestStop({ reason: 'exit', code });
      },
      logRegisters: () =>
        machine.onLog(REGISTER_NAMES.map((name) => `${name}=${hex(cpu.register(name))}`).join(' ')),
      debuggingChanged,
    },
    store,
  );
  if (machine.board.semihosting) bus.map.attachToDebugArea(SEMIHOSTING_START, SEMIHOSTING_END, semihosting);
  cpu.beforeInstruction.listen({
    wanted: () => semihosting.state.tracing,
    notify: () => {
      if (semihosting.state.tracing) logInstruction(machine);
    },
  });
  return semihosting;
}

export function attachSimulatedIo(machine: Machine, fetchUnit: FetchUnit): SimulatedIo {
  const { bus, checks, store } = machine.chip;
  return new SimulatedIo(
    {
      cycles: () => machine.cycles,
      peekBytes: (address, count) => machine.peekBytes(address, count),
      poke: (address, bytes) => checks.whileMuted(() => poke(bus, address, bytes)),
      print: (byte) => machine.onConsole(byte),
      setHooks: (hooks) => fetchUnit.setHooks(hooks),
    },
    store,
  );
}
