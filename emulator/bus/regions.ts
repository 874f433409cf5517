// A region is a part of the address space with one bus timing. The external areas 4 to 18 are the
// regions of the same numbers; 0 is left free to mean "not in the page table".

export const Region = {
  byteIo: 1,
  debug: 2,
  middleware: 3,
  /** The upper half of area 6, which unlike the lower is 16 bits wide. */
  wideArea6: 19,
  halfwordIo: 20,
  internalRam: 21,
  internalRom: 22,
} as const;

export const REGION_COUNT = 23;

/** No region begins or ends inside an aligned block of this many address bits. */
export const REGION_GRAIN_BITS = 14;

export const INTERNAL_RAM_BYTES = 0x2000;
/** The I/O block with its two mirrors. */
export const IO_START = 0x30000;
export const IO_END = 0x60000;
export const BOOT_ADDRESS = 0xc00000;

// prettier-ignore
const AREA_BASES = [
  0, 0x30000, 0x60000, 0x80000, 0x100000, 0x200000, 0x300000, 0x400000, 0x600000, 0x800000, BOOT_ADDRESS,
  0x1000000, 0x1800000, 0x2000000, 0x3000000, 0x4000000, 0x6000000, 0x8000000, 0xc000000, 0x10000000,
];

/** The region of each block, leaving internal ROM aside. */
export function regionsByBlock(): Uint8Array {
  const regions = new Uint8Array(AREA_BASES.at(-1)! >> REGION_GRAIN_BITS);
  const assign = (region: number, start: number, end: number): void => {
    regions.fill(region, start >> REGION_GRAIN_BITS, end >> REGION_GRAIN_BITS);
  };
  for (let area = 0; area <= 18; area++)
    assign(area || Region.internalRam, AREA_BASES[area], AREA_BASES[area + 1]);
  for (const io of [0x30000, 0x40000, 0x50000]) assign(Region.halfwordIo, io + 0x8000, io + 0x10000);
  assign(Region.wideArea6, 0x380000, 0x400000);
  return regions;
}

/** The first address of the external area that a region belongs to. */
export function areaStart(region: number): number {
  return AREA_BASES[externalArea(region) ?? 0];
}

/** The external area, 4 to 18, that a region belongs to; undefined for one inside the chip. */
export function externalArea(region: number): number | undefined {
  if (region === Region.wideArea6) return 6;
  return region >= 4 && region <= 18 ? region : undefined;
}
