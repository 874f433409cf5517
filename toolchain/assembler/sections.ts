import type { Fragment } from './module';

export type SectionKind = 'code' | 'rodata' | 'data' | 'bss';
/** A discarded section holds what only other tools read, such as a compiler's debug data. */
export type DeclaredKind = SectionKind | 'discarded';

export const DEFAULT_NAMES = { code: '.text', data: '.data', bss: '.bss' };

const KINDS_BY_NAME: [RegExp, DeclaredKind][] = [
  [/^\.(debug|stab|comment$|note|eh_frame|llvm)/, 'discarded'],
  [/^\.text(\.|$)/, 'code'],
  [/^\.rodata/, 'rodata'],
  [/^\.[gstz]?data(\.|$)/, 'data'],
  [/^\.[gstz]?(bss|comm)(\.|$)/, 'bss'],
];

/** A well-known name decides; otherwise the flags and type of `.section` do. */
export function kindOf(name: string, flags = 'x', type = ''): DeclaredKind {
  const known = KINDS_BY_NAME.find(([pattern]) => pattern.test(name));
  if (known) return known[1];
  if (type.includes('nobits')) return 'bss';
  if (flags.includes('x')) return 'code';
  return flags.includes('w') ? 'data' : 'rodata';
}

/** The output section that an input section joins, as `.text.main` joins `.text`. */
export function outputName(name: string): string {
  if (name === '.comm') return '.bss';
  return /^\.(text|rodata|data|bss)(?=\.)/.exec(name)?.[0] ?? name;
}

export function alignUp(address: number, alignment: number): number {
  return Math.ceil(address / alignment) * alignment;
}

/** Where a fragment begins if the one before it ends at `next`. */
export function paddedAddress(next: number, { alignment, content }: Fragment): number {
  if (alignment === 1) return next;
  const aligned = alignUp(next, alignment);
  return content.kind === 'align' && aligned - next > (content.maxSkip ?? Infinity) ? next : aligned;
}
