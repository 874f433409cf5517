import type { StateStore } from '../state-store';
import type { AreaSettings, BusSettings } from './area-settings';
import { Region } from './regions';

export type AccessKind = 'read' | 'write' | 'fetch';

const NONE = -1;

/** The timing that depends on earlier accesses: bursts of fetches, and a DRAM page that is kept open. */
export class BusSequence {
  /** Whether it must see every access to an external area. */
  matters = false;
  private readonly state: {
    /** The fetch that would continue the burst. */
    burstNext: number;
    /** An address in the open page. */
    openPage: number;
    /** Another device has been accessed since the open page was. */
    suspended: boolean;
  };

  constructor(
    store: StateStore,
    private settings: BusSettings,
  ) {
    this.state = store.track('bus sequence', { burstNext: NONE, openPage: NONE, suspended: false });
  }

  configure(settings: BusSettings): void {
    const { burst, dram } = (this.settings = settings);
    this.matters = burst !== undefined || dram?.keepsPageOpen === true;
    if (!burst) this.state.burstNext = NONE;
    if (!dram?.keepsPageOpen) this.state.openPage = NONE;
  }

  /** Notes an access, and returns the CPU clocks by which it differs from the cost table's figure. */
  follow(region: number, address: number, kind: AccessKind): number {
    // Internal memory leaves the external bus as it is, which lets it stay in the page tables.
    if (region === Region.internalRam || region === Region.internalRom) return 0;
    const { areas, busRatio } = this.settings;
    const area = areas[region];
    return (this.followBurst(area, address, kind) + this.followPage(area, address)) * busRatio;
  }

  /** Ends the burst and closes the page. Returns the bus cycles of precharge that this takes. */
  interrupt(): number {
    const { state } = this;
    const wasOpen = state.openPage !== NONE;
    state.burstNext = state.openPage = NONE;
    return wasOpen ? (this.settings.dram?.precharge ?? 0) : 0;
  }

  private followBurst(area: AreaSettings | undefined, address: number, kind: AccessKind): number {
    const { burst } = this.settings;
    const continues = address === this.state.burstNext;
    this.state.burstNext = NONE;
    if (!burst || area?.type !== 'burstRom' || kind !== 'fetch') return 0;
    if ((address + 2) % burst.bytes !== 0) this.state.burstNext = address + 2;
    return continues ? burst.waits - area.waits : 0;
  }

  /** The table charges a whole random cycle: RAS, CAS and precharge. */
  private followPage(area: AreaSettings | undefined, address: number): number {
    const { state } = this;
    const { dram } = this.settings;
    if (!dram?.keepsPageOpen) return 0;
    const { openPage, suspended } = state;
    state.suspended = area?.type !== 'dram';
    if (area?.type !== 'dram') return openPage !== NONE && !suspended ? 1 : 0;
    state.openPage = address;
    if (openPage === NONE) return -dram.precharge;
    const samePage = (address ^ openPage) < area.width << dram.columnBits;
    return samePage ? (suspended ? 1 : 0) - dram.ras - dram.precharge : 0;
  }
}
