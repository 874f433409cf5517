import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import {
  configurationFor,
  withAssemblerSettings,
  withWorkingDirectory,
} from '../../../extension/debug/configuration';
import { contributes } from '../../../package.json';

const read = (file: string) => fs.readFileSync(path.join(__dirname, '../../..', file), 'utf8');

describe("A launch's working directory", () => {
  const folder = path.resolve('work');
  const elsewhere = path.resolve('elsewhere');
  const cwdOf = (program: string, cwd: unknown, workspace?: string) =>
    withWorkingDirectory({ ...configurationFor(program, 'test'), cwd }, workspace).cwd;

  it('defaults to the workspace folder', () => assert.equal(cwdOf('a.s', undefined, folder), folder));
  it('may be relative to it', () => assert.equal(cwdOf('a.s', 'out', folder), path.join(folder, 'out')));
  it('may be absolute', () => assert.equal(cwdOf('a.s', elsewhere, folder), elsewhere));
  it('is left for the adapter to reject if it is no string', () => assert.equal(cwdOf('a.s', 7, folder), 7));
  it("is the program's folder when no folder is open", () => {
    assert.equal(cwdOf(path.join(elsewhere, 'a.s'), undefined), elsewhere);
  });
});

describe("A launch's assembler options", () => {
  const folder = path.resolve('work');
  const settings = { dialect: 'gnu33', includePaths: ['inc'], defines: { DEBUG: '1' } };
  const optionsOf = (assembler, given = settings) =>
    withAssemblerSettings({ ...configurationFor('a.s', 'test'), assembler }, given, folder).assembler;

  it('default to the settings, with paths from the workspace folder', () => {
    assert.deepEqual(optionsOf(undefined), { ...settings, includePaths: [path.join(folder, 'inc')] });
  });
  it('may name that folder in a path', () => {
    const { includePaths } = optionsOf({}, { ...settings, includePaths: ['${workspaceFolder}/lib'] });
    assert.deepEqual(includePaths, [path.join(folder, 'lib')]);
  });
  it('win over the settings one by one', () => {
    const own = { dialect: 'llvm', includePaths: [], sources: ['b.s'] };
    assert.deepEqual(optionsOf(own), { ...own, defines: { DEBUG: '1' } });
  });
  it('leave "auto" to detection', () => {
    assert.equal('dialect' in optionsOf({}, { ...settings, dialect: 'auto' }), false);
  });
  it('are left for the adapter to reject if they are no object', () => assert.equal(optionsOf('x'), 'x'));
});

describe('The launch attributes of the adapter', () => {
  const protocol = ts.createSourceFile('protocol.ts', read('adapter/protocol.ts'), ts.ScriptTarget.Latest);
  const names = protocol.statements
    .filter(ts.isInterfaceDeclaration)
    .find(({ name }) => name.text === 'LaunchAttributes')
    .members.map(({ name }) => name.getText(protocol));

  it("are exactly those of launch.json's schema", () => {
    const { properties } = contributes.debuggers[0].configurationAttributes.launch;
    assert.deepEqual(Object.keys(properties).sort(), names.toSorted());
  });

  it('are all documented', () => {
    const page = read('docs/launch-json.md');
    assert.deepEqual(
      names.filter((name) => !page.includes(`| \`${name}\``)),
      [],
    );
  });
});
