export type Size = 1 | 2 | 4;

/** Something on the bus that is not plain memory. Accesses are aligned and little-endian. */
export interface BusDevice {
  /** An address at which a misaligned write reaches the device instead of raising an address error. */
  readonly misalignedPort?: number;
  read(address: number, size: Size): number;
  /** What `read` would return, with no side effect. */
  peek(address: number, size: Size): number;
  write(address: number, size: Size, value: number): void;
}
