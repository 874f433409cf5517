// The launch attribute `assembler`.
import path from 'node:path';
import {
  type AssemblerSettings,
  DIALECT_NAMES,
  isDefineName,
  settingAddress,
} from '../../toolchain/assembler-settings';
import { flag, optionalChoice, refuse, text } from './arguments';

const KEYS = ['dialect', 'sources', 'includePaths', 'defines', 'sections', 'globalPointer', 'medda32'];

function entries(value: unknown, name: string): [string, unknown][] {
  const given = value ?? {};
  return typeof given === 'object' && !Array.isArray(given)
    ? Object.entries(given)
    : refuse(name, 'an object');
}

function paths(value: unknown, name: string, cwd: string): string[] {
  const given = value ?? [];
  if (!Array.isArray(given)) refuse(name, 'a list of paths');
  return given.map((item, at) => path.resolve(cwd, text(item, `${name}[${at}]`)));
}

function address(value: unknown, name: string): number {
  return settingAddress(value) ?? refuse(name, 'an address of 32 bits at most, such as "0x100000"');
}

function define([name, value]: [string, unknown]): [string, string] {
  if (!isDefineName(name)) refuse('assembler.defines', `keyed by names such as DEBUG, not "${name}"`);
  return [name, typeof value === 'number' ? String(value) : text(value, `assembler.defines.${name}`)];
}

export function assemblerAttribute(value: unknown, cwd: string): AssemblerSettings {
  const given = Object.fromEntries(entries(value, 'assembler'));
  const unknown = Object.keys(given).find((key) => !KEYS.includes(key));
  if (unknown !== undefined) refuse('assembler', `made of ${KEYS.join(', ')}, not "${unknown}"`);
  const dialect = optionalChoice(given.dialect, 'assembler.dialect', [...DIALECT_NAMES, 'auto']);
  const sections = entries(given.sections, 'assembler.sections');
  const { globalPointer = null } = given;
  return {
    dialect: dialect === 'auto' ? undefined : dialect,
    sources: paths(given.sources, 'assembler.sources', cwd),
    includePaths: paths(given.includePaths, 'assembler.includePaths', cwd),
    defines: Object.fromEntries(entries(given.defines, 'assembler.defines').map(define)),
    sections: Object.fromEntries(
      sections.map(([name, at]) => [name, address(at, `assembler.sections.${name}`)]),
    ),
    globalPointer: globalPointer === null ? undefined : address(globalPointer, 'assembler.globalPointer'),
    medda32: flag(given.medda32, 'assembler.medda32'),
  };
}
