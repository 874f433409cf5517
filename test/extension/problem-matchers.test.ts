import assert from 'node:assert/strict';
import { contributes } from '../../package.json';

/** As VS Code reads a line: file, line, column, severity and message. */
function match(name, text) {
  const { pattern, severity } = contributes.problemMatchers.find((each) => each.name === `s1c33-${name}`);
  const groups = new RegExp(pattern.regexp).exec(text);
  if (!groups) return undefined;
  const [file, line, column, level, message] = ['file', 'line', 'column', 'severity', 'message'].map(
    (part) => groups[pattern[part]],
  );
  return [file, line, column, (level ?? severity).toLowerCase(), message].join('|');
}

// CC33's shapes are those of the S1C33 Family C Compiler Package manual.
const LINES = {
  cc33: {
    "main.c:4: warning: unused variable `n'": "main.c|4||warning|unused variable `n'",
    "C:\\my fw (old)\\main.c:12: parse error before `}'":
      "C:\\my fw (old)\\main.c|12||error|parse error before `}'",
    'boot.ms(6): Error: Invalid instruction. - define near boot.s(4)':
      'boot.ms|6||error|Invalid instruction. - define near boot.s(4)',
    'lcd.ms(12): Warning: Numeric range.': 'lcd.ms|12||warning|Numeric range.',
  },
  lk33: {
    "lcd.o: Warning: Unresolved external symbol 'draw'.":
      "lcd.o|||warning|Unresolved external symbol 'draw'.",
    'C:\\cc33\\io.lib: Error: Cannot open file': 'C:\\cc33\\io.lib|||error|Cannot open file',
  },
  gnu33: {
    "main.c:7: error: `x' undeclared": "main.c|7||error|`x' undeclared",
    'main.c:1:16: no.h: No such file or directory': 'main.c|1|16|error|no.h: No such file or directory',
    'crt0.s:3: Warning: operand out of range': 'crt0.s|3||warning|operand out of range',
    "C:/proj/fw/main.c:9: undefined reference to `draw'":
      "C:/proj/fw/main.c|9||error|undefined reference to `draw'",
  },
  clang: {
    "a.c:1:10: fatal error: 'no.h' file not found": "a.c|1|10|error|'no.h' file not found",
    "D:\\表\\b.c:2:13: warning: unused variable 'u' [-Wunused-variable]":
      "D:\\表\\b.c|2|13|warning|unused variable 'u' [-Wunused-variable]",
  },
};
const NO_PROBLEMS = [
  "main.c: In function `main':",
  'In file included from main.c:3:',
  'In file included from io.h:3,',
  '                 from main.c:1:',
  'make: *** [Makefile:12: all] Error 1',
  'Build started 12:30:05',
  '1 error generated.',
];

describe('The problem matchers', () => {
  for (const [name, lines] of Object.entries(LINES)) {
    it(`read the messages of ${name}, and nothing else`, () => {
      for (const [line, expected] of Object.entries(lines)) assert.equal(match(name, line), expected);
      for (const line of NO_PROBLEMS) assert.equal(match(name, line), undefined, line);
    });
  }

  it('report no line of a CC33 build twice', () => {
    for (const line of Object.keys(LINES.cc33)) assert.equal(match('lk33', line), undefined);
    for (const line of Object.keys(LINES.lk33)) assert.equal(match('cc33', line), undefined);
  });
});
