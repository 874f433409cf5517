import { ADDRESS_MASK } from '../bus/arena';
import { Memory } from '../bus/memory';
import { externalArea } from '../bus/regions';
import { hex } from '../isa/hex';
import type { Core, Peripheral } from '../peripherals/core';
import { type ControlWords, counterOf, Mode, modeOf, movesBlocks } from '../peripherals/dma/control-words';
import { type HsdmaChannel, Trigger } from '../peripherals/dma/hsdma-channel';
import type { Idma } from '../peripherals/dma/idma';
import type { Check } from './checks';
import { DMA_CHECKS } from './dma-checks';

type Parts = Pick<Core, 'board' | 'store' | 'io' | 'bus' | 'cpu' | 'checks' | 'itc'>;
/** Blames the instruction that set the transfer up. */
type Report = (check: Check, describe: () => string) => void;

export function watchDma(core: Parts, channels: readonly HsdmaChannel[], idma: Idma): Peripheral {
  for (const channel of channels) {
    watchHsdmaRegisters(core, channel);
    watchHsdmaTransfers(core, channel);
  }
  watchIdmaRequests(core, idma);
  watchIdmaRuns(core, idma);
  const stateful = [
    ...channels.map((channel) => watchStaleTrigger(core, channel)),
    watchIdmaBase(core, idma),
  ];
  return { reset: (hot) => stateful.forEach((watcher) => watcher.reset(hot)) };
}

function checkStart({ cpu }: Parts, name: string, words: ControlWords, report: Report): void {
  if (cpu.mode === 'halt')
    report(DMA_CHECKS.inHalt, () => `${name} started while the CPU was in basic HALT mode.`);
  if (modeOf(words) === Mode.prohibited) {
    report(DMA_CHECKS.prohibitedMode, () => `${name} started in transfer mode 3, which is prohibited.`);
  } else if (counterOf(words) === 0) {
    const most = movesBlocks(words) ? '65,536 blocks' : '16,777,216 units';
    report(DMA_CHECKS.zeroCount, () => `${name} started with a count of 0, which stands for ${most}.`);
  }
}

function watchHsdmaRegisters({ checks }: Parts, channel: HsdmaChannel): void {
  const { name, enable, triggerCode, softwareTrigger } = channel;
  for (const register of channel.settings) {
    register.beforeWrite(() => {
      if (!enable.isSet) return;
      checks.report(
        DMA_CHECKS.writtenWhileEnabled,
        () => `${register.info.name} was written while ${name} was enabled, so the write was ignored.`,
      );
    });
    register.onRead(() => {
      if (!enable.isSet) return;
      checks.report(
        DMA_CHECKS.readWhileEnabled,
        () => `${register.info.name} was read while ${name} was enabled, when its value is unreliable.`,
      );
    });
  }
  softwareTrigger.register.afterWrite((_, written) => {
    if (!softwareTrigger.in(written) || triggerCode.value === Trigger.software) return;
    checks.report(
      DMA_CHECKS.softwareTriggerIgnored,
      () =>
        `${softwareTrigger.info.name} did nothing, because ${name} has trigger code ${triggerCode.value}.`,
    );
  });
  for (const field of [enable, triggerCode]) {
    field.register.afterWrite((previous) => {
      if (field.in(previous) === field.value || !enable.isSet || triggerCode.value <= Trigger.last) return;
      checks.report(
        DMA_CHECKS.undefinedTrigger,
        () => `${name} is enabled with trigger code ${triggerCode.value}, which selects nothing.`,
      );
    });
  }
}

/** A trigger is stale if it is older than the set-up. One queued between two buffers of a stream is not. */
function watchStaleTrigger({ checks, store }: Parts, channel: HsdmaChannel): Peripheral {
  const { name, enable, triggerFlag, triggerCode } = channel;
  const initial = { stale: false, lastCode: Trigger.software as number };
  const state = store.track(`${name} checks`, { ...initial });
  for (const register of channel.settings) register.afterWrite(() => (state.stale = triggerFlag.isSet));
  triggerFlag.register.afterWrite(() => (state.stale &&= triggerFlag.isSet));
  channel.started.on(() => {
    state.stale = false;
    state.lastCode = triggerCode.value;
  });
  enable.register.afterWrite((previous) => {
    const streaming = state.lastCode !== Trigger.software && state.lastCode === triggerCode.value;
    if (enable.in(previous) || !enable.isSet || !state.stale || streaming) return;
    checks.report(
      DMA_CHECKS.staleTrigger,
      () => `${name} starts at once, on a trigger that came before it was set up.`,
    );
  });
  return { reset: () => Object.assign(state, initial) };
}

function watchHsdmaTransfers(core: Parts, channel: HsdmaChannel): void {
  const { checks, bus, io } = core;
  const { name, index, enable } = channel;
  const report: Report = (check, describe) => checks.report(check, describe, enable.register.writtenAt);
  channel.started.on((words) => {
    checkStart(core, name, words, report);
    if (channel.dualAddress.isSet) return;
    const [source, destination] = [words.source & ADDRESS_MASK, words.destination & ADDRESS_MASK];
    if (externalArea(bus.map.regionAt(source)) === undefined) {
      const problem = `no external device can reach ${hex(source)} inside the chip`;
      report(DMA_CHECKS.singleAddressCopy, () => `${name} is in single-address mode, but ${problem}.`);
    } else if (destination !== 0 && !channel.acknowledge.pinFunction.pin && !channel.device) {
      const problem = `its destination ${hex(destination)} is unused`;
      report(DMA_CHECKS.singleAddressCopy, () => `${name} is in single-address mode, so ${problem}.`);
    }
  });
  if (index > 1) return;
  const pin = 15 + index;
  const [selected, output, countsPin] = [`CFP${pin}`, `IOC${pin}`, `CKSL${4 + index}`].map((field) =>
    io.field(field),
  );
  channel.ended.listen({
    wanted: () => false,
    notify: () => {
      if (!selected.isSet || output.isSet || countsPin.isSet) return;
      report(
        DMA_CHECKS.endPinIsInput,
        () => `#DMAEND${index} did not reach P${pin}, because IOC${pin} is 0.`,
      );
    },
  });
}

function watchIdmaBase({ checks, store }: Parts, idma: Idma): Peripheral {
  const state = store.track<{ lowWritten: boolean }>('idma checks', { lowWritten: false });
  for (const half of [idma.baseLow, idma.baseHigh]) {
    const { name } = half.register.info;
    half.register.beforeWrite((_, lanes) => {
      if (idma.enable.isSet) {
        checks.report(DMA_CHECKS.baseInUse, () => `${name} was written with IDMAEN = 1, and ignored it.`);
      } else if (lanes !== 0xffff) {
        checks.report(DMA_CHECKS.baseWriteOrder, () => `${name} was written with a byte access.`);
      } else if (half === idma.baseHigh && !state.lowWritten) {
        checks.report(DMA_CHECKS.baseWriteOrder, () => `${name} was written before the low half.`);
      }
      state.lowWritten = half === idma.baseLow;
    });
    half.register.onRead(() => {
      if (idma.busy) checks.report(DMA_CHECKS.baseInUse, () => `${name} was read during a transfer.`);
    });
  }
  idma.enable.register.afterWrite(() => {
    if (!idma.enable.isSet || idma.base % 4 === 0) return;
    checks.report(
      DMA_CHECKS.baseMisaligned,
      () => `IDMA was enabled with the base address ${hex(idma.base)}.`,
    );
  });
  return { reset: () => (state.lowWritten = false) };
}

function watchIdmaRequests({ checks, itc, cpu }: Parts, idma: Idma): void {
  idma.softwareStart.register.beforeWrite(() => {
    if (!idma.softwareStart.isSet) return;
    checks.report(DMA_CHECKS.startWhileBusy, () => 'IDMA_START was written while DSTART was still 1.');
  });
  for (const factor of itc.factors) {
    if (!factor.idma) continue;
    const { request, channel } = factor.idma;
    request.register.afterWrite((previous) => {
      if (request.in(previous) || !factor.flag.isSet || !factor.startsIdma || !idma.enable.isSet) return;
      checks.report(
        DMA_CHECKS.requestWithFlagSet,
        () =>
          `${request.info.name} was set with ${factor.flag.info.name} = 1, so IDMA channel ${channel} starts at once.`,
      );
    });
    // The source asks as it emits the event that starts a transfer, so no change of demand needs announcing.
    factor.event.listen({
      wanted: () => idma.enable.isSet && factor.startsIdma && cpu.mode === 'running',
      notify: () => {
        if (!idma.busy || idma.factor !== factor || idma.run.bySoftware) return;
        checks.report(
          DMA_CHECKS.triggerLost,
          () => `IDMA channel ${channel} lost a trigger (${factor.info.title}) during its own transfer.`,
          request.register.writtenAt,
        );
      },
    });
  }
}

function watchIdmaRuns(core: Parts, idma: Idma): void {
  const { checks, bus, board, cpu, io, itc } = core;
  const { run } = idma;
  const edo = io.field('REDO');
  const endInterrupt = itc.factor('IDMA').enable;
  const report: Report = (check, describe) => {
    const starter = run.bySoftware ? idma.softwareStart : idma.factor?.idma?.request;
    checks.report(check, describe, starter?.register.writtenAt);
  };
  const reportDescriptor = (check: Check, problem: string): void =>
    report(check, () => `The control information of ${idma.name}, at ${hex(run.descriptor)}, ${problem}.`);
  idma.loaded.on(() => {
    const target = bus.map.targetAt(run.descriptor);
    if (!(target instanceof Memory && target.writable)) {
      reportDescriptor(DMA_CHECKS.descriptorNotInRam, 'is not in RAM, so its progress cannot be saved');
    } else if ((run.count | run.source | run.destination) === 0) {
      reportDescriptor(DMA_CHECKS.descriptorBlank, 'is all zeros');
    } else {
      checkStart(core, idma.name, run, report);
    }
    if (
      board.busRatio === 2 &&
      edo.isSet &&
      bus.map.areas[bus.map.regionAt(run.descriptor)]?.type === 'dram'
    ) {
      reportDescriptor(DMA_CHECKS.descriptorInEdoDram, 'is in EDO DRAM in x2 speed mode');
    }
  });
  idma.finishing.on(() => {
    const { factor } = idma;
    if (run.bySoftware) {
      if (factor?.startsIdma && factor.flag.isSet) {
        report(
          DMA_CHECKS.triggerLost,
          () => `A software start of IDMA channel ${run.first} swallowed its hardware trigger.`,
        );
      }
      if (run.endedInterrupts && endInterrupt.isSet && !board.idmaSoftwareInterrupt) {
        report(
          DMA_CHECKS.softwareInterrupt,
          () => `IDMA channel ${run.first} ended with EIDMA = 1, but no interrupt follows.`,
        );
      }
    } else if (run.firstEnded && !run.allInterrupt) {
      if (run.anyInterrupts) {
        report(
          DMA_CHECKS.chainInterrupt,
          () => `The chain from IDMA channel ${run.first} ended with no interrupt.`,
        );
      } else if (cpu.mode !== 'running' && factor?.enable.isSet) {
        report(
          DMA_CHECKS.standbyNotEnded,
          () => `IDMA channel ${run.first} ended, and the CPU stays in standby.`,
        );
      }
    }
  });
}
