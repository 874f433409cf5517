// Import this only when there is a board file to read: it brings the JSON parser and the validator with it.
import path from 'node:path';
import type { BoardDescription } from '../../../emulator/boards/board';
import { type BoardFile, describeBoard } from '../../../emulator/boards/board-file';
import { boardProblems } from '../../../emulator/boards/board-problems';
import { BUILT_IN_BOARDS } from '../../../emulator/boards/built-in';
import schema from '../../../schemas/board.schema.json';
import { readJsonFile } from '../../../toolchain/json/json-file';

/** Throws an `InputError`. */
export function readBoard(file: string): BoardDescription {
  const name = path.basename(file).replace(/(\.board)?\.jsonc?$/i, '');
  const describe = (content: BoardFile): BoardDescription =>
    describeBoard({ name, ...content }, BUILT_IN_BOARDS.get(content.extends ?? ''));
  return describe(readJsonFile<BoardFile>(file, schema, (content) => boardProblems(describe(content))));
}
