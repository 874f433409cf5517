import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { createProject } from '../../../extension/project/create';
import { detectDialect } from '../../../toolchain/assembler/detect';
import { s1c33, scratchFiles } from '../../cli/command';

describe('A new project', () => {
  const scratch = scratchFiles();

  for (const dialect of ['cc33', 'gnu33', 'llvm'] as const) {
    it(`in ${dialect} runs with no warning, and shows its dialect to the editor`, () => {
      const folder = scratch(dialect);
      createProject(folder, dialect);
      const launch = JSON.parse(fs.readFileSync(path.join(folder, '.vscode', 'launch.json'), 'utf8'));
      const [{ program, assembler }] = launch.configurations;
      const file = program.replace('${workspaceFolder}', folder);
      const result = s1c33(
        'run',
        file,
        '--dialect',
        assembler.dialect,
        '--check',
        'all',
        '--max-cycles',
        '1e5',
      );
      assert.deepEqual(result, { status: 0, stdout: 'Hello, S1C33!\n', stderr: '' });
      assert.equal(detectDialect(fs.readFileSync(file, 'utf8'), file), dialect);
    });
  }

  it('writes nothing if one of its files exists', () => {
    fs.mkdirSync(scratch('.vscode'));
    const launch = scratch('.vscode/launch.json', 'mine');
    assert.throws(() => createProject(scratch(''), 'cc33'), /already has \.vscode\/launch\.json/);
    assert.equal(fs.readFileSync(launch, 'utf8'), 'mine');
    assert.equal(fs.existsSync(scratch('main.s')), false);
  });
});
