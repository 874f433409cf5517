import assert from 'node:assert/strict';
import snippets from '../../syntaxes/snippets.json';
import { s1c33, scratchFiles } from '../cli/command';

/** A snippet with its defaults, and `typed` where the cursor ends. */
function expand(name, typed = '') {
  const defaults = { 0: typed };
  return snippets[name].body
    .join('\n')
    .replace(/\$\{(\d):([^}]*)\}|\$(\d)/g, (_, stop, text, mirror) =>
      stop ? (defaults[stop] ||= text) : defaults[mirror],
    );
}

/** Loads any value with plain instructions, which every dialect has. */
const load = (register, value) =>
  `ext ${value >>> 19}\next ${(value >>> 6) & 0x1fff}\nld.w ${register},${(value << 26) >> 26}`;
const exit = (code) => [load('%r4', 0x60008), load('%r5', code), 'ld.w [%r4],%r5'].join('\n');
const expect = (register, value) => `${load('%r4', value)}\ncmp ${register},%r4\njreq 2\nint 3`;

for (const dialect of ['cc33', 'gnu33', 'llvm']) {
  describe(`The snippets in ${dialect}`, () => {
    const scratch = scratchFiles();
    const table = dialect === 'cc33' ? 'Vector table (CC33)' : 'Vector table (GNU33, LLVM)';

    /** A failed `expect` traps to `unexpected`, and spins there until the cycle limit. */
    function assertRuns(lines, edit = (source) => source) {
      const file = scratch('main.s', edit(expand(table, [...lines, exit(0)].join('\n'))));
      const result = s1c33('run', file, '--dialect', dialect, '--check', 'all', '--max-cycles', '1e5');
      assert.deepEqual(result, { status: 0, stdout: '', stderr: '' });
    }
    const divide = (name, dividend, divisor, quotient, remainder) => [
      load('%r12', dividend),
      load('%r13', divisor),
      expand(name),
      expect('%r10', quotient),
      expect('%r11', remainder),
    ];

    it('divide, with and without a sign', () => {
      assertRuns([
        ...divide('Signed division', -100, 7, -14, -2),
        ...divide('Signed division', 100, -7, -14, 2),
        ...divide('Signed division', -98, -7, 14, 0),
        ...divide('Unsigned division', 4_000_000_123, 1000, 4_000_000, 123),
      ]);
    });

    it('handle a trap through the table, and preserve the registers', () => {
      const work = [load('%r0', 0x100), 'ld.w %r9,9', 'ld.w [%r0],%r9', 'mlt.w %r9,%r9'].join('\n');
      assertRuns(
        [
          'ld.w %r9,1\nld.w %alr,%r9\nld.w %r0,2\nld.w %ahr,%r0',
          'int 0',
          'ld.w %r6,%alr\nld.w %r7,%ahr',
          ...Object.entries({ '%r9': 1, '%r6': 1, '%r0': 2, '%r7': 2 }).map((pair) => expect(...pair)),
          `${load('%r0', 0x100)}\nld.w %r0,[%r0]`,
          expect('%r0', 9),
        ],
        (source) =>
          `${source.replace(/unexpected(?=\s*; 12:)/, 'on_interrupt')}\n${expand('Interrupt handler', work)}\n`,
      );
    });
  });
}
