import type { Core, Peripheral } from '../peripherals/core';
import type { Timer16 } from '../peripherals/timers/timer16';
import type { Timer8 } from '../peripherals/timers/timer8';
import type { Field } from '../registers/io-registers';
import { TIMER_CHECKS } from './timer-checks';

type Parts = Pick<Core, 'store' | 'scheduler' | 'io' | 'cpu' | 'checks' | 'pins' | 'clocks'>;

/** Two writes within this many CPU clocks are taken as steps of one procedure. */
const PROCEDURE_CLOCKS = 1000;
const FINE_MODE_MAX_B = 0x7fff;
const EVENT_PINS = ['P10', 'P11', 'P12', 'P13', 'P15', 'P16'];

export function watchTimers(core: Parts, timers8: Timer8[], timers16: Timer16[]): Peripheral[] {
  return [
    ...timers8.map((timer, index) => watchTimer8(core, timer, index, timers16[index])),
    ...timers16.flatMap((timer, index) => [
      watchTimer16(core, timer),
      watchEvents(core, timer, EVENT_PINS[index]),
      watchOutput(core, timer, `P2${2 + index}`),
    ]),
    watchWatchdog(core, timers16[0]),
  ];
}

/** Tracks what a watcher remembers; a reset forgets it. */
function remember<T extends Record<string, number | boolean | null>>(
  { store }: Parts,
  name: string,
  initial: T,
): [T, Peripheral] {
  const state = store.track(`checks of ${name}`, { ...initial });
  return [state, { reset: () => void Object.assign(state, initial) }];
}

function turnedOn(field: Field, previous: number): boolean {
  return field.isSet && field.in(previous) === 0;
}

function setting(field: Field): string {
  return `${field.info.name} = ${field.value}`;
}

function routingOf({ io }: Parts, pin: string): string {
  const extension = { P10: 'CFEX1', P11: 'CFEX1', P12: 'CFEX0', P13: 'CFEX1' }[pin];
  const names = [`CF${pin}`, `IOC${pin.slice(1)}`, ...(extension ? [extension] : [])];
  return names.map((name) => setting(io.field(name))).join(', ');
}

function watchPrescaler({ io, checks }: Parts, timer: Timer8 | Timer16, usesIt: () => boolean): void {
  const { name, input, fields } = timer;
  const prescalerOn = io.field('PSCON');
  const reportNoClock = (off: Field): void =>
    checks.report(TIMER_CHECKS.noClock, () => `The ${name} is set to run, but ${setting(off)} stops it.`);
  fields.run.register.afterWrite((previous) => {
    if (!turnedOn(fields.run, previous) || !usesIt()) return;
    if (!input.on.isSet) reportNoClock(input.on);
    else if (!prescalerOn.isSet) reportNoClock(prescalerOn);
  });
  for (const supply of [prescalerOn, input.on]) {
    supply.register.afterWrite((previous) => {
      if (usesIt() && !supply.isSet && supply.in(previous) === 1) reportNoClock(supply);
    });
  }
  for (const divider of [input.select, input.bypass]) {
    divider?.register.afterWrite((previous) => {
      const inUse = divider === input.bypass || (!input.bypass?.isSet && input.on.in(previous) === 1);
      if (!usesIt() || !input.on.isSet || !inUse || divider.in(previous) === divider.value) return;
      checks.report(
        TIMER_CHECKS.clockChanged,
        () =>
          `${divider.info.name} went from ${divider.in(previous)} to ${divider.value} while the ${name} ran. A glitch on its clock can make it miscount.`,
      );
    });
  }
}

function watchTimer8(core: Parts, timer: Timer8, index: number, pinSharer: Timer16): Peripheral {
  const { io, checks, clocks, pins } = core;
  const { name, input } = timer;
  const { run, preset, output } = timer.fields;
  const [state, watcher] = remember<{ preset: boolean }>(core, name, { preset: false });
  watchPrescaler(core, timer, () => run.isSet);

  const checkSpeed = (): void => {
    if (!run.isSet || input.hz <= clocks.cpuHz) return;
    checks.report(
      TIMER_CHECKS.tooFast,
      () => `The ${name} is clocked at ${input.hz} Hz and the CPU at ${clocks.cpuHz} Hz, so it may miscount.`,
    );
  };
  const { CLKDT, CLKCHG } = io.fields(['CLKDT', 'CLKCHG']);
  CLKDT.register.afterWrite((previous) => {
    if ((previous ^ CLKDT.register.value) & (CLKDT.mask | CLKCHG.mask)) checkSpeed();
  });

  // PTOUT alone shows no wish for a pin, since it also clocks the serial channels.
  const pin = index < 4 ? pins.pin(EVENT_PINS[index]) : undefined;
  const alternate = pin && io.field(`CF${pin.name}`);
  const checkPin = (): void => {
    if (!pin || !alternate?.isSet || timer.output.pin || pinSharer.fields.external.isSet) return;
    if (index >= 2 && pinSharer.eventInput.pin) return;
    checks.report(
      TIMER_CHECKS.pinNotRouted,
      () => `The output of the ${name} does not reach ${pin.name}: ${routingOf(core, pin.name)}.`,
    );
  };

  run.register.afterWrite((previous, written) => {
    if (preset.in(written)) state.preset = true;
    if (!turnedOn(run, previous) && !turnedOn(output, previous)) return;
    if (!state.preset) {
      checks.report(
        TIMER_CHECKS.notPreset,
        () =>
          `The ${name} has had no ${preset.info.name} since reset, so its first period and its output are undefined.`,
      );
    }
    checkSpeed();
    if (run.isSet && output.isSet) checkPin();
  });
  return watcher;
}

function watchTimer16(core: Parts, timer: Timer16): Peripheral {
  const { checks } = core;
  const { name } = timer;
  const { run, preset, external, fine, buffered, b } = timer.fields;
  const modes = [external, fine];
  const [state, watcher] = remember<Record<'preset' | 'hasB' | 'hasBufferB', boolean>>(core, name, {
    preset: false,
    hasB: false,
    hasBufferB: false,
  });
  watchPrescaler(core, timer, () => timer.countsClocks);

  b.register.afterWrite(() => {
    if (buffered.isSet) state.hasBufferB = true;
    else state.hasB = true;
  });
  run.register.afterWrite((previous, written) => {
    if (preset.in(written)) {
      state.preset = true;
      if (buffered.isSet) state.hasB = state.hasBufferB;
    }
    if (!run.isSet) return;
    if (run.in(previous)) {
      for (const mode of modes) {
        if (mode.in(previous) === mode.value) continue;
        checks.report(
          TIMER_CHECKS.modeChanged,
          () => `${mode.info.name} became ${mode.value} while the ${name} ran, which can make it miscount.`,
        );
      }
    } else if (!state.preset) {
      checks.report(
        TIMER_CHECKS.notPreset,
        () => `The ${name} has had no ${preset.info.name} since reset, so its first period is undefined.`,
      );
    } else if (!state.hasB) {
      const cause = state.hasBufferB ? 'is still in its buffer' : 'has no value';
      checks.report(TIMER_CHECKS.noPeriod, () => `The ${name} was started while ${b.info.name} ${cause}.`);
    }
  });
  return watcher;
}

function watchEvents(core: Parts, timer: Timer16, pin: string): Peripheral {
  const { checks, clocks, scheduler } = core;
  const { name, eventInput } = timer;
  const { run } = timer.fields;
  const [state, watcher] = remember(core, eventInput.name, { lastEvent: null as number | null });
  run.register.afterWrite((previous) => {
    if (!turnedOn(run, previous) || !timer.countsEvents || eventInput.pin) return;
    checks.report(
      TIMER_CHECKS.pinNotRouted,
      () => `The ${name} counts events, but ${pin} is not ${eventInput.name}: ${routingOf(core, pin)}.`,
    );
  });
  eventInput.changed.listen({
    wanted: () => timer.countsEvents,
    notify: (level) => {
      if (level === 0 || !timer.countsEvents || !eventInput.pin) return;
      const gap = state.lastEvent === null ? Infinity : scheduler.now - state.lastEvent;
      state.lastEvent = scheduler.now;
      // Edges made by hand, while the machine is paused, have no time between them.
      if (gap === 0 || gap >= Math.floor(clocks.ticksPerSecond / clocks.cpuHz)) return;
      checks.report(
        TIMER_CHECKS.tooFast,
        () =>
          `Pulses reach ${eventInput.name} at ${Math.round(clocks.ticksPerSecond / gap)} Hz and the CPU runs at ${clocks.cpuHz} Hz, so the ${name} may miscount.`,
        run.register.writtenAt,
      );
    },
  });
  return watcher;
}

function watchOutput(core: Parts, timer: Timer16, pinName: string): Peripheral {
  const { checks, cpu, io, pins } = core;
  const { name, counter } = timer;
  const { run, output, invert, fine } = timer.fields;
  const [state, watcher] = remember(core, timer.output.name, { raisedAt: null as number | null });

  // A above B rests the output: fair for a duty of 0, and usual between the writes of a new pair.
  const checkComparisons = (allowRest: boolean): void => {
    if (!run.isSet || !output.isSet) return;
    const { a, b } = counter.state;
    const match = counter.matchOf(a);
    const tooLong = fine.isSet && b > FINE_MODE_MAX_B;
    if (!tooLong && b !== 0 && (match < b || (allowRest && match > b))) return;
    const effect = match > b ? 'never leaves its off level' : 'can glitch';
    checks.report(
      TIMER_CHECKS.badComparison,
      () =>
        `The ${name} compares with A = ${a} and B = ${b}${fine.isSet ? ' in fine mode' : ''}, so its output ${effect}.`,
    );
  };
  for (const { register } of [timer.fields.a, timer.fields.b])
    register.afterWrite(() => checkComparisons(true));

  run.register.beforeWrite((written) => {
    if (output.in(written)) state.raisedAt = null;
    else if (invert.isSet && invert.in(written) && timer.output.pin && timer.level === 0)
      state.raisedAt = cpu.counter.cycles;
  });
  run.register.afterWrite((previous) => {
    if (turnedOn(run, previous) || turnedOn(output, previous)) checkComparisons(false);
  });

  const pin = pins.pin(pinName);
  const checkPulse = (): void => {
    if (state.raisedAt === null || timer.output.pin || !pin.isOutput || pin.level === 1) return;
    const width = cpu.counter.cycles - state.raisedAt;
    state.raisedAt = null;
    if (width > PROCEDURE_CLOCKS) return;
    checks.report(
      TIMER_CHECKS.strayPulse,
      () =>
        `Clearing ${output.info.name} with ${setting(invert)} drove ${pinName} high for ${width} clocks before it became a low port.`,
    );
  };
  pins.routingChanged.on(checkPulse);
  io.field(`${pinName}D`).register.afterWrite(checkPulse);
  return watcher;
}

function watchWatchdog(core: Parts, timer: Timer16): Peripheral {
  const { io, cpu, checks } = core;
  const { EWD, WRWD } = io.fields(['EWD', 'WRWD']);
  const { run, preset } = timer.fields;
  const [state, watcher] = remember(core, 'the watchdog', { fedAt: null as number | null });
  const checkFed = (action: string): void => {
    const { count, b } = timer.position;
    const justFed = state.fedAt !== null && cpu.counter.cycles - state.fedAt <= PROCEDURE_CLOCKS;
    if (!run.isSet || justFed || count <= b / 2) return;
    checks.report(
      TIMER_CHECKS.watchdogNotFed,
      () => `${action} with the ${timer.name} already at ${count} of ${b}, so the NMI will come early.`,
    );
  };
  preset.register.afterWrite((_, written) => {
    if (preset.in(written)) state.fedAt = cpu.counter.cycles;
  });
  EWD.register.beforeWrite((written) => {
    if (WRWD.isSet || EWD.in(written) === EWD.value) return;
    checks.report(
      TIMER_CHECKS.watchdogLocked,
      () => `The write of ${EWD.in(written)} to EWD was ignored, because WRWD is 0.`,
    );
  });
  EWD.register.afterWrite((previous) => {
    if (turnedOn(EWD, previous)) checkFed('EWD was set');
  });
  cpu.modeChanged.on(() => {
    if (cpu.mode === 'sleep' && EWD.isSet) checkFed('SLEEP was entered');
  });
  return watcher;
}
