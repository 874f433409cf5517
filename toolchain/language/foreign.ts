// Many CPUs share the `.s` extension. This tells their sources from ours by what the lines hold.

const oneOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

/** Each names an architecture or another assembler, so one is evidence enough. */
const FOREIGN_DIRECTIVE = new RegExp(
  String.raw`^\.${oneOf(String.raw`
    thumb thumb_func arm syntax fpu eabi_attribute arch cpu intel_syntax att_syntax code16 code32 code64
    option attribute abicalls set\s+(?:no)?reorder setcpu segment machine
  `)}(?:\s|$)`,
);

// By line: Arm, x86, RISC-V and MIPS, AVR, 68000, PowerPC, 6502, Z80.
const FOREIGN_MNEMONIC = new RegExp(
  String.raw`^${oneOf(String.raw`
    ldr[bhd]? str[bhd]? ldm\w* stm\w* ldp stp adrp b[lx] blx cbn?z svc beq bne
    mov[a-z]{0,3}(?:\.[bwl])? lea[lq]? push[lq]? pop[lq]? jmp j[ez] jn[ez] (?:add|sub|cmp|xor|call|ret)[lqs] syscall
    addiu? l[iaw] lui s[wd] jalr? auipc ecall mv
    ldi rjmp rcall brne breq sbi cbi
    bsr bra dbra rts
    lwz stw mflr mtlr blr
    ld[axy] st[axy] jsr
    ld djnz inc dec
  `)}(?:\s|$)`,
);

/** A first operand that is a register in another CPU's spelling. */
const FOREIGN_REGISTER = /^\S+\s+(?:%?[er](?:[a-d]x|[sd]i|[sb]p)|[rxw]\d\d?|\$\w+|%[adgilo][0-7])\s*,/;

const OWN_MNEMONIC = new RegExp(
  String.raw`^${oneOf(String.raw`
    x?ld\.u?[bhw]\s.*%.* ext\s+[^,%$]+$ pushn popn x(?:call|jp)(?:\.d)? (?:call|jp|ret)\.d
    x?jr(?:eq|ne|u?[gl][te])(?:\.d)? div0[su] mltu?\.[hw]
  `)}(?:\s|$)`,
);

const COMMENT = /\/\*[^]*?(?:\*\/|$)|(?:;|\/\/).*/g;
const LABELS = /^\s*(?:[\w.$]+:\s*)*/;
const MACRO = /^[.#](?:macro|define)\s+([\w.]+)/;

const CHARACTERS_READ = 100_000;
const ENOUGH_EVIDENCE = 3;
/** Macros from an include may bear any name, so one line of ours outweighs several that look foreign. */
const OWN_LINE_WEIGHT = 4;

/** Whether a source is evidently for another CPU. An empty or doubtful one is not. */
export function isForeignAssembly(text: string): boolean {
  const macros = new Set<string>();
  let evidence = 0;
  for (const line of text.slice(0, CHARACTERS_READ).replace(COMMENT, '').toLowerCase().split('\n')) {
    const statement = line.replace(LABELS, '').trimEnd();
    const macro = MACRO.exec(statement);
    if (macro) macros.add(macro[1]);
    else if (macros.has(statement.split(/\s/, 1)[0]) || statement.startsWith('#')) continue;
    else if (OWN_MNEMONIC.test(statement)) evidence -= OWN_LINE_WEIGHT;
    else if (FOREIGN_DIRECTIVE.test(statement)) evidence += ENOUGH_EVIDENCE;
    else if (FOREIGN_MNEMONIC.test(statement) || FOREIGN_REGISTER.test(statement)) evidence++;
  }
  return evidence >= ENOUGH_EVIDENCE;
}
