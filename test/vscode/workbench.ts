// Drives the packaged extension in a real VS Code workbench: code-server, shown in Chromium.
// Each workbench has its own profile, port and copy of the workspace, so several can run at once.
// CHROMIUM names the browser; KEEP_PROFILE keeps the temporary folder with VS Code's logs.
// S1C33_VSIX names a package to test; without it, one is built.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Browser, Locator, Page } from 'playwright-core';
import { launchChromium } from '../../scripts/lib/chromium';
import { CodeServer, ensureCodeServer } from '../../scripts/lib/code-server';
import { packageExtension } from '../../scripts/lib/package-extension';
import { PROJECT_ROOT } from '../../scripts/lib/script';

export const EXAMPLES = path.join(PROJECT_ROOT, 'examples');

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'workbench.enableExperiments': false,
  'workbench.colorTheme': 'Default Dark Modern',
  'workbench.secondarySideBar.defaultVisibility': 'hidden',
  'chat.disableAIFeatures': true,
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'json.schemaDownload.enable': false,
  'git.enabled': false,
  'remote.autoForwardPorts': false,
  'terminal.integrated.gpuAcceleration': 'off', // puts terminal text in the DOM
  'debug.openDebug': 'openOnDebugBreak',
};

const THEMES = {
  dark: ['Dark Modern', 'vs-dark'],
  light: ['Light Modern', 'vs'],
  contrast: ['Dark High Contrast', 'hc-black'],
};

let packaged: Promise<string> | undefined;

function packageOnce() {
  if (!packaged) {
    const folder = fs.mkdtempSync(path.join(os.tmpdir(), 's1c33-vsix-'));
    process.once('exit', () => fs.rmSync(folder, { recursive: true, force: true }));
    packaged = packageExtension(folder);
  }
  return packaged;
}

interface Options {
  /** A folder to open a copy of. */
  folder?: string;
  /** Files to add to the workspace, by name. It must not be empty. */
  files?: Record<string, string>;
  settings?: Record<string, unknown>;
  /** Opens the workspace untrusted. */
  restricted?: boolean;
}

/** Gives the enclosing `describe` a workbench, and saves a screenshot of each test that fails. */
export function useWorkbench(options: Options) {
  const workbench = new Workbench();
  before(() => workbench.open(options));
  afterEach(async function () {
    if (this.currentTest.state === 'failed') await workbench.screenshot(`failed ${this.currentTest.title}`);
  });
  after(() => workbench.close());
  return workbench;
}

export class Workbench {
  page: Page;
  workspace: string;
  private root?: string;
  private server?: CodeServer;
  private browser?: Browser;

  /** Call `close` afterwards, even if this fails. */
  async open({ folder, files = {}, settings, restricted }: Options) {
    this.root = fs.mkdtempSync(path.join(os.tmpdir(), 's1c33-vscode-'));
    this.workspace = path.join(this.root, 'my firmware');
    const profile = path.join(this.root, 'profile');
    const write = (file: string, text: string) => {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, text);
    };
    if (folder) fs.cpSync(folder, this.workspace, { recursive: true });
    for (const [name, text] of Object.entries(files)) write(path.join(this.workspace, name), text);
    write(path.join(profile, 'User', 'settings.json'), JSON.stringify({ ...SETTINGS, ...settings }));

    this.server = new CodeServer(ensureCodeServer(), profile);
    this.server.installExtension(process.env.S1C33_VSIX ?? (await packageOnce()));
    const trust = restricted ? [] : ['--disable-workspace-trust'];
    const url = await this.server.start(this.workspace, 0, ['--auth=none', ...trust]);
    this.browser = await launchChromium();
    this.page = await this.browser.newPage({ viewport: { width: 1500, height: 1200 } });
    this.page.setDefaultTimeout(30_000);
    await this.page.goto(url);
    await this.page.locator('.explorer-folders-view .monaco-list-row').first().waitFor();
  }

  async close() {
    await this.browser?.close();
    await this.server?.stop();
    if (process.env.KEEP_PROFILE) console.log(`Kept ${this.root}`);
    else if (this.root) fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Saves test-results/NAME.png. */
  async screenshot(name: string) {
    const file = `${name.replace(/\W+/g, '-')}.png`;
    await this.page.screenshot({ path: path.join(PROJECT_ROOT, 'test-results', file) });
  }

  async setTheme(theme: keyof typeof THEMES) {
    const [name, className] = THEMES[theme];
    await this.command('Preferences: Color Theme');
    await this.page.locator('.quick-input-widget input').fill(name);
    const has = this.page.getByText(name, { exact: true });
    await this.page.locator('.quick-input-list .monaco-list-row', { has }).first().click();
    await this.page.locator(`.monaco-workbench.${className}`).waitFor();
  }

  /** The page of the webview panel that was opened last. */
  webview() {
    return this.page.frameLocator('iframe.webview.ready').last().frameLocator('#active-frame');
  }

  press(key: string) {
    return this.page.keyboard.press(key);
  }

  /** Runs a command by its full title in the palette, such as "View: Show Explorer". */
  command(title: string) {
    return this.pick(`>${title}`, title);
  }

  /** Opens a file of the workspace, with the cursor on the first line that holds `text`. */
  async openFile(file: string, text = '') {
    const lines = fs.readFileSync(path.join(this.workspace, file), 'utf8').split('\n');
    const line = lines.findIndex((candidate) => candidate.includes(text)) + 1;
    if (line === 0) throw new Error(`${file} does not hold "${text}"`);
    await this.pick(`${file}:${line}`, path.basename(file));
    await this.page.locator('[id="status.editor.selection"]', { hasText: `Ln ${line},` }).waitFor();
    return line;
  }

  /** Extensions load after the workbench appears; until then F5 and F9 ignore our files. */
  languageReady() {
    return this.page.locator('[id="status.editor.mode"]', { hasText: 'S1C33 Assembly' }).waitFor();
  }

  /** Sets a breakpoint at the cursor. */
  async setBreakpoint() {
    const glyphs = this.page.locator('.monaco-editor .codicon-debug-breakpoint');
    const before = await glyphs.count();
    await this.retry(async () => {
      await this.press('F9');
      await glyphs.nth(before).waitFor({ timeout: 8000 });
    });
  }

  /** Waits until the top of Call Stack is at a line. */
  async stoppedAt(line: number) {
    await this.page.locator('.debug-toolbar .codicon-debug-continue').waitFor();
    await this.showDebugSidebar();
    const frame = this.page.locator('.debug-call-stack .stack-frame').first();
    await frame.locator('.line-number', { hasText: new RegExp(`^${line}(:|$)`) }).waitFor();
  }

  /** Sets a breakpoint on the first line that holds `text`, presses F5 and waits for the stop there. */
  async runTo(file: string, text: string) {
    const line = await this.openFile(file, text);
    await this.setBreakpoint();
    await this.press('F5');
    await this.stoppedAt(line);
  }

  async stopDebugging() {
    await this.press('Shift+F5');
    await this.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  }

  pane(title: string) {
    return this.page.locator('.pane', { has: this.page.locator('.pane-header .title', { hasText: title }) });
  }

  async showPane(title: string, expanded = true) {
    await this.showDebugSidebar();
    const header = this.pane(title).locator('.pane-header');
    if ((await header.getAttribute('aria-expanded')) !== String(expanded))
      await header.locator('.title').click();
  }

  /** Drags a pane's top edge up, since an extension's view opens only a few rows high. */
  async enlargePane(title: string) {
    await this.showDebugSidebar();
    const header = this.pane(title).locator('.pane-header');
    await header.hover(); // waits for the opening animation to end
    const { x, y } = await header.boundingBox();
    await this.page.mouse.move(x + 100, y);
    await this.page.mouse.down();
    await this.page.mouse.move(x + 100, 100, { steps: 4 });
    await this.page.mouse.up();
  }

  /** A row of a pane's tree. Only the rows in view exist. */
  row(pane: string, text: string | RegExp) {
    return this.pane(pane).locator('.monaco-list-row', { hasText: text }).first();
  }

  async expand(row: Locator) {
    if ((await row.getAttribute('aria-expanded')) === 'false') await row.click();
  }

  /** Brings a row of Variables into view. The first scope opens by itself at a stop, and pushes the others out. */
  async variable(scope: string, text: RegExp) {
    await this.showDebugSidebar();
    const row = this.row('Variables', text);
    const scopes = this.pane('Variables').locator('.monaco-list-rows > [aria-level="1"]');
    await this.retry(async () => {
      await this.page.waitForTimeout(500); // VS Code refreshes the pane 400 ms after a stop
      const other = scopes.filter({ hasNotText: scope }).and(this.page.locator('[aria-expanded="true"]'));
      if ((await other.count()) > 0) await other.first().click({ timeout: 2000 });
      const wanted = scopes.filter({ hasText: scope });
      if ((await wanted.getAttribute('aria-expanded', { timeout: 2000 })) === 'false')
        await wanted.click({ timeout: 2000 });
      await row.waitFor({ timeout: 2000 });
    });
    return row;
  }

  /** VS Code 1.139 does not always open Run and Debug at a stop. The keyboard's focus stays where it was. */
  private async showDebugSidebar() {
    const sidebar = this.page.locator('.debug-viewlet');
    if (await sidebar.isVisible()) return;
    const focused = await this.page.evaluateHandle(() => document.activeElement as HTMLElement);
    await this.retry(async () => {
      await this.press('Control+Shift+D');
      await sidebar.waitFor({ timeout: 5000 });
    });
    await focused.evaluate((element) => element.focus());
  }

  private pick(text: string, label: string) {
    const has = this.page.getByText(label, { exact: true });
    // Retypes, because the list is computed once and may not be complete yet.
    return this.retry(async () => {
      await this.press('Escape');
      await this.press('F1');
      await this.page.locator('.quick-input-widget input').fill(text, { timeout: 8000 });
      await this.page.locator('.quick-input-list .monaco-list-row', { has }).first().click({ timeout: 8000 });
    });
  }

  private async retry(action: () => Promise<void>) {
    for (let attempt = 1; ; attempt++) {
      try {
        return await action();
      } catch (error) {
        if (attempt === 6) throw error;
      }
    }
  }
}
