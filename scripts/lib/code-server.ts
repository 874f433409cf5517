import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { codeServerVersion, installCodeServer } from './install-code-server';
import { runCommand } from './script';

export const CACHE_FOLDER = path.join(
  process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'),
  's1c33-debug',
);

const ENTRY = path.join('out', 'node', 'entry.js');
const START_TIMEOUT_MS = 120_000;
/** These would send commands to a surrounding VS Code, or override the address to listen on. */
const IGNORED_VARIABLES = ['VSCODE_IPC_HOOK_CLI', 'CODE_SERVER_HOST', 'PORT'];

/** The folder of a complete code-server, which is installed on first use. */
export function ensureCodeServer(): string {
  const version = codeServerVersion();
  const root = path.resolve(process.env.CODE_SERVER_DIR || path.join(CACHE_FOLDER, `code-server-${version}`));
  if (fs.existsSync(path.join(root, ENTRY))) return root;
  if (fs.existsSync(root) && fs.readdirSync(root).length > 0) {
    throw new Error(`${root} is not empty and holds no code-server. Set CODE_SERVER_DIR to a new folder.`);
  }
  installCodeServer(root, version);
  return root;
}

/** A code-server that keeps its settings, extensions and password in one profile folder. */
export class CodeServer {
  readonly configFile: string;
  /** Everything that the server has printed. */
  log = '';
  private readonly node: string;
  private readonly args: string[];
  private readonly env: NodeJS.ProcessEnv;
  private server?: ChildProcessWithoutNullStreams;
  private exited?: Promise<unknown>;

  constructor(root: string, profile: string) {
    const ownNode = path.join(root, 'runtime', 'bin', 'node');
    this.node = fs.existsSync(ownNode) ? ownNode : process.execPath;
    this.configFile = path.join(profile, 'config.yaml');
    this.args = [
      path.join(root, ENTRY),
      `--config=${this.configFile}`,
      `--user-data-dir=${profile}`,
      `--extensions-dir=${path.join(profile, 'extensions')}`,
      '--disable-telemetry',
    ];
    this.env = { ...process.env, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: profile };
    for (const name of IGNORED_VARIABLES) delete this.env[name];
  }

  installExtension(vsix: string): void {
    runCommand(this.node, [...this.args, '--install-extension', vsix, '--force'], { env: this.env });
  }

  /** Serves on 127.0.0.1 (port 0 is any free one) until `stop` or this process ends. Returns the folder's URL. */
  async start(folder: string, port: number, options: readonly string[]): Promise<string> {
    const args = [
      ...this.args,
      `--bind-addr=127.0.0.1:${port}`,
      '--disable-update-check',
      '--disable-getting-started-override',
      '--disable-proxy',
      ...options,
    ];
    // In a process group of its own, so that one signal also ends its extension hosts.
    const server = (this.server = spawn(this.node, args, { env: this.env, detached: true }));
    this.exited = new Promise((resolve) => server.once('exit', resolve));
    process.once('exit', () => this.terminate());
    const url = await new Promise<string>((resolve, reject) => {
      const read = (data: Buffer): void => {
        this.log += data.toString();
        const match = /listening on (http:\S+)\s/.exec(this.log);
        if (match) resolve(match[1]);
      };
      const fail = (): void => reject(new Error(`code-server did not start:\n${this.log}`));
      server.stdout.on('data', read);
      server.stderr.on('data', read);
      server.once('close', fail);
      setTimeout(fail, START_TIMEOUT_MS).unref();
    });
    return `${url}?folder=${encodeURIComponent(folder)}`;
  }

  async stop(): Promise<void> {
    this.terminate();
    await this.exited;
  }

  private terminate(): void {
    const { server } = this;
    if (server?.pid && server.exitCode === null && server.signalCode === null) process.kill(-server.pid);
  }
}
