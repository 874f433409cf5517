import { AT } from './constants';
import type { Cursor } from './cursor';
import { type Encoding, numberOf, readAttribute } from './forms';
import type { Unit } from './unit';

const CONTENT = { path: 1, directory: 2 } as const;

export interface LineHeader {
  readonly instructionSize: number;
  readonly startsAsStatement: boolean;
  readonly lineBase: number;
  readonly lineRange: number;
  readonly opcodeBase: number;
  readonly operandCounts: Uint8Array;
  readonly directories: readonly string[];
  /** By file number, with their directories joined. */
  readonly files: (string | undefined)[];
}

/** Either may be a Windows or a POSIX path, whatever the host is. */
export function joinPath(directory: string | undefined, name: string): string {
  if (/^([a-z]:|[\\/])/i.test(name)) return name;
  const relative = name.replace(/^(\.([\\/]+|$))+/, '');
  if (!directory || directory === '.') return relative;
  return relative === '' || /[\\/]$/.test(directory) ? directory + relative : `${directory}/${relative}`;
}

/** A file entry as versions 2 to 4 have it; undefined at the end of the list. */
export function readFileEntry(cursor: Cursor, directories: readonly string[]): string | undefined {
  const name = cursor.string();
  if (name === '') return undefined;
  const [directory] = [cursor.uleb(), cursor.uleb(), cursor.uleb()];
  return joinPath(directories[directory], name);
}

function readOlderPaths(cursor: Cursor, base: string): Pick<LineHeader, 'directories' | 'files'> {
  const directories = [base];
  for (let name = cursor.string(); name !== ''; name = cursor.string())
    directories.push(joinPath(base, name));
  const files: LineHeader['files'] = [undefined];
  for (let file; (file = readFileEntry(cursor, directories)) !== undefined;) files.push(file);
  return { directories, files };
}

function readEntries(cursor: Cursor, unit: Unit, encoding: Encoding): { name: string; directory: number }[] {
  const format = Array.from({ length: cursor.byte() }, () => [cursor.uleb(), cursor.uleb()]);
  const length = cursor.uleb();
  if (length > cursor.end - cursor.at) throw cursor.damage(`there is no room for ${length} file names`);
  return Array.from({ length }, () => {
    const entry = { name: '', directory: 0 };
    for (const [content, form] of format) {
      const attribute = readAttribute(cursor, form, encoding);
      if (content === CONTENT.path) entry.name = unit.stringOf(attribute) ?? '';
      if (content === CONTENT.directory) entry.directory = numberOf(attribute) ?? 0;
    }
    return entry;
  });
}

function readPaths(
  cursor: Cursor,
  unit: Unit,
  encoding: Encoding,
): Pick<LineHeader, 'directories' | 'files'> {
  if (encoding.version < 5) return readOlderPaths(cursor, unit.root.string(AT.directory) ?? '');
  const directories = readEntries(cursor, unit, encoding).map(({ name }, index, [base]) =>
    index === 0 ? name : joinPath(base.name, name),
  );
  const files = readEntries(cursor, unit, encoding);
  return { directories, files: files.map(({ name, directory }) => joinPath(directories[directory], name)) };
}

/** Leaves `body` at the first opcode. */
export function readLineHeader(body: Cursor, offsetSize: number, unit: Unit): LineHeader {
  const version = body.unsigned(2);
  if (version < 2 || version > 5) throw body.damage(`line program version ${version} is not one of 2 to 5`);
  // The sizes of an address and a segment selector.
  if (version === 5) body.skip(2);
  const cursor = body.part(body.unsigned(offsetSize));
  const instructionSize = cursor.byte();
  // Operations per instruction, which matter only to VLIW processors.
  if (version >= 4) cursor.skip(1);
  const startsAsStatement = cursor.byte() !== 0;
  const lineBase = cursor.signed(1);
  const lineRange = cursor.byte();
  const opcodeBase = cursor.byte();
  if (lineRange === 0 || opcodeBase === 0) throw cursor.damage('the line range or opcode base is 0');
  const operandCounts = cursor.take(opcodeBase - 1);
  const paths = readPaths(cursor, unit, { version, offsetSize });
  return { instructionSize, startsAsStatement, lineBase, lineRange, opcodeBase, operandCounts, ...paths };
}
