// Drives the bundled adapter as an editor would. Run `npm run build` first.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';

const ROOT = path.resolve(__dirname, '../..');
export const C_FIRMWARE = path.join(ROOT, 'test/fixtures/firmware/c');

export class Client extends DebugClient {
  /** Every response and event so far, in order. */
  readonly messages = [];
  readonly process = spawn(process.execPath, [path.join(ROOT, 'dist/cli.js'), 'dap']);
  readonly directory = realpathSync(mkdtempSync(path.join(tmpdir(), 's1c33 adapter ')));
  readonly closed = new Promise((resolve) => this.process.on('close', resolve));
  program = '';
  private source = '';

  constructor() {
    super('', '', 's1c33');
    this.connect(this.process.stdout, this.process.stdin);
    // The base class drops a failed response's body, and any response that it does not expect.
    const dispatch = this['dispatch'].bind(this);
    this['dispatch'] = (json) => {
      this.messages.push(JSON.parse(json));
      dispatch(json);
    };
  }

  async dispose() {
    this.process.stdin.end();
    await this.closed;
    rmSync(this.directory, { recursive: true });
  }

  async ask(command, args = {}) {
    return (await this.send(command, args)).body;
  }

  events(name) {
    return this.messages.filter(({ event }) => event === name).map(({ body }) => body);
  }

  output(category = 'stdout') {
    const events = this.events('output').filter((body) => body.category === category);
    return events.map(({ output }) => output).join('');
  }

  /** Sends a request, and returns the body of the event that follows. */
  async until(event, command, args = {}) {
    const next = new Promise((resolve) => this.once(event, ({ body }) => resolve(body)));
    await this.ask(command, { threadId: 1, ...args });
    return next;
  }

  /** Continues, steps or pauses, and returns the stop. */
  go(command, args = {}) {
    return this.until('stopped', command, args);
  }

  write(name, text) {
    const file = path.join(this.directory, name);
    writeFileSync(file, text);
    return file;
  }

  /** Launches assembly text, or else `attributes.program`, and leaves the configuration open. */
  async load(source, attributes = {}) {
    this.source = source;
    this.program = attributes.program ?? this.write('main.s', source);
    await this.ask('initialize', { adapterID: 's1c33', pathFormat: 'path', supportsInvalidatedEvent: true });
    await this.ask('launch', { program: this.program, ...attributes });
  }

  async stopAtEntry(source, attributes = {}) {
    await this.load(source, { stopOnEntry: true, ...attributes });
    return this.go('configurationDone');
  }

  /** The number of the line that ends with the comment `; mark`. */
  line(mark) {
    const index = this.source.split('\n').findIndex((line) => line.endsWith(`; ${mark}`));
    assert.notEqual(index, -1, `no line is marked "${mark}"`);
    return index + 1;
  }

  async breakAt(...marks) {
    const breakpoints = marks.map((mark) => ({ line: this.line(mark) }));
    return (await this.ask('setBreakpoints', { source: { path: this.program }, breakpoints })).breakpoints;
  }

  /** Launches and runs to a mark, leaving no breakpoint behind. */
  async stopAt(source, mark) {
    await this.load(source);
    await this.breakAt(mark);
    await this.go('configurationDone');
    await this.breakAt();
  }

  async stack() {
    return (await this.ask('stackTrace', { threadId: 1 })).stackFrames;
  }

  async assertAt(mark) {
    assert.equal((await this.stack())[0].line, this.line(mark));
  }

  async valueOf(expression) {
    const { result } = await this.ask('evaluate', { expression, context: 'watch' });
    return Number(result.split(' ')[0]);
  }

  async scope(name, level = 0) {
    const { scopes } = await this.ask('scopes', { frameId: (await this.stack())[level].id });
    return scopes.find((scope) => scope.name === name).variablesReference;
  }

  /** The rows under a reference, by name. */
  async variables(variablesReference) {
    const { variables } = await this.ask('variables', { variablesReference });
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }
}

/** Like `it`, with an adapter of its own. */
export function withAdapter(title, test) {
  it(title, async function () {
    const client = new Client();
    const timer = setTimeout(() => client.process.kill(), this.timeout());
    try {
      await test(client);
    } finally {
      clearTimeout(timer);
      await client.dispose();
    }
  });
}
