import { assemble } from '../assembler/assemble';

/** Assembles a source for the editor. */
export function analyse(file: string, options: Parameters<typeof assemble>[1] = {}): ReturnType<typeof assemble> {
  return assemble([file], options);
}
