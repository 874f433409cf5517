// The files of a new project.
import { configurationFor } from '../debug/configuration';

export const MAIN_FILE = 'main.s';

interface Spelling {
  readonly label: string;
  readonly detail: string;
  readonly constant: (name: string, value: string) => string;
  readonly code: string;
  readonly word: string;
  readonly call: string;
  /** Loads a register with a label's address. */
  readonly address: (register: string, label: string) => string;
  /** Loads a register with a named multiple of 64. */
  readonly number: (register: string, name: string) => string;
}

const set = (name: string, value: string): string => `\t.set\t${name}, ${value}`;
const extendedLoad = (register: string, value: string): string => `xld.w\t${register},${value}`;

export const PROJECT_DIALECTS = {
  cc33: {
    label: 'CC33',
    detail: "Epson's S5U1C33000C tools, as in the P/ECE SDK",
    constant: (name, value) => `#define ${name} ${value}`,
    code: '.code',
    word: '.word',
    call: 'xcall',
    address: extendedLoad,
    number: extendedLoad,
  },
  gnu33: {
    label: 'GNU33',
    detail: "Epson's gcc and binutils, S5U1C33001C",
    constant: set,
    code: '.text',
    word: '.long',
    call: 'scall',
    address: extendedLoad,
    number: extendedLoad,
  },
  llvm: {
    label: 'LLVM',
    detail: 'clang for the S1C33, which has no extended instructions',
    constant: set,
    code: '.text\n\t.p2align 2',
    word: '.long',
    call: 'call',
    address: (register, label) => `ext\t${label}@h\n\text\t${label}@m\n\tld.w\t${register},${label}@l`,
    number: (register, name) =>
      `ext\t${name} >> 19\n\text\t(${name} >> 6) & 0x1fff\n\tld.w\t${register},${name} & 0x3f`,
  },
} satisfies Record<string, Spelling>;

export type ProjectDialect = keyof typeof PROJECT_DIALECTS;

function program({ label, constant, code, word, call, address, number }: Spelling): string {
  return `; An S1C33 program in the ${label} dialect. Press F5 to start it, F10 and F11 to step,
; and F5 again to run on. What it prints appears in the Debug Console.

; The end of the 8 KB of internal RAM. The stack grows down from there.
${constant('STACK_TOP', '0x2000')}
; The emulator prints a byte stored here, and ends the run on a word stored 8 bytes on.
${constant('CONSOLE', '0x60000')}

; The vector table comes first, at 0xC00000. Each word is the address of a handler.
	${code}
	${word}	boot			; 0: reset
	.space	12			; 1 to 3: reserved
	${word}	unexpected		; 4: division by zero
	.space	4			; 5: reserved
	${word}	unexpected		; 6: misaligned address
	${word}	unexpected		; 7: NMI
	.space	16			; 8 to 11: reserved
	${word}	unexpected		; 12: int 0
	${word}	unexpected		; 13: int 1
	${word}	unexpected		; 14: int 2
	${word}	unexpected		; 15: int 3
	.space	224			; 16 to 71: the peripherals' interrupts

	.global	boot
boot:
; Calls and traps need a stack, so set it up first.
	${number('%r0', 'STACK_TOP')}
	ld.w	%sp,%r0

	${address('%r12', 'greeting')}
	${call}	print

	ld.w	%r4,0			; the exit status
finish:
	${number('%r5', 'CONSOLE')}
	ext	8
	ld.w	[%r5],%r4
stay:
	jp	stay			; a real chip has nowhere to exit to

; Prints the text at %r12, up to its zero byte. Changes %r4, %r5 and %r12.
print:
	${number('%r5', 'CONSOLE')}
next:
	ld.ub	%r4,[%r12]+
	cmp	%r4,0
	jreq	printed
	ld.b	[%r5],%r4
	jp	next
printed:
	ret

; A trap with no handler of its own ends the run with status 1.
unexpected:
	ld.w	%r4,1
	jp	finish

greeting:
	.ascii	"Hello, S1C33!\\n\\0"
`;
}

/** The text of each file, by its path in the project. */
export function projectFiles(dialect: ProjectDialect): Record<string, string> {
  const configuration = {
    ...configurationFor(`\${workspaceFolder}/${MAIN_FILE}`, `Debug ${MAIN_FILE}`),
    assembler: { dialect },
    stopOnEntry: true,
  };
  const launch = { version: '0.2.0', configurations: [configuration] };
  return {
    [MAIN_FILE]: program(PROJECT_DIALECTS[dialect]),
    '.vscode/launch.json': `${JSON.stringify(launch, undefined, 2)}\n`,
  };
}
