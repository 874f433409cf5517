import type { Check } from './checks';

export const CPU_CHECKS = {
  stackBeforeSp: {
    id: 'stack-before-sp',
    title: 'The stack is used before SP is set',
    fix: 'Begin the reset handler with ld.w %sp,%rs.',
  },
  uninitialisedRead: {
    id: 'uninitialised-read',
    title: 'A register or internal RAM is read before it is written',
    fix: 'Write it first; after power-on it holds an arbitrary value.',
    optIn: true,
  },
  ignoredExt: {
    id: 'ignored-ext',
    title: 'An ext comes before an instruction that cannot be extended',
    fix: 'Remove the ext, or use a form that takes one.',
  },
  tooManyExt: {
    id: 'too-many-ext',
    title: 'More than two ext come in a row',
    fix: 'Use two at most.',
  },
  forbiddenSlot: {
    id: 'forbidden-delay-slot',
    title: 'A delay slot holds an instruction that is not allowed there',
    fix: 'Use the branch without .d, or fill the slot with a one-clock register instruction.',
  },
  stackSlot: {
    id: 'sp-in-delay-slot',
    title: 'The slot of call.d or ret.d uses SP',
    fix: 'Move the instruction in front of the branch.',
  },
  delayedRegisterJump: {
    id: 'delayed-register-jump',
    title: 'jp.d %rb is used, whose slot the chip can skip',
    fix: 'Put the slot instruction first and use jp %rb.',
  },
} satisfies Record<string, Check>;
