import type {
  AddressRange,
  Block,
  CompileUnit,
  UnitContents,
  Variable,
} from '../../../toolchain/debug-info/model';
import type { Program } from '../../../toolchain/program';

function moveRange<Range extends AddressRange>(range: Range, offset: number): Range {
  return { ...range, address: range.address + offset, end: range.end + offset };
}

function moveOptional(address: number | undefined, offset: number): number | undefined {
  return address === undefined ? undefined : address + offset;
}

function moveVariable(variable: Variable, offset: number): Variable {
  const fixed = variable.storage === 'global' || variable.storage === 'static';
  return {
    ...variable,
    locate: (frame) =>
      variable
        .locate({
          pc: frame.pc - offset,
          bodySp: frame.bodySp,
          callerSp: frame.callerSp,
          register: (number) => frame.register(number),
          read: (address, size) => frame.read(address, size),
        })
        .map((piece) =>
          fixed && piece.kind === 'memory' ? { ...piece, address: piece.address + offset } : piece,
        ),
  };
}

function moveBlock<Kind extends Block>(block: Kind, offset: number): Kind {
  return {
    ...block,
    ranges: block.ranges.map((range) => moveRange(range, offset)),
    variables: block.variables.map((variable) => moveVariable(variable, offset)),
    blocks: block.blocks.map((inner) => moveBlock(inner, offset)),
  };
}

function moveContents({ functions, variables, types }: UnitContents, offset: number): UnitContents {
  return {
    functions: functions.map((each) => ({
      ...moveBlock(each, offset),
      entry: each.entry + offset,
      bodyStart: moveOptional(each.bodyStart, offset),
    })),
    variables: variables.map((variable) => moveVariable(variable, offset)),
    types,
  };
}

function moveUnit(unit: CompileUnit, offset: number): CompileUnit {
  let contents: UnitContents | undefined;
  return {
    ...unit,
    ranges: unit.ranges.map((range) => moveRange(range, offset)),
    contents: () => (contents ??= moveContents(unit.contents(), offset)),
  };
}

/** Adds an offset to every address that describes a program. Its bytes stay as they were linked. */
export function moveProgram({ segments, entry, symbols, lines, units }: Program, offset: number): Program {
  return {
    segments: segments.map((segment) => ({
      ...segment,
      address: segment.address + offset,
      runAddress: moveOptional(segment.runAddress, offset),
    })),
    entry: moveOptional(entry, offset),
    symbols: symbols.map((symbol) =>
      symbol.kind === 'constant' ? symbol : { ...symbol, address: symbol.address + offset },
    ),
    lines: lines.map((range) => moveRange(range, offset)),
    units: units?.map((unit) => moveUnit(unit, offset)),
  };
}
