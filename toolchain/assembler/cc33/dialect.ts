import type { Dialect } from '../dialect';
import { DIRECTIVES } from './directives';
import { EXPANSIONS, extendedName } from './expansions';
import { SYNTAX } from './syntax';

/** The language of Epson's S5U1C33000C tools: pp33, ext33 and as33 in one. */
export const CC33: Dialect = {
  name: 'cc33',
  syntax: SYNTAX,
  shiftCounts: [0, 15],
  directives: DIRECTIVES,
  expansions: EXPANSIONS,
  extendedMnemonic(plain) {
    const name = extendedName(plain);
    return EXPANSIONS.has(name) ? name : undefined;
  },
};
