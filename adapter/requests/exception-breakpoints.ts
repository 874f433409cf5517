import type { DebugProtocol } from '@vscode/debugprotocol';
import { decode } from '../../emulator/isa/decode';
import { hex } from '../../emulator/isa/hex';
import { disassemble } from '../../toolchain/disassembler';
import type { Place } from '../debugger/breakpoints';
import type { FilterId } from '../debugger/breakpoints/exceptions';
import { DebuggerError } from '../debugger/errors';
import type { Target } from '../debugger/target';
import { list, optionalText, text } from './arguments';
import { replaceGroup } from './breakpoints';
import type { Body, RequestGroup } from './group';

type Info = Body<DebugProtocol.ExceptionInfoResponse>;

const FILTERS: (DebugProtocol.ExceptionBreakpointsFilter & { filter: FilterId })[] = [
  { filter: 'address-error', label: 'Address error', description: 'A misaligned access', default: true },
  { filter: 'zero-division', label: 'Zero division', description: 'div0s or div0u by 0', default: true },
  {
    filter: 'undefined-instruction',
    label: 'Undefined instruction (always stops)',
    description: 'The CPU cannot go on from a word that is no instruction',
    default: true,
  },
  {
    filter: 'unmapped-access',
    label: 'Unmapped access',
    description: 'A read or write that nothing answers',
  },
  { filter: 'rom-write', label: 'Write to ROM', description: 'By the CPU or DMA' },
  { filter: 'nmi', label: 'NMI or watchdog', description: 'On entering the handler' },
  {
    filter: 'interrupt',
    label: 'Interrupt',
    description: 'On entering the handler of any maskable interrupt, or of those chosen',
    supportsCondition: true,
    conditionDescription: 'Vectors, factors or names, such as: 30, SRX0, clock timer',
  },
  {
    filter: 'check',
    label: 'Firmware check',
    description: 'Each time that any firmware check trips, or one of those chosen',
    supportsCondition: true,
    conditionDescription: 'Check ids, such as: stack-before-sp, ignored-ext',
  },
];

function filterPlace({ filterId, condition }: DebugProtocol.ExceptionFilterOptions): Place {
  const known = FILTERS.find(({ filter }) => filter === text(filterId, 'filterId'));
  const choice = optionalText(condition, 'condition')?.trim() ?? '';
  if (!known) return { kind: 'invalid', problem: `There is no exception filter "${filterId}".` };
  if (choice && !known.supportsCondition)
    return { kind: 'invalid', problem: `The filter "${filterId}" takes no condition.` };
  return { kind: 'exception', filter: known.filter, choice };
}

/** `ld.w %r1,[%r2] at 0x00c00010 <main+0x4>, main.s:12` */
function describeInstruction(address: number, { machine, index }: Target): string {
  const row = disassemble(address, (at) => machine.peek(at, 2), index);
  const name = index.nameOf(address);
  const source = index.lineAt(address);
  return [
    row && `${row.text} at `,
    hex(address),
    name && ` <${name}>`,
    source && `, ${source.file}:${source.line}`,
  ]
    .filter(Boolean)
    .join('');
}

function info(exceptionId: string, message: string, address: number, target: Target): Info {
  const description = `${message}\nInstruction: ${describeInstruction(address, target)}`;
  return { exceptionId, description, breakMode: 'always' };
}

function faultInfo(message: string, target: Target): Info {
  const { pc } = target.machine.cpu;
  const word = target.machine.peek(pc, 2);
  const isUndefined = word !== undefined && !decode(word);
  return info(isUndefined ? 'undefined-instruction' : 'fault', message, pc, target);
}

export const exceptionBreakpointRequests: RequestGroup = {
  capabilities: {
    exceptionBreakpointFilters: FILTERS,
    supportsExceptionFilterOptions: true,
    supportsExceptionInfoRequest: true,
  },
  handlers: {
    setExceptionBreakpoints(
      args: DebugProtocol.SetExceptionBreakpointsArguments,
      session,
    ): Body<DebugProtocol.SetExceptionBreakpointsResponse> {
      const ids = args.filters ?? [];
      if (!Array.isArray(ids)) throw new DebuggerError('"filters" must be a list of strings.');
      const options = [
        ...ids.map((filterId) => ({ filterId })),
        ...list(args.filterOptions, 'filterOptions'),
      ];
      return replaceGroup(
        'exceptions',
        options.map((option) => ({ place: filterPlace(option) })),
        session,
      );
    },

    exceptionInfo(_args, session): Info {
      const { lastStop, target } = session.debugger;
      if (lastStop?.reason === 'exception') return faultInfo(lastStop.message, target);
      const hit = lastStop?.reason === 'trigger' ? lastStop.hits.find(({ filter }) => filter) : undefined;
      if (!hit?.filter) throw new DebuggerError('The program has not stopped on an exception.');
      return info(hit.filter, hit.description, hit.address, target);
    },
  },
};
