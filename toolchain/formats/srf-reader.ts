import { hex } from '../../emulator/isa/hex';
import { type CopiedCode, readSrfDebug } from '../debug-info/srf/read-srf-debug';
import { type Diagnostic, InputError } from '../diagnostics';
import { ADDRESS_LIMIT, type Program, type Segment, segmentEnd } from '../program';
import { openSrf } from './srf-file';

/** The linker joins modules into one section, wherever each of them runs. */
function splitByRunAddress(section: Segment, copies: readonly CopiedCode[]): Segment[] {
  const part = (address: number, end: number): Segment => ({
    address,
    bytes: section.bytes.subarray(address - section.address, end - section.address),
  });
  const parts: Segment[] = [];
  let done = section.address;
  for (const { address, end, runAddress } of copies) {
    if (address < done || end > segmentEnd(section)) continue;
    parts.push(part(done, address), { ...part(address, end), runAddress });
    done = end;
  }
  return [...parts, part(done, segmentEnd(section))].filter(({ bytes }) => bytes.length > 0);
}

export function readSrf(path: string, contents: Uint8Array): { program: Program; warnings: Diagnostic[] } {
  const file = openSrf(path, contents);
  const stored = [...file.sections.values()]
    .filter(({ bytes }) => bytes.length > 0)
    .map(({ address, bytes }) => ({ address, bytes }));
  const outside = stored.find((section) => segmentEnd(section) > ADDRESS_LIMIT);
  if (outside)
    throw InputError.at(path, `the section at ${hex(outside.address)} lies outside the address space`);
  const { symbols, lines, units, copies, damage } = readSrfDebug(file);
  const segments = stored.flatMap((section) => splitByRunAddress(section, copies));
  if (!damage) return { program: { segments, symbols, lines, units }, warnings: [] };
  const message = `its debug records are damaged (${damage}), so only symbols are used`;
  return {
    program: { segments, symbols, lines: [] },
    warnings: [{ severity: 'warning', file: path, message }],
  };
}
