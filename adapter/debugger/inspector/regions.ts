// The address space as a user thinks of it: memories, their mirrors, the I/O block and holes.
import type { AddressMap, Target } from '../../../emulator/bus/address-map';
import { ADDRESS_MASK, PAGE_SIZE } from '../../../emulator/bus/arena';
import { Memory } from '../../../emulator/bus/memory';
import { IO_END, IO_START, Region, REGION_GRAIN_BITS } from '../../../emulator/bus/regions';
import type { MemoryRegion } from '../../protocol';

const BLOCK = 1 << REGION_GRAIN_BITS;
const IO_HOME = 0x40000;
const IO_BYTES = 0x10000;

/** By the BCU's settings, which are replaced whenever they change. */
const known = new WeakMap<object, readonly MemoryRegion[]>();

function describe(target: Target | undefined, address: number): Pick<MemoryRegion, 'kind' | 'name'> {
  if (!target) return { kind: 'hole', name: 'no memory' };
  if (target instanceof Memory) return { kind: 'memory', name: target.name };
  return { kind: 'device', name: address >= IO_START && address < IO_END ? 'I/O registers' : 'debug ports' };
}

function survey(map: AddressMap): MemoryRegion[] {
  const regions: MemoryRegion[] = [];
  const seen = new Set<number>();
  for (let start = 0, end; start <= ADDRESS_MASK; start = end) {
    const target = map.targetAt(start);
    const grain = map.regionAt(start) === Region.debug ? PAGE_SIZE : BLOCK;
    end = start - (start % grain) + grain;
    let mirror = start >= IO_START && start < IO_END && start - (start % IO_BYTES) !== IO_HOME;
    if (target instanceof Memory) {
      mirror = seen.has(target.locate(start));
      seen.add(target.locate(start));
      if (!mirror) end = Math.min(end, start + target.size);
    }
    const { kind, name } = describe(target, start);
    const bigEndian = kind !== 'hole' && map.isBigEndian(start);
    const last = regions.at(-1);
    if (last?.name === name && last.mirror === mirror && last.bigEndian === bigEndian) last.end = end;
    else regions.push({ start, end, kind, name, mirror, bigEndian });
  }
  return regions;
}

/** In order, and covering the whole address space. */
export function regionsOf(map: AddressMap): readonly MemoryRegion[] {
  const regions = known.get(map.areas) ?? survey(map);
  known.set(map.areas, regions);
  return regions;
}
