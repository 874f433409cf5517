import { extname } from 'node:path';

export const EXTENSIONS = {
  assembly: ['.s', '.asm', '.ps', '.ms'],
  elf: ['.elf'],
  sRecords: ['.mot', '.srec', '.sa', '.s19', '.s28', '.s37'],
  intelHex: ['.hex', '.ihex', '.ihx'],
  raw: ['.bin', '.rom', '.img'],
};

export type Format = keyof typeof EXTENSIONS;

/** The format that a file's extension, in either case, stands for. */
export function formatNamedBy(path: string): Format | undefined {
  const extension = extname(path).toLowerCase();
  return (Object.keys(EXTENSIONS) as Format[]).find((format) => EXTENSIONS[format].includes(extension));
}
