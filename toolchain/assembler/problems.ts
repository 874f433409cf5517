import path from 'node:path';
import type { Diagnostic } from '../diagnostics';

/** A stretch of one source line. Lines and columns count from 1. */
export interface Span {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly length: number;
  /** In a macro's body: the calls that led here, innermost first. */
  readonly expandedAt?: readonly (Span & { readonly name: string })[];
}

export function spanning(first: Span, last: Span): Span {
  const { file, line, column, expandedAt } = first;
  const length = Math.max(first.length, last.line === line ? last.column + last.length - column : 0);
  return expandedAt ? { file, line, column, length, expandedAt } : { file, line, column, length };
}

/** Abandons one statement; the others are still assembled. */
export class SourceError extends Error {
  constructor(
    readonly span: Span,
    message: string,
  ) {
    super(message);
  }
}

/** Collects the diagnostics of a run. A fault that is met twice, as in a shared include, is listed once. */
export class Problems {
  failed = false;
  /** Errors that were met again, as in a repeated block. */
  repeatedErrors = 0;
  private readonly byFile = new Map<string, Map<string, Diagnostic>>();

  add(diagnostic: Diagnostic): void {
    const { severity, file, line, column, message } = diagnostic;
    const found = this.byFile.get(file) ?? new Map<string, Diagnostic>();
    const key = `${line}:${column}:${message}`;
    if (severity === 'error' && found.has(key)) this.repeatedErrors++;
    this.byFile.set(file, found.set(key, diagnostic));
    this.failed ||= severity === 'error';
  }

  report(severity: Diagnostic['severity'], span: Span, cause: string): void {
    const { file, line, column, length } = span;
    const call = span.expandedAt?.at(-1);
    const message = call
      ? `${cause} (In the macro called at ${path.basename(call.file)}:${call.line}.)`
      : cause;
    this.add({ severity, message, file, line, column, length });
  }

  /** Runs one step, and turns its `SourceError` into a diagnostic. */
  attempt<T>(step: () => T): T | undefined {
    try {
      return step();
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      this.report('error', error.span, error.message);
      return undefined;
    }
  }

  /** File by file, in source order. */
  list(): Diagnostic[] {
    return [...this.byFile.values()].flatMap((found) =>
      [...found.values()].sort((a, b) => (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0)),
    );
  }
}
