// The toolchain counts lines and columns from 1, and VS Code from 0.
import * as vscode from 'vscode';
import type { Span } from '../../toolchain/assembler/problems';
import type { Diagnostic } from '../../toolchain/diagnostics';
import type { Place } from '../../toolchain/language/workspace';
import { DEBUG_TYPE } from '../ids';

const WHOLE_LINE = 0x10000;

export function placeOf({ uri }: vscode.TextDocument, { line, character }: vscode.Position): Place {
  return { file: uri.fsPath, line: line + 1, column: character + 1 };
}

export function rangeOf({ line, column, length }: Span): vscode.Range {
  return new vscode.Range(line - 1, column - 1, line - 1, column - 1 + length);
}

export function toProblem({
  severity,
  message,
  file,
  line = 1,
  column,
  length = 0,
}: Diagnostic): vscode.Diagnostic {
  const level = vscode.DiagnosticSeverity[severity === 'error' ? 'Error' : 'Warning'];
  // VS Code trims a range to its line, and widens an empty one to the word there.
  const extent = column === undefined ? { column: 1, length: WHOLE_LINE } : { column, length };
  return { range: rangeOf({ file, line, ...extent }), message, severity: level, source: DEBUG_TYPE };
}

export function locationOf(span: Span): vscode.Location {
  return new vscode.Location(vscode.Uri.file(span.file), rangeOf(span));
}
