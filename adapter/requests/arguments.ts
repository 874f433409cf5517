// Checks for what clients send, which may be anything whatever the protocol's types say.
import { DebuggerError } from '../debugger/errors';
import { SPEED_CHOICES, speedOf } from '../debugger/control/pacer';

export function refuse(name: string, expected: string): never {
  throw new DebuggerError(`"${name}" must be ${expected}.`);
}

export function text(value: unknown, name: string): string {
  return typeof value === 'string' ? value : refuse(name, 'a string');
}

export function optionalText(value: unknown, name: string): string | undefined {
  return value === undefined || value === null ? undefined : text(value, name);
}

export function optionalChoice<Choice extends string>(
  value: unknown,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  if (value === undefined || value === null) return undefined;
  return (
    choices.find((choice) => choice === value) ??
    refuse(name, choices.map((choice) => `"${choice}"`).join(' or '))
  );
}

export function speed(value: unknown, name: string): number {
  return speedOf(value) ?? refuse(name, SPEED_CHOICES);
}

export function optionalMegabytes(value: unknown, name: string): number | undefined {
  if (value === undefined || value === null) return undefined;
  return typeof value === 'number' && value >= 1 ? value : refuse(name, 'a number of megabytes, 1 or more');
}

export function flag(value: unknown, name: string): boolean {
  const given = value ?? false;
  return typeof given === 'boolean' ? given : refuse(name, 'true or false');
}

export function flags(value: unknown, name: string): Record<string, boolean> {
  const given = value ?? {};
  if (typeof given !== 'object' || Array.isArray(given))
    refuse(name, 'an object whose values are true or false');
  return Object.fromEntries(Object.entries(given).map(([key, on]) => [key, flag(on, `${name}.${key}`)]));
}

export function integer(value: unknown, name: string): number {
  return Number.isSafeInteger(value) ? (value as number) : refuse(name, 'an integer');
}

export function count(value: unknown, name: string, maximum = Number.MAX_SAFE_INTEGER): number {
  const given = integer(value, name);
  if (given < 0) refuse(name, '0 or more');
  return given <= maximum ? given : refuse(name, `at most ${maximum}`);
}

export function list<Item extends object>(value: Item[] | undefined, name: string): Item[] {
  const given = value ?? [];
  const valid = Array.isArray(given) && given.every((item) => typeof item === 'object' && item !== null);
  return valid ? given : refuse(name, 'a list of objects');
}

/** A memory reference plus a byte offset. The sum may lie outside the address space. */
export function address(reference: unknown, offset: unknown): number {
  const given = text(reference, 'memoryReference');
  if (!/^(0x[\da-f]+|-?\d+)$/i.test(given) || !Number.isSafeInteger(Number(given))) {
    throw new DebuggerError(`"${given}" is not an address.`);
  }
  return Number(given) + integer(offset ?? 0, 'offset');
}

/** The items that a paged request asks for; a size of 0 means all. */
export function page<Item>(items: readonly Item[], start: unknown, size: unknown): Item[] {
  const first = count(start ?? 0, 'start');
  return items.slice(first, first + (count(size ?? 0, 'count') || items.length));
}
