import { extname } from 'node:path';

export const EXTENSIONS = {
  assembly: ['.s', '.asm', '.ps', '.ms'],
  elf: ['.elf'],
  srf: ['.srf'],
  symbols: ['.sym'],
  sRecords: ['.mot', '.srec', '.sa', '.s19', '.s28', '.s37'],
  intelHex: ['.hex', '.ihex', '.ihx'],
  pfi: ['.pfi'],
  raw: ['.bin', '.rom', '.img'],
};

export type Format = keyof typeof EXTENSIONS;

/** Where the range starts that Epson's hex33 names in an extension such as `.sa_c00000_c0ffff`. */
export function rangeStartNamedBy(path: string): number | undefined {
  const start = /^\.sa_([0-9a-f]{1,8})_[0-9a-f]{1,8}$/i.exec(extname(path))?.[1];
  return start === undefined ? undefined : parseInt(start, 16);
}

/** The format that a file's extension, in either case, stands for. */
export function formatNamedBy(path: string): Format | undefined {
  if (rangeStartNamedBy(path) !== undefined) return 'sRecords';
  const extension = extname(path).toLowerCase();
  return (Object.keys(EXTENSIONS) as Format[]).find((format) => EXTENSIONS[format].includes(extension));
}
