// Where the three toolchains' calling conventions put a function's arguments.
import type { CFunction, CompileUnit, Variable } from '../../../toolchain/debug-info/model';
import { type CType, sizeOf } from '../../../toolchain/debug-info/types';

/** A register, or a place in the stack counted from the SP at the function's entry. */
export type Arrival = { readonly register: number } | { readonly stackOffset: number };

type Toolchain = CompileUnit['toolchain'];

const FIRST_REGISTER = { gnu33: 6, cc33: 12, llvm: 12 };
const REGISTER_COUNT = 4;
const RETURN_ADDRESS_SIZE = 4;
/** A larger parameter is taken to be where it is said to be: damaged input can claim gigabytes. */
const MOST_FOLLOWED_WORDS = 1024;

/** GNU33 treats a record as a number if it has the size of one. */
function isScalar(type: CType, toolchain: Toolchain): boolean {
  if (type.kind !== 'struct' && type.kind !== 'union') return true;
  return toolchain === 'gnu33' && [1, 2, 4, 8].includes(type.size);
}

/** Where each word of a parameter arrives; nowhere for those of a call that was inlined. */
export function arrivalOf(parameter: Variable, owner: CFunction, toolchain: Toolchain): Arrival[] {
  const result = owner.type.kind === 'function' ? owner.type.returns : undefined;
  let registers = result && !isScalar(result, toolchain) ? 1 : 0;
  let stackOffset = RETURN_ADDRESS_SIZE;
  for (const variable of owner.variables.filter(({ storage }) => storage === 'parameter')) {
    const length = Math.ceil(sizeOf(variable.type) / 4);
    const scalar = isScalar(variable.type, toolchain);
    const fits = scalar && registers + length <= REGISTER_COUNT;
    // LLVM puts records after all other arguments, and always says where.
    const counted = scalar || toolchain !== 'llvm';
    if (variable === parameter) {
      const register = variable.arrivesIn ?? (fits ? FIRST_REGISTER[toolchain] + registers : undefined);
      return Array.from({ length: counted && length <= MOST_FOLLOWED_WORDS ? length : 0 }, (_, word) =>
        register === undefined ? { stackOffset: stackOffset + 4 * word } : { register: register + word },
      );
    }
    if (fits) registers += length;
    else if (counted) stackOffset += 4 * length;
  }
  return [];
}
