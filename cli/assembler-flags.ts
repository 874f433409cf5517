import { type Command, InvalidArgumentError, Option } from 'commander';
import {
  type AssemblerSettings,
  DIALECT_NAMES,
  isDefineName,
  settingAddress,
} from '../toolchain/assembler-settings';

export interface AssemblerFlags {
  readonly dialect?: AssemblerSettings['dialect'];
  readonly include?: readonly string[];
  readonly define?: Record<string, string>;
  readonly section?: Record<string, number>;
  readonly gp?: number;
  readonly medda32?: boolean;
}

function append(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value];
}

function parseAddress(text: string): number {
  const address = settingAddress(text);
  if (address !== undefined) return address;
  throw new InvalidArgumentError('Give an address of 32 bits at most, such as 0x100000.');
}

function addDefine(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [name, ...value] = text.split('=');
  if (isDefineName(name)) return { ...earlier, [name]: value.length > 0 ? value.join('=') : '1' };
  throw new InvalidArgumentError('Give NAME or NAME=TEXT, such as DEBUG or BAUD=9600.');
}

function addSection(text: string, earlier: Record<string, number> = {}): Record<string, number> {
  const at = text.lastIndexOf('=');
  if (at > 0) return { ...earlier, [text.slice(0, at)]: parseAddress(text.slice(at + 1)) };
  throw new InvalidArgumentError('Give NAME=ADDRESS, such as .text=0x100000.');
}

export function withAssemblerFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--dialect <name>', 'of assembly sources (default: detected)').choices(DIALECT_NAMES),
    )
    .option('-I, --include <folder>', 'also look here for included files; may be repeated', append)
    .option('-D, --define <name[=text]>', 'define a name, as 1 by default; may be repeated', addDefine)
    .option('--section <name=address>', 'place a section; may be repeated', addSection)
    .option('--gp <address>', 'the global pointer, as for ext33 -gp', parseAddress)
    .option('--medda32', 'GNU33: reach [symbol] by its full address, not through %r15');
}

export function assemblerSettings({
  dialect,
  include,
  define,
  section,
  gp,
  medda32,
}: AssemblerFlags): AssemblerSettings {
  return { dialect, includePaths: include, defines: define, sections: section, globalPointer: gp, medda32 };
}
