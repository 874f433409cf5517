const SITES = 1 << 17;

/** In a site's regions: an access that the page tables cannot serve. */
export const THROUGH_BUS = 1;
/** A site's regions once it is to use the bus for good: no later access can add a bit. */
export const ALWAYS_THROUGH_BUS = -1;

/** Addresses share sites, which can cost speed but never correctness. */
export function siteOf(address: number): number {
  return ((address >> 1) ^ ((address >> 7) & 0x1e000)) & (SITES - 1);
}

/** What the interpreter notes about the code that it runs, for the translator. */
export class Profile {
  /** By site, the jumps to it that are left until it is hot; 0 for translated code. */
  readonly heat: Uint16Array;
  /** By site, a bit for each region that the instruction has accessed. */
  readonly regions = new Int32Array(SITES);

  constructor(readonly threshold: number) {
    this.heat = new Uint16Array(SITES).fill(threshold);
  }

  /** Returns whether the target is hot. */
  countJump(target: number): boolean {
    const site = siteOf(target);
    return this.heat[site] === 0 || --this.heat[site] === 0;
  }

  hasReached(address: number): boolean {
    return this.heat[siteOf(address)] !== this.threshold;
  }
}
