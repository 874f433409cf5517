import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { PROJECT_ROOT } from '../../scripts/lib/script';

const EXAMPLES = path.join(PROJECT_ROOT, 'examples');
const OUTPUTS = { 'hello.s': 'Hello, S1C33!\n', 'software-trap.s': '3\n2\n1\n', 'timer-setup.s': '' };

describe('The examples', () => {
  for (const [file, output] of Object.entries(OUTPUTS)) {
    it(`${file} runs to its end with no warning`, () => {
      const args = [path.join(PROJECT_ROOT, 'dist', 'cli.js'), 'run', file, '--max-cycles', '100000'];
      const { status, stdout, stderr } = spawnSync(process.execPath, args, {
        cwd: EXAMPLES,
        encoding: 'utf8',
      });
      assert.deepEqual({ status, stdout, stderr }, { status: 0, stdout: output, stderr: '' });
    });
  }

  it('each have a launch configuration', () => {
    const { configurations } = JSON.parse(
      fs.readFileSync(path.join(EXAMPLES, '.vscode', 'launch.json'), 'utf8'),
    );
    assert.deepEqual(
      configurations
        .map(({ program }) => program)
        .filter((program) => program !== '${file}')
        .sort(),
      fs
        .readdirSync(EXAMPLES)
        .filter((file) => file.endsWith('.s'))
        .sort(),
    );
  });
});
