import type { LineRange } from '../../program';
import type { AddressRange } from '../model';
import type { Cursor } from './cursor';
import { type LineHeader, readFileEntry, readLineHeader } from './line-header';
import type { Sections } from './sections';
import type { Unit } from './unit';

// prettier-ignore
const OPCODE = {
  extended: 0, copy: 1, advancePc: 2, advanceLine: 3, setFile: 4, negateStatement: 6, constAddPc: 8,
  fixedAdvancePc: 9, prologueEnd: 10,
} as const;
const EXTENDED = { endSequence: 1, setAddress: 2, defineFile: 3 } as const;

export interface LineTable {
  readonly files: LineHeader['files'];
  readonly lines: readonly LineRange[];
  readonly sequences: readonly AddressRange[];
  readonly prologueEnds: readonly number[];
}

type OpenRange = { -readonly [Key in keyof LineRange]: LineRange[Key] };

/** Turns rows into ranges, and leaves out the sequences of discarded code. */
class TableBuilder implements LineTable {
  readonly lines: OpenRange[] = [];
  readonly sequences: AddressRange[] = [];
  readonly prologueEnds: number[] = [];
  private start?: { address: number; lines: number; prologueEnds: number };
  private open?: OpenRange;

  constructor(
    readonly files: LineHeader['files'],
    private readonly sections: Sections,
  ) {}

  row(address: number, fileNumber: number, line: number, statement: boolean, endsPrologue: boolean): void {
    this.start ??= { address, lines: this.lines.length, prologueEnds: this.prologueEnds.length };
    if (endsPrologue) this.prologueEnds.push(address);
    const { open } = this;
    const file = this.files[fileNumber];
    // Line 0 marks code that belongs to no one line; it counts as more of the line before.
    if (line <= 0 || file === undefined) return;
    if (open && !statement) {
      const sameLine = open.line === line && open.file === file;
      if (sameLine || (open.address === address && !open.continues)) return;
    }
    // A line without code is kept, because it is how gcc shows that a function has no prologue.
    if (open?.address === address && !open.continues) this.lines.push(open);
    else this.close(address);
    this.open = statement
      ? { address, end: address, file, line }
      : { address, end: address, file, line, continues: true };
  }

  endSequence(end: number): void {
    this.close(end);
    const { start } = this;
    this.start = undefined;
    if (!start) return;
    const range = { address: start.address, end };
    if (this.sections.keptCode(range)) {
      this.sequences.push(range);
    } else {
      this.lines.length = start.lines;
      this.prologueEnds.length = start.prologueEnds;
    }
  }

  private close(end: number): void {
    const { open } = this;
    this.open = undefined;
    if (!open || end <= open.address) return;
    open.end = end;
    this.lines.push(open);
  }
}

function runSequence(cursor: Cursor, header: LineHeader, table: TableBuilder): void {
  const { instructionSize, lineBase, lineRange, opcodeBase } = header;
  let address = 0;
  let file = 1;
  let line = 1;
  let statement = header.startsAsStatement;
  let endsPrologue = false;
  while (!cursor.done) {
    let opcode = cursor.byte();
    if (opcode >= opcodeBase) {
      address += instructionSize * Math.floor((opcode - opcodeBase) / lineRange);
      line += lineBase + ((opcode - opcodeBase) % lineRange);
      opcode = OPCODE.copy;
    }
    switch (opcode) {
      case OPCODE.copy:
        table.row(address, file, line, statement, endsPrologue);
        endsPrologue = false;
        break;
      case OPCODE.extended: {
        const operands = cursor.part(cursor.uleb());
        const extended = operands.done ? undefined : operands.byte();
        if (extended === EXTENDED.endSequence) return table.endSequence(address);
        if (extended === EXTENDED.setAddress) address = operands.unsigned(4);
        if (extended === EXTENDED.defineFile) header.files.push(readFileEntry(operands, header.directories));
        break;
      }
      case OPCODE.advancePc:
        address += instructionSize * cursor.uleb();
        break;
      case OPCODE.advanceLine:
        line = (line + cursor.sleb()) | 0;
        break;
      case OPCODE.setFile:
        file = cursor.uleb();
        break;
      case OPCODE.negateStatement:
        statement = !statement;
        break;
      case OPCODE.constAddPc:
        address += instructionSize * Math.floor((255 - opcodeBase) / lineRange);
        break;
      case OPCODE.fixedAdvancePc:
        address += cursor.unsigned(2);
        break;
      case OPCODE.prologueEnd:
        endsPrologue = true;
        break;
      default:
        for (let count = header.operandCounts[opcode - 1]; count > 0; count--) cursor.uleb();
    }
  }
  table.endSequence(address);
}

export function readLineTable(cursor: Cursor, unit: Unit): LineTable {
  const { body, offsetSize } = cursor.lengthPrefixed();
  const header = readLineHeader(body, offsetSize, unit);
  const table = new TableBuilder(header.files, unit.info.sections);
  while (!body.done) runSequence(body, header, table);
  return table;
}
