import { BRANCHES } from '../cc33/expansions';
import { loadConstant } from '../cc33/memory';
import type { Dialect, Encoder } from '../dialect';
import { type Expression, isAddress } from '../expression';
import { align } from '../gas/data-directives';
import { gasDirectives } from '../gas/directives';
import { GAS_SYNTAX } from '../gas/syntax';
import { distanceTo, prefixedBranch } from '../instruction';
import { type Operand, signatureOf } from '../operands';
import { fitsSigned, fullImmediate, word } from '../prefixes';

/** Delayed conditional branches never grow. */
const GROWING = new Set(BRANCHES.filter((name) => !/^jr.*\.d$/.test(name)));

/** A branch grows if its target is too far, or is left for the linker to find. */
function growingBranch(mnemonic: string, target: Expression): Encoder {
  return (placement) => {
    const bytes = distanceTo(target, placement);
    if (fitsSigned(bytes, 9) && !placement.longBranches && placement.isNearby(target)) {
      return [word(`${mnemonic} sign8`, bytes >> 1)];
    }
    return prefixedBranch(mnemonic, bytes, mnemonic.startsWith('call') ? 2 : 1, target.span);
  };
}

function grow(mnemonic: string, operands: readonly Operand[]): Encoder | undefined {
  const target = operands.at(-1)?.value;
  if (!target || !isAddress(target)) return undefined;
  const signature = signatureOf(operands);
  if (signature === 'n' && GROWING.has(mnemonic)) return growingBranch(mnemonic, target);
  if (signature !== '%r,n' || mnemonic !== 'ld.w') return undefined;
  return (placement) => fullImmediate(placement.valueOf(target), loadConstant(operands[0].register));
}

/** The language of the LLVM port's assembler. */
export const LLVM: Dialect = {
  name: 'llvm',
  syntax: { ...GAS_SYNTAX, masks: new Map([...GAS_SYNTAX.masks].filter(([name]) => !name.startsWith('@r'))) },
  shiftCounts: [1, 8],
  directives: gasDirectives({ '.align': align('bytes') }),
  expansions: new Map(),
  grow,
  extendedMnemonic: () => undefined,
};
