import { Cursor } from './cursor';
import type { Addressing, Encoder } from './dialect';
import { assign } from './gas/symbol-directives';
import { checkMnemonic, plainInstruction } from './instruction';
import type { Token } from './lexer';
import type { Module } from './module';
import { type Operand, parseOperands } from './operands';
import { SourceError, type Span } from './problems';

/** Gas treats what it can work out on the spot as a number, and all else as an address. */
function folded(operand: Operand, module: Module): Operand {
  const { value } = operand;
  if (value.kind === 'number' || value.kind === 'mask') return operand;
  const position = module.positionOf(value);
  if (!position || position.anchor) return operand;
  return { ...operand, value: { kind: 'number', span: value.span, value: position.offset } };
}

/** The size of an expansion that no address has a say in. Its faults are reported when it is emitted. */
function fixedSize(encode: Encoder, addressing: Addressing): number {
  try {
    const words = encode({
      here: 0,
      longBranches: false,
      addressing,
      valueOf: (expression) => (expression.kind === 'number' ? expression.value : 0),
      isNearby: () => false,
      warn: () => undefined,
    });
    return 2 * words.length;
  } catch (error) {
    if (error instanceof SourceError) return 2;
    throw error;
  }
}

function parseInstruction(name: Token, cursor: Cursor, module: Module): void {
  const { dialect, gas, currentKind } = module;
  const mnemonic = checkMnemonic(name, dialect);
  // Epson's own libgcc leaves a comma out, which its gas lets pass.
  const warn = (span: Span): void => module.host.problems.report('warning', span, 'A comma is missing here.');
  const written = parseOperands(cursor, dialect.name === 'gnu33' ? warn : undefined);
  const operands = gas ? written.map((operand) => folded(operand, module)) : written;
  const span = cursor.spanFrom(name);
  if (gas ? currentKind === 'bss' : currentKind !== 'code') {
    throw new SourceError(span, 'An instruction must be in a code section.');
  }
  const expanded = dialect.expansions.get(mnemonic)?.(operands, span) ?? dialect.grow?.(mnemonic, operands);
  const encode = expanded ?? plainInstruction(mnemonic, operands, span, dialect);
  const relaxes = expanded !== undefined && dialect.name !== 'gnu33';
  const size = expanded && !relaxes ? fixedSize(encode, module.host.addressing) : 2;
  module.add(
    { kind: 'instruction', encode, relaxes, target: operands.at(-1)?.value },
    span,
    size,
    gas ? 1 : 2,
  );
}

function parseStatement(cursor: Cursor, module: Module): void {
  const name = cursor.take('name', 'a label, an instruction or a directive');
  if (module.gas && cursor.accept('=')) assign(name, cursor, module);
  else if (!name.text.startsWith('.')) parseInstruction(name, cursor, module);
  else {
    const directive = module.dialect.directives.get(name.text.toLowerCase());
    if (!directive) throw new SourceError(name, `Unknown directive '${name.text}'.`);
    directive(cursor, module);
  }
  cursor.finish();
}

function atLabel(cursor: Cursor, module: Module): boolean {
  if (cursor.peek(1)?.text !== ':') return false;
  const { kind, text } = cursor.peek()!;
  return kind === 'name' || (module.gas && /^\d+$/.test(text));
}

/** Adds one preprocessed line to the module. Its labels stand even if the rest of it is wrong. */
export function parseLine(tokens: readonly Token[], module: Module): void {
  const { problems } = module.host;
  const cursor = new Cursor(tokens, module.syntax);
  while (atLabel(cursor, module)) {
    const label = cursor.next();
    cursor.next();
    problems.attempt(() => module.defineLabel(label));
  }
  if (!cursor.done) problems.attempt(() => parseStatement(cursor, module));
}
