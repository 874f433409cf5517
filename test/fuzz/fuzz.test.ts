import assert from 'node:assert/strict';
import { scratchFiles } from '../cli/command';
import { tryCase, writeCase } from './target';
import { TARGETS } from './targets';

const SEED = 1;
const CASES = { assembler: 40, expressions: 600, board: 60, stimulus: 30, state: 12 };
const USUAL_CASES = 100;

describe('Damaged input', () => {
  const file = scratchFiles();

  for (const [name, target] of Object.entries(TARGETS)) {
    it(`gives a result or a clear error: ${name}`, () => {
      const outcomes = Array.from({ length: CASES[name] ?? USUAL_CASES }, (_, index) =>
        tryCase(target, writeCase(target, SEED, index, file('.'))),
      );
      assert.ok(outcomes.includes(true), 'every case was refused, so little was reached');
    });
  }
});
