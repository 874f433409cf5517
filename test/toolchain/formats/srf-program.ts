// A program in the manner of CC33: `main` in ROM calls `twice`, which start-up code has copied to RAM.
import { assembleProgram } from '../../../toolchain/load-program';
import { writeSrf } from './srf-writer';

export const ROM = 0xc00000;
export const FAST = 0x800;
export const BSS = 0x100;

const CODE = `
  .word boot
boot:
  xld.w %r0,0x2000
  ld.w %sp,%r0
  xld.w %r0,stored
  xld.w %r1,${FAST}
  ld.w %r2,[%r0]+
  ld.w [%r1]+,%r2
  ld.w %r2,[%r0]
  ld.w [%r1],%r2
  xcall main
  xld.w %r0,0x60008
  ld.w [%r0],%r10
  .align 2
stored:
  ld.w %r10,%r12
  add %r10,%r12
  ret
  nop
main:
  pushn %r0
  sub %sp,2
line8:
  ld.w %r0,21
  ld.w [%sp+1],%r0
line9:
  ld.w %r12,%r0
  xld.w %r4,${FAST}
  call %r4
  xld.w %r4,${BSS}
  ld.w [%r4],%r10
line10:
  ld.w %r10,0
epilogue:
  add %sp,2
  popn %r0
  ret
text:
  .word 0x6968
`;

export const MAIN_C = `enum mode { OFF = -1, ON = 3 };
struct point { int x; short grid[2][3]; unsigned low : 9, level : 5; struct point *next; };
typedef struct { char *names[4]; } list_t;
struct point origin;
static enum mode mode;
int main(void)
{
  int half = 21;
  origin.x = twice(half);
  return 0;
}
`;
export const FAST_C = 'int twice(int n)\n{\n  return n + n;\n}\n';

/** `change` may alter the modules before they are written. `file` is from `scratchFiles`. */
export function buildSrf(file, change = (modules) => modules) {
  const { segments, symbols } = assembleProgram([file('code.s', CODE)]).program;
  const at = Object.fromEntries(symbols.map(({ name, address }) => [name, address - ROM]));
  const [code, bss, dummy] = [1, 2, 3];
  const fast = {
    file: 'fast.$',
    start: at.stored,
    end: at.stored + 6,
    lines: [
      [2, at.stored],
      [3, at.stored],
      [4, at.stored + 4],
    ],
    symbols: [
      ['gcc2_compiled.', 3, FAST, 0, dummy],
      ['twice', 2, FAST, 0x24, dummy],
      ['ent', 101, FAST, 0, dummy],
      ['n', 17, 12, 4, dummy],
      ['end', 111, FAST + 6, 0, dummy],
    ],
  };
  const main = {
    file: 'main.$',
    start: at.main,
    end: at.text + 4,
    lines: [
      [7, at.main],
      [8, at.line8],
      [9, at.line9],
      [10, at.line10],
      [11, at.epilogue],
    ],
    symbols: [
      ['gcc2_compiled.', 3, at.main],
      ['point', 10, 0, 8],
      ['x', 8, 0, 4],
      ['grid', 8, 4, 0xf3, code, [0, 12, 2, 3]],
      ['low', 18, 128, 14, code, [0, 9]],
      ['level', 18, 137, 14, code, [0, 5]],
      ['next', 8, 20, 0x18, code, [1, 24]],
      ['point', 102, 24],
      ['mode', 15, 0, 10],
      ['OFF', 16, -1, 11],
      ['ON', 16, 3, 11],
      ['mode', 102, 4],
      ['__T0', 10, 0, 8],
      ['names', 8, 0, 0x72, code, [0, 16, 4]],
      ['__T0', 102, 16],
      ['list_t', 13, 0, 8, code, [12, 16]],
      ['main', 2, at.main, 0x24],
      ['ent', 101, at.main],
      ['begin', 100, at.line8],
      ['half', 1, 4, 4],
      ['twice', 5, at.line9],
      ['bend', 110, at.epilogue],
      ['end', 111, at.text],
      ['origin', 2, 0, 8, bss, [1, 24]],
      ['mode', 3, 24, 10, bss, [8, 4]],
    ],
  };
  const sections = [
    { type: 1, address: 0 },
    { type: 1, address: ROM, bytes: segments[0].bytes },
    { type: 3, address: BSS },
    { type: 4, address: 0 },
  ];
  return { bytes: writeSrf(sections, change([fast, main])), at, sections };
}
