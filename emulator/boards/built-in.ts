import type { BoardDescription } from './board';
import { type BoardFile, describeBoard } from './board-file';
import generic221 from './files/generic-221.board.json';
import generic222 from './files/generic-222.board.json';
import generic60Mhz from './files/generic-60mhz.board.json';
import generic from './files/generic.board.json';
import piece2Mb from './files/piece-2mb.board.json';
import piece from './files/piece.board.json';

/** A board comes after the one that it extends. Tests validate them, so that start-up need not. */
const FILES = [generic, generic60Mhz, generic221, generic222, piece, piece2Mb] as BoardFile[];

export const BUILT_IN_BOARDS: ReadonlyMap<string, BoardDescription> = FILES.reduce(
  (boards, file) => boards.set(file.name!, describeBoard(file, boards.get(file.extends ?? ''))),
  new Map<string, BoardDescription>(),
);

export const GENERIC_BOARD = BUILT_IN_BOARDS.get('generic')!;
