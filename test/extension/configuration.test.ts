import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { configurationFor, withWorkingDirectory } from '../../extension/debug/configuration';
import { contributes } from '../../package.json';

const read = (file: string) => fs.readFileSync(path.join(__dirname, '..', '..', file), 'utf8');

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
