// The tokens and operators of the GNU assembler, which LLVM's follows.
import { byPrecedence, divisor, SYNTAX as CC33_SYNTAX } from '../cc33/syntax';
import type { Syntax } from '../dialect';

/** A comparison that holds is all ones. */
function truth(holds: boolean): number {
  return holds ? -1 : 0;
}

function numberOf(text: string): number | undefined {
  const digits = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)u?l{0,2}$/i.exec(text)?.[1];
  if (digits === undefined) return undefined;
  return /^0\d/.test(digits) ? parseInt(digits, 8) : Number(digits);
}

export const GAS_SYNTAX: Syntax = {
  identifier: /[a-z_.$][\w.$]*/iy,
  punctuation: /<<|>>|<>|[<>=!]=?|&&|\|\||[,[\]():+\-*/%~&|^?]|@\w*|#\s*\w*/y,
  numberOf,
  binary: byPrecedence([
    { '||': (a, b) => Number(a !== 0 || b !== 0) },
    { '&&': (a, b) => Number(a !== 0 && b !== 0) },
    {
      '==': (a, b) => truth(a === b),
      '!=': (a, b) => truth(a !== b),
      '<>': (a, b) => truth(a !== b),
      '<': (a, b) => truth(a < b),
      '<=': (a, b) => truth(a <= b),
      '>': (a, b) => truth(a > b),
      '>=': (a, b) => truth(a >= b),
    },
    { '+': (a, b) => a + b, '-': (a, b) => a - b },
    { '|': (a, b) => a | b, '&': (a, b) => a & b, '^': (a, b) => a ^ b, '!': (a, b) => a | ~b },
    {
      '*': Math.imul,
      '/': (a, b, span) => a / divisor(b, span),
      '%': (a, b, span) => a % divisor(b, span),
      '<<': (a, b) => (b >>> 0 > 31 ? 0 : a << b),
      '>>': (a, b) => (b >>> 0 > 31 ? 0 : a >>> b),
    },
  ]),
  postfix: new Map(),
  masks: CC33_SYNTAX.masks,
};
