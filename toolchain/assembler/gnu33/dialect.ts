import { extendedName } from '../cc33/expansions';
import type { Dialect } from '../dialect';
import { align, values } from '../gas/data-directives';
import { gasDirectives } from '../gas/directives';
import { common } from '../gas/symbol-directives';
import { GAS_SYNTAX } from '../gas/syntax';
import { AREA_OPERATORS } from './areas';
import { EXPANSIONS } from './expansions';

const AREA_COMMONS = ['.gcomm', '.scomm', '.tcomm', '.zcomm'];

/** The language of the GNU assembler in Epson's S5U1C33001C tools. */
export const GNU33: Dialect = {
  name: 'gnu33',
  syntax: { ...GAS_SYNTAX, functions: AREA_OPERATORS },
  shiftCounts: [0, 8],
  directives: gasDirectives({
    '.word': values(2),
    '.align': align('power'),
    ...Object.fromEntries(AREA_COMMONS.map((name) => [name, common(name)])),
  }),
  expansions: EXPANSIONS,
  extendedMnemonic(plain) {
    const name = extendedName(plain);
    return EXPANSIONS.has(name) ? name : undefined;
  },
};
