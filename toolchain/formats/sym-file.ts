// The symbol table that Epson's lk33 writes with -s.
import { InputError } from '../diagnostics';
import type { ProgramSymbol } from '../program';

const HEADING = /^\s*Symbol\s+File\s+Section\s+Type\s+Address\s*$/im;
const COMPILER_LABEL = /^(gcc2_compiled\.|__gnu_compiled_c|__L\d+)$/;
/** String literals and a function's constant statics, which the compiler puts among the code. */
const CONSTANT_DATA = /^__LC\d+$|\.\d+$/;

/** Whether the compiler made the name up, so that it would only hide the function's. */
export function isCompilerLabel(name: string): boolean {
  return COMPILER_LABEL.test(name);
}

export function isSymFile(text: string): boolean {
  return HEADING.test(text);
}

function kindOf(name: string, section: string): ProgramSymbol['kind'] {
  if (section === 'code') return CONSTANT_DATA.test(name) ? 'data' : 'label';
  return section === 'data' || section === 'bss' ? 'data' : 'constant';
}

export function readSymFile(path: string, text: string): ProgramSymbol[] {
  if (!isSymFile(text))
    throw InputError.at(path, 'not a symbol file of lk33: "Symbol File Section Type Address" is missing');
  return text.split(/\r\n?|\n/).flatMap((row, index) => {
    if (row.trim() === '' || HEADING.test(row)) return [];
    // A path may overflow its column and hold blanks, so the other fields are counted from the ends.
    const [name, ...rest] = row.trim().split(/\s+/);
    const [section, type, address] = rest.slice(-3).map((field) => field.toLowerCase());
    if (rest.length < 3 || !/^(global|local)$/.test(type) || !/^[0-9a-f]{8}$/.test(address)) {
      const expected = 'expected a name, a file, a section, global or local, and 8 hex digits';
      throw InputError.at(path, expected, index + 1);
    }
    if (isCompilerLabel(name)) return [];
    const kind = kindOf(name, section);
    return [{ name, address: parseInt(address, 16), size: 0, kind, global: type === 'global' }];
  });
}
