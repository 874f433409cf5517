import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../emulator/isa/hex';
import { disassemble } from '../../toolchain/disassembler';
import { inAddressSpace } from '../debugger/memory';
import { address, count, integer } from './arguments';
import type { Body, RequestGroup } from './group';
import type { Session } from './session';

const MAX_ROWS = 65_536;
const WORD_SIZE = 2;

/** Every word is a row, so a row's address follows from its number alone and pages always fit together. */
function rowAt(at: number, session: Session): DebugProtocol.DisassembledInstruction {
  // VS Code drops rows whose address is -1.
  if (!inAddressSpace(at)) return { address: '-1', instruction: '', presentationHint: 'invalid' };
  const { machine, index } = session.debugger.target;
  const row = disassemble(at, (from) => (inAddressSpace(from) ? machine.peek(from, 2) : undefined), index);
  if (!row) return { address: hex(at), instruction: '(no memory)', presentationHint: 'invalid' };
  const place = session.locate(at);
  const named = index.symbolAt(at);
  return {
    address: hex(at),
    instructionBytes: [row.word & 0xff, row.word >> 8].map((byte) => hex(byte, 2).slice(2)).join(' '),
    instruction: row.comment ? `${row.text.padEnd(24)} ; ${row.comment}` : row.text,
    symbol: named?.offset === 0 ? named.symbol.name : undefined,
    location: place?.source,
    line: place?.line,
  };
}

export const disassemblyRequests: RequestGroup = {
  capabilities: { supportsDisassembleRequest: true },
  handlers: {
    disassemble(args: DebugProtocol.DisassembleArguments, session): Body<DebugProtocol.DisassembleResponse> {
      const reference = Math.floor(address(args.memoryReference, args.offset) / WORD_SIZE);
      const first = reference + integer(args.instructionOffset ?? 0, 'instructionOffset');
      const length = count(args.instructionCount, 'instructionCount', MAX_ROWS);
      return { instructions: Array.from({ length }, (_, row) => rowAt((first + row) * WORD_SIZE, session)) };
    },
  },
};
