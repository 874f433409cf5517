/** A problem in a user's file. Lines and columns count from 1. */
export interface Diagnostic {
  readonly severity: 'error' | 'warning';
  readonly message: string;
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  /** How many characters the problem spans. */
  readonly length?: number;
}

/** `file:line:column: error: message`, the shape that editors and CI logs link. */
export function formatDiagnostic({ severity, message, file, line, column }: Diagnostic): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(':');
  return `${place}: ${severity}: ${message}`;
}

/** Bad input. Its message is for the user, and is shown without a stack trace. */
export class InputError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join('\n'));
  }

  static at(file: string, message: string, line?: number, column?: number): InputError {
    return new InputError([{ severity: 'error', message, file, line, column }]);
  }
}
