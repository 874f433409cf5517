import type { Access } from '../bus/bus';
import { externalArea, Region } from '../bus/regions';
import { SEMIHOSTING_END } from '../devices/semihosting';
import { decode } from '../isa/decode';
import { hex } from '../isa/hex';
import type { Refresh } from '../peripherals/bcu/refresh';
import type { Core, Peripheral } from '../peripherals/core';
import { BUS_CHECKS } from './bus-checks';
import type { Check } from './checks';

type Parts = Pick<Core, 'store' | 'io' | 'bus' | 'cpu' | 'checks'>;
/** Reports an access; `problem` ends the sentence "The CPU read 0x100, …". */
type ReportAccess = (check: Check, address: number, write: boolean, problem: () => string) => void;

const FORBIDDEN_CONTROL_BITS = 0x4010;

export function watchBus(core: Parts, refresh: Refresh): Peripheral {
  const report = accessReporter(core);
  core.bus.strayAccess.on((access) => explainStray(core, access, report));
  core.bus.debugDeviceAccess.on((access) => {
    if (access.address >= SEMIHOSTING_END && !core.cpu.state.debugMode) explainStray(core, access, report);
  });
  watchSettings(core);
  watchRefresh(core, refresh);
  return watchDramAccesses(core, refresh, report);
}

function accessReporter({ bus, cpu, checks }: Parts): ReportAccess {
  // DMA interrupts any instruction, so each channel keeps the first place at which it was caught.
  const places = new Map<string, number>();
  return (check, address, write, problem) => {
    const { master } = bus;
    if (master !== undefined && !places.has(master)) places.set(master, cpu.pc);
    checks.report(
      check,
      () => `${master ?? 'The CPU'} ${write ? 'wrote to' : 'read'} ${hex(address)}, ${problem()}.`,
      master === undefined ? cpu.pc : places.get(master),
    );
  };
}

function explainStray({ io, bus, cpu }: Parts, { address, write }: Access, report: ReportAccess): void {
  // Firmware runs `mac` over an empty area as a delay.
  if (!write && bus.master === undefined && decode(bus.peek(cpu.pc, 2) ?? 0)?.operation === 'mac') return;
  const region = bus.map.regionAt(address);
  const area = bus.map.areas[region];
  const found = (check: Check, problem: () => string): void => report(check, address, write, problem);
  if (bus.map.memoryAt(address) && bus.map.targetAt(address)) {
    found(BUS_CHECKS.romWrite, () => 'which is ROM and keeps its contents');
  } else if (region === Region.debug && !cpu.state.debugMode) {
    found(BUS_CHECKS.debugArea, () => 'but area 2 is closed outside debug mode');
  } else if (area?.onChip) {
    found(BUS_CHECKS.noDevice, () => `but 0x48132 keeps area ${externalArea(region)} inside the chip`);
  } else if (area && area.chipEnable === undefined) {
    found(
      BUS_CHECKS.noChipEnable,
      () => `but with CEFUNC = ${io.field('CEFUNC').value} no pin selects area ${externalArea(region)}`,
    );
  } else {
    found(
      BUS_CHECKS.noDevice,
      () => `where ${area ? `the board has nothing on ${area.chipEnable}` : 'the chip has nothing'}`,
    );
  }
}

function watchSettings({ io, checks }: Parts): void {
  const { A10SZ, A10DRA, A9DRA, A10EC } = io.fields(['A10SZ', 'A10DRA', 'A9DRA', 'A10EC']);
  io.register('BCU_CTL').afterWrite((_, written) => {
    if ((written & FORBIDDEN_CONTROL_BITS) === 0) return;
    checks.report(
      BUS_CHECKS.forbiddenBit,
      () =>
        `Writing ${hex(written, 4)} to the bus control register sets the forbidden bits ${hex(written & FORBIDDEN_CONTROL_BITS, 4)}.`,
    );
  });
  const isNarrowBurst = (value: number): boolean =>
    A10SZ.in(value) === 1 && (value & (A10DRA.mask | A9DRA.mask)) !== 0;
  A10SZ.register.afterWrite((previous, written) => {
    if (isNarrowBurst(previous) || !isNarrowBurst(written)) return;
    checks.report(
      BUS_CHECKS.narrowBurstRom,
      () => `Area ${A10DRA.isSet ? 10 : 9} is burst ROM with A10SZ = 1, but bursts need a 16-bit device.`,
    );
  });
  A10EC.register.afterWrite((previous) => {
    if (A10EC.in(previous) === 1 || !A10EC.isSet) return;
    checks.report(
      BUS_CHECKS.bigEndianBoot,
      () => 'A10EC was set, so area 10, which the chip boots from, now reads with its bytes swapped.',
    );
  });
}

function watchRefresh({ io, bus, cpu, checks }: Parts, refresh: Refresh): void {
  const { RPC1, RPC2, SOSC3 } = io.fields(['RPC1', 'RPC2', 'SOSC3']);
  const stoppedBy = (cause: string): void => {
    if (refresh.method !== 'timer' || !bus.settings.dram) return;
    checks.report(
      BUS_CHECKS.refreshStopped,
      () => `${cause} stops the CAS-before-RAS refresh, so DRAM loses its contents.`,
    );
  };
  cpu.modeChanged.on(() => {
    if (cpu.mode === 'halt2') stoppedBy('HALT2');
    else if (cpu.mode === 'sleep') stoppedBy('SLEEP');
  });
  SOSC3.register.afterWrite((previous) => {
    if (SOSC3.in(previous) === 1 && !SOSC3.isSet) stoppedBy('Switching OSC3 off');
  });
  // Clearing RPC1 is one of the manual's ways to end a self-refresh.
  RPC1.register.afterWrite((previous) => {
    if (RPC2.in(previous) === 0 || RPC1.in(previous) === 1 || refresh.method !== 'self') return;
    checks.report(
      BUS_CHECKS.refreshMethodChanged,
      () => 'RPC1 was set while RPC2 was 1, which makes an unwanted self-refresh cycle.',
    );
  });
}

/** Set-up may pass through these states in any order; they only do harm once DRAM is used. */
function watchDramAccesses(core: Parts, refresh: Refresh, report: ReportAccess): Peripheral {
  const { store, io, bus, checks } = core;
  const fields = io.fields(['RPC2', 'PSCON', 'P8TON0', 'PTRUN0', 'CFP20', 'CFP21', 'CFEX2']);
  const { PSCON, P8TON0, PTRUN0, CFP20, CFP21, CFEX2 } = fields;
  const hazards = [
    {
      check: BUS_CHECKS.selfRefreshAccess,
      holds: () => refresh.method === 'self',
      problem: () => 'but the DRAM is in self-refresh, so the access is invalid',
    },
    {
      check: BUS_CHECKS.refreshTimerIdle,
      holds: () => refresh.method === 'timer' && !(PSCON.isSet && P8TON0.isSet && PTRUN0.isSet),
      problem: () =>
        `but nothing refreshes the DRAM: PSCON = ${PSCON.value}, P8TON0 = ${P8TON0.value} and PTRUN0 = ${PTRUN0.value}`,
    },
    {
      check: BUS_CHECKS.dramStrobes,
      holds: () => bus.settings.dram?.keepsPageOpen === true && (!CFP20.isSet || !CFP21.isSet || CFEX2.isSet),
      problem: () =>
        `in DRAM with CRAS = 1, while CFP20 = ${CFP20.value}, CFP21 = ${CFP21.value} and CFEX2 = ${CFEX2.value}`,
    },
  ];
  // Watching slows every external access, so each hazard is watched only up to its first.
  let armed: typeof hazards = [];
  const watch = (next: typeof hazards): void => {
    armed = next;
    bus.externalCycle.demandChanged();
  };
  const arm = (): void => {
    watch(bus.settings.dram ? hazards.filter(({ check, holds }) => holds() && checks.isOn(check)) : []);
  };
  bus.externalCycle.listen({
    wanted: () => armed.length > 0,
    notify: ({ address, kind }) => {
      if (armed.length === 0 || bus.map.areas[bus.map.regionAt(address)]?.type !== 'dram') return;
      for (const { check, problem } of armed) report(check, address, kind === 'write', problem);
      watch([]);
    },
  });
  for (const register of new Set(Object.values(fields).map((field) => field.register)))
    register.afterWrite(arm);
  bus.configured.on(arm);
  checks.settingsChanged.on(arm);
  store.afterRestore(arm);
  return { reset: arm };
}
