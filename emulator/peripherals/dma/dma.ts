import { watchDma } from '../../checks/watch-dma';
import type { BusMaster, Core, Peripheral } from '../core';
import { DmaPort } from './dma-port';
import { type DmaDevice, HsdmaChannel } from './hsdma-channel';
import { Idma } from './idma';

type Parts = Pick<Core, 'board' | 'store' | 'io' | 'arena' | 'bus' | 'cpu' | 'checks' | 'pins' | 'itc'>;

/** The one circuit that HSDMA and IDMA share. A transfer, once begun, is never pre-empted. */
export class Dma implements BusMaster, Peripheral {
  private readonly channels: readonly HsdmaChannel[];
  /** In order of priority. */
  private readonly users: readonly (HsdmaChannel | Idma)[];
  private readonly watcher: Peripheral;
  /** The index of the user that has the circuit. */
  private readonly state: { owner: number | null };
  private readonly idma: Idma;

  constructor(core: Parts) {
    const port = new DmaPort(core);
    this.state = core.store.track<{ owner: number | null }>('dma', { owner: null });
    this.channels = [0, 1, 2, 3].map((index) => new HsdmaChannel(core, port, index));
    this.idma = new Idma(core, port);
    this.users = [...this.channels, this.idma];
    this.watcher = watchDma(core, this.channels, this.idma);
  }

  get wantsBus(): boolean {
    return this.state.owner !== null || this.nextUser() !== null;
  }

  /** Connects the external device of a channel's single-address transfers. */
  attach(channel: number, device: DmaDevice): void {
    this.channels[channel].device = device;
  }

  reset(hot: boolean): void {
    this.state.owner = null;
    for (const user of this.users) user.reset();
    this.watcher.reset(hot);
  }

  useBus(): void {
    const owner = (this.state.owner ??= this.nextUser());
    if (owner === null) return;
    const user = this.users[owner];
    if (!user.busy) user.start();
    user.proceed();
    if (!user.busy) this.state.owner = null;
  }

  private nextUser(): number | null {
    const { channels } = this;
    for (let index = 0; index < channels.length; index++) if (channels[index].ready) return index;
    return this.idma.ready ? channels.length : null;
  }
}
