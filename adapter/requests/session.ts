import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { Breakpoints } from '../debugger/breakpoints';
import type { Debugger } from '../debugger/debugger';
import { DebuggerError } from '../debugger/errors';
import type { Scope } from '../debugger/expressions/scope';
import type { Radix } from '../debugger/expressions/value';
import { baseName, type SourcePaths } from '../debugger/sources/source-paths';
import type { Parent } from '../debugger/variables/node';
import { Handles } from './handles';
import { MemoryViews } from './memory-views';

export interface Connection {
  /** An event that a request causes follows its response. */
  emit(event: string, body?: object): void;
  emitBeforeResponse(event: string, body: object): void;
  /** Ends the process, after any response. */
  close(): void;
}

interface Launched {
  readonly debugger: Debugger;
  readonly paths: SourcePaths;
}

/** What the handlers share: one client, and at most one launched program. */
export class Session {
  client: Partial<DebugProtocol.InitializeRequestArguments> = {};
  configured = false;
  launched?: Launched;
  readonly breakpoints = new Breakpoints();
  /** Stack levels. */
  readonly frames = new Handles<number>('frame');
  readonly parents = new Handles<{ node: Parent; level?: number; radix?: Radix }>('variable');
  readonly memoryViews = new MemoryViews();
  /** For values that ask for no format of their own. */
  radix?: Radix;

  constructor(readonly connection: Connection) {}

  get debugger(): Debugger {
    return this.requireLaunched().debugger;
  }

  /** What the client calls the first line and column. */
  get origin(): { line: number; column: number } {
    const { linesStartAt1, columnsStartAt1 } = this.client;
    return { line: linesStartAt1 === false ? 0 : 1, column: columnsStartAt1 === false ? 0 : 1 };
  }

  /** Where the user's expressions are evaluated. */
  scope(level?: number): Scope {
    return { ...this.debugger.scope(level), sinceLastStop: this.debugger.sinceLastStop };
  }

  /** The stack level of a request's optional `frameId`. */
  levelOf(frameId: number | undefined): number | undefined {
    return frameId === undefined || frameId === null ? undefined : this.frames.get(frameId);
  }

  toClientLine(line: number): number {
    return line - 1 + this.origin.line;
  }

  fromClientLine(line: number): number {
    return line + 1 - this.origin.line;
  }

  fromClientPath(clientPath: string): string {
    if (!clientPath.startsWith('file:')) return clientPath;
    try {
      return fileURLToPath(clientPath);
    } catch {
      throw new DebuggerError(`"${clientPath}" is not the URI of a local file.`);
    }
  }

  /** The source line of an address, in the client's terms. */
  locate(address: number): { source: DebugProtocol.Source; line: number } | undefined {
    const range = this.debugger.target.index.lineAt(address);
    return range && this.locateLine(range.file, range.line);
  }

  /** A line of one of the program's files, in the client's terms. */
  locateLine(programFile: string, line: number): { source: DebugProtocol.Source; line: number } {
    return { source: this.sourceOf(programFile), line: this.toClientLine(line) };
  }

  /** Has the client fetch its views again after an edit, which may show in any of them. */
  invalidate(area: DebugProtocol.InvalidatedAreas): void {
    if (this.client.supportsInvalidatedEvent) this.connection.emit('invalidated', { areas: [area] });
  }

  private sourceOf(programFile: string): DebugProtocol.Source {
    const file = this.requireLaunched().paths.editorPath(programFile);
    if (file === undefined) {
      const origin = `${programFile} was not found; "sourceFileMap" can say where it is`;
      return { name: baseName(programFile), presentationHint: 'deemphasize', origin };
    }
    const clientPath = this.client.pathFormat === 'uri' ? pathToFileURL(file).href : file;
    return { name: path.basename(file), path: clientPath };
  }

  private requireLaunched(): Launched {
    if (!this.launched) throw new DebuggerError('No program has been launched.');
    return this.launched;
  }
}
