import type { ExternalCycle } from '../../bus/bus';
import type { PinFunction } from '../../pins/pin';
import type { Field } from '../../registers/io-registers';
import type { Core } from '../core';

type Parts = Pick<Core, 'board' | 'store' | 'scheduler' | 'io' | 'bus' | 'cpu' | 'pins' | 'clocks'>;

/**
 * The #WAIT pin. How long it will stay low is not known in advance, so the instruction whose bus cycle
 * it stretches is finished first, and the CPU then stands still for as long as the cycle was stretched.
 */
export class WaitInput {
  private readonly state: {
    asserted: boolean;
    phase: 'idle' | 'finishing' | 'holding';
    /** The CPU clock count at which the pin had to be high for the cycle to keep its length. */
    sampledAt: number;
    finishedAt: number;
  };
  private readonly enabled: Field;
  private readonly input: PinFunction;

  /** `stall` takes a number of CPU clocks from the CPU and DMA. */
  constructor(
    private readonly core: Parts,
    private readonly stall: (clocks: number) => void,
  ) {
    const { store, io, bus, pins } = core;
    this.state = store.track('wait input', { asserted: false, phase: 'idle', sampledAt: 0, finishedAt: 0 });
    this.enabled = io.field('SWAITE');
    this.input = pins.function('#WAIT');
    this.input.changed.listen({ wanted: () => this.enabled.isSet, notify: () => this.followPin() });
    this.enabled.register.afterWrite(() => this.followSettings());
    bus.externalCycle.listen({ wanted: () => this.state.asserted, notify: (cycle) => this.begin(cycle) });
    store.afterRestore(() => bus.externalCycle.demandChanged());
  }

  get phase(): 'idle' | 'finishing' | 'holding' {
    return this.state.phase;
  }

  reset(): void {
    this.state.phase = 'idle';
    this.followSettings();
  }

  /** The instruction or transfer with the stretched cycle has done the rest of its work. */
  hold(): void {
    this.state.phase = 'holding';
    this.state.finishedAt = this.core.cpu.counter.cycles;
  }

  private followSettings(): void {
    this.input.changed.demandChanged();
    this.followPin();
  }

  private begin({ address, size, kind }: ExternalCycle): void {
    const { board, bus, cpu } = this.core;
    const { state } = this;
    const region = bus.map.regionAt(address);
    const { type, width } = bus.map.areas[region]!;
    const write = kind === 'write';
    if (!state.asserted || type === 'dram' || (type === 'burstRom' && !write)) return;
    bus.catchUp();
    if (this.input.level === 1 || state.phase !== 'idle') return;
    // A read ends with the cycle in which the pin is seen high, and a write one cycle later.
    const length = bus.timing.length(region, size === 1 ? 1 : width, write);
    state.sampledAt = cpu.counter.cycles + length - (write ? 2 : 1) * board.busRatio;
    state.phase = 'finishing';
    cpu.counter.endSlice();
  }

  private followPin(): void {
    const { board, scheduler, bus, cpu, clocks } = this.core;
    const { state } = this;
    state.asserted = this.enabled.isSet && this.input.level === 0;
    bus.externalCycle.demandChanged();
    if (state.asserted || state.phase === 'idle') return;
    const late = clocks.cpuClock.countReaching(scheduler.now) - state.sampledAt;
    const stretch = Math.ceil(late / board.busRatio) * board.busRatio;
    const served = state.phase === 'holding' ? cpu.counter.cycles - state.finishedAt : 0;
    state.phase = 'idle';
    this.stall(Math.max(0, stretch - served));
  }
}
