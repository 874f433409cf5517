// Holds the README and docs/ to the product. Run `npm run build` first.
import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { slug } from 'github-slugger';
import { parse } from 'jsonc-parser';
import MarkdownIt from 'markdown-it';
import { COMMANDS } from '../adapter/debugger/console/commands';
import manifest from '../package.json';
import boardSchema from '../schemas/board.schema.json';
import { withAdapter } from './adapter/client';
import { s1c33, s1c33With, scratchFiles } from './cli/command';
import { writeProject } from './docs-project';

const ROOT = path.join(__dirname, '..');
const read = (file) => readFileSync(path.join(ROOT, file), 'utf8');
const filesIn = (folder, extension) =>
  readdirSync(path.join(ROOT, folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith(extension))
    .map((name) => path.join(folder, name));
const matches = (text, pattern) => [...new Set([...text.matchAll(pattern)].map((match) => match.at(-1)))];

function readPage(file) {
  const text = read(file);
  const blocks = new MarkdownIt().parse(text, {});
  const inline = blocks.flatMap(({ children }) => children ?? []);
  const headings = blocks.filter((_, index) => blocks[index - 1]?.type === 'heading_open');
  return {
    file,
    text,
    anchors: headings.map(({ children }) => slug(children.map(({ content }) => content).join(''))),
    spans: inline.filter(({ type }) => type === 'code_inline').map(({ content }) => content),
    samples: (...languages) =>
      blocks.filter(({ info }) => languages.includes(info)).map(({ content }) => content),
    links: inline
      .map((token) => token.attrGet('href') ?? token.attrGet('src'))
      .filter((link) => link && !/^https?:/.test(link))
      .map((link) => {
        const [target, anchor] = link.split('#');
        return { link, anchor, target: target ? path.join(path.dirname(file), target) : file };
      }),
  };
}

const PAGES = ['README.md', ...filesIn('docs', '.md')].map(readPage);
const pageAt = (file) => PAGES.find((page) => page.file === path.normalize(file));
const ALL_TEXT = PAGES.map(({ text }) => text.replaceAll('\n', ' ')).join(' ');
const ALL_SPANS = PAGES.flatMap(({ spans }) => spans);
const SETTINGS = Object.keys(manifest.contributes.configuration.properties);
const ATTRIBUTES = Object.keys(manifest.contributes.debuggers[0].configurationAttributes.launch.properties);

const assertNone = (items, isWrong) => {
  assert.ok(items.length > 0, 'there is nothing to check');
  assert.deepEqual(items.filter(isWrong), []);
};

describe("the docs' references", () => {
  it('lead to files and headings that exist', () => {
    assertNone(
      PAGES.flatMap(({ file, links }) => links.map((link) => ({ file, ...link }))),
      ({ target, anchor }) =>
        !existsSync(path.join(ROOT, target)) || (anchor && !pageAt(target)?.anchors.includes(anchor)),
    );
  });

  it('list every page in the README or the index of views', () => {
    const listed = ['README.md', 'docs/views/README.md'].flatMap((file) => pageAt(file).links);
    assertNone(filesIn('docs', '.md'), (file) => !listed.some(({ target }) => target === file));
  });

  it('name only source files and npm scripts that exist', () => {
    const isSource = /^(adapter|cli|emulator|extension|schemas|scripts|test|toolchain|examples)\/[\w./-]*$/;
    assertNone(
      ALL_SPANS.filter((span) => isSource.test(span)),
      (span) => !existsSync(path.join(ROOT, span)),
    );
    assertNone(matches(ALL_TEXT, /npm run ([\w:-]+)/g), (name) => !(name in manifest.scripts));
  });
});

describe('the docs cover', () => {
  it('every command of the extension, and no other', () => {
    const { commands, menus } = manifest.contributes;
    const places = (id) =>
      Object.values(menus)
        .flat()
        .filter((item) => item.command === id);
    // One that no menu shows is only the target of a link.
    const isHidden = (id) => places(id).length > 0 && places(id).every((item) => item.when === 'false');
    const titles = commands
      .filter(({ command }) => !isHidden(command))
      .map(({ title }) => title.replace('…', ''));
    assertNone(titles, (title) => !ALL_TEXT.includes(title));
    assertNone(matches(ALL_TEXT, /\*\*S1C33: ([^*…]+)/g), (title) => !titles.includes(title));
  });

  it('every setting, and no other', () => {
    assertNone(SETTINGS, (name) => !ALL_SPANS.includes(name));
    assertNone(matches(ALL_TEXT, /\| `(s1c33\.[\w.]+)`/g), (name) => !SETTINGS.includes(name));
  });

  it('every command and flag of s1c33, and no other flag', () => {
    const { text } = pageAt('docs/command-line.md');
    const help = s1c33('--help').stdout;
    const commands = matches(help.split('Commands:')[1].split('\n\n')[0], /^ {2}(?!help)(\w+)/gm);
    assertNone(commands, (name) => !text.includes(`\`s1c33 ${name}`));
    const helps = [help, ...commands.map((name) => s1c33(name, '--help').stdout)].join('');
    const flags = matches(helps, /^ {2}(?:-\w, )?(--?[\w-]+)/gm);
    const documented = matches(text, /`(--?[a-zA-Z][\w-]*)/g);
    const npmFlags = ['--global', '--install-links'];
    const shortOf = (flag) => new RegExp(`(-\\w), ${flag} `).exec(helps)?.[1];
    assertNone(flags, (flag) => !documented.includes(flag) && !documented.includes(shortOf(flag)));
    assertNone(matches(ALL_TEXT, /`(--[a-z][\w-]*)/g), (flag) => ![...flags, ...npmFlags].includes(flag));
  });

  it('every property of a board file', () => {
    const { spans } = pageAt('docs/boards.md');
    assertNone(
      Object.keys(boardSchema.properties).filter((name) => name !== '$schema'),
      (name) => !spans.some((span) => span.split('.')[0] === name),
    );
  });

  it('every command of the Debug Console', () => {
    const documented = matches(pageAt('docs/console.md').text, /^\| `(\w+)/gm);
    assert.deepEqual(documented.sort(), COMMANDS.map(({ name }) => name).sort());
  });

  it('exactly the custom requests and events', () => {
    const protocol = ['adapter/protocol.ts', ...filesIn('adapter/protocol', '.ts')].map(read).join('');
    assert.deepEqual(
      matches(pageAt('docs/dap.md').text, /^\| `(s1c33\/\w+)`/gm).sort(),
      matches(protocol, /'(s1c33\/\w+)':/g).sort(),
    );
  });
});

describe("the docs' samples", () => {
  const scratch = scratchFiles();
  before(() => writeProject(scratch('')));
  const assertRuns = (args, { status = 0, input = '' } = {}) => {
    const result = s1c33With({ cwd: scratch(''), input }, ...args);
    assert.equal(result.status, status, result.stderr);
    return result.stdout;
  };

  /** Does a shell's part: input from `echo`, output to a file, and a comment that gives a status other than 0. */
  function runLine(line) {
    const shape = /^(?:echo "(.*)" \| )?s1c33 ([^>#]+)(?:> (\S+) *)?(?:# status (\d+))?$/;
    assert.match(line, shape);
    const [, echoed, args, output, status] = shape.exec(line);
    const stdout = assertRuns(args.trim().split(/ +/), {
      status: Number(status ?? 0),
      input: echoed && `${echoed}\n`,
    });
    if (output) scratch(output, stdout);
  }

  function testLaunch(title, { type = 's1c33', request = 'launch', name = title, ...attributes }) {
    withAdapter(`${title} launches "${name}"`, async (client) => {
      assert.deepEqual([type, request], ['s1c33', 'launch']);
      assertNone(Object.keys(attributes), (key) => !ATTRIBUTES.includes(key));
      await client.stopAtEntry('', { program: 'firmware.elf', cwd: scratch(''), ...attributes });
      const [top] = await client.stack();
      assert.equal(top.name, attributes.runToEntryPoint ?? top.name);
      assert.deepEqual(client.events('s1c33/diagnostics'), [{ diagnostics: [] }]);
    });
  }

  function testJson(file, sample) {
    const errors = [];
    const value = parse(sample.startsWith('{') ? sample : `{${sample}}`, errors, {
      allowTrailingComma: true,
    });
    const keys = Object.keys(value);
    const check = (what, test) => it(`${file} has ${what}`, test);
    const runWith = (flag, name) => () =>
      assertRuns(['run', 'main.s', flag, scratch(name, sample), '--max-cycles', '0'], { status: 124 });
    check(`well-formed JSON with ${keys.join(', ')}`, () => assert.deepEqual(errors, []));
    if (value.configurations) for (const each of value.configurations) testLaunch(file, each);
    else if (value.events) check('a valid stimulus', runWith('--stimulus', 'sample.stimulus.json'));
    else if (value.extends || value.chip) check('a valid board', runWith('--board', 'sample.board.json'));
    else if (value.tasks)
      check('tasks whose problem matchers exist', () => {
        const known = manifest.contributes.problemMatchers.map(({ name }) => `$${name}`);
        const used = value.tasks.flatMap(({ problemMatcher }) => problemMatcher);
        assertNone(used, (name) => !known.includes(name));
      });
    else if (keys[0].includes('.'))
      check('settings that exist', () =>
        assertNone(keys, (key) => ![...SETTINGS, 'files.associations'].includes(key)),
      );
    else testLaunch(file, { name: keys.join(', '), ...value });
  }

  for (const { file, samples, spans } of PAGES) {
    const lines = matches(samples('sh', 'yaml').join(''), /^(?: *- run: )?((?:.*\| )?s1c33 .*)$/gm);
    // In prose, a command is whole if it names a file and has no placeholder in capitals.
    const whole = spans.filter((span) => /^s1c33 .*\w\.\w/.test(span) && !/\b[A-Z]{3,}\b/.test(span));
    for (const line of [...lines, ...whole]) it(`${file} runs ${line}`, () => runLine(line));
    for (const sample of samples('json', 'jsonc')) testJson(file, sample);
    for (const sample of samples('asm').filter((text) => /^(boot|_?start):/m.test(text)))
      it(`${file} has a program that assembles and passes`, () => {
        assertRuns(['run', scratch('sample.s', sample), '--max-cycles', '1e6']);
      });
  }
});
