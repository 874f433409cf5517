// The toolchain counts lines and columns from 1, and VS Code from 0.
import * as vscode from 'vscode';
import type { Span } from '../../toolchain/assembler/problems';
import type { Diagnostic } from '../../toolchain/diagnostics';
import type { Place } from '../../toolchain/language/workspace';
import { DEBUG_TYPE } from '../ids';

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
  column = 1,
  length = 0,
}: Diagnostic): vscode.Diagnostic {
  const level = vscode.DiagnosticSeverity[severity === 'error' ? 'Error' : 'Warning'];
  return { range: rangeOf({ file, line, column, length }), message, severity: level, source: DEBUG_TYPE };
}

export function locationOf(span: Span): vscode.Location {
  return new vscode.Location(vscode.Uri.file(span.file), rangeOf(span));
}
