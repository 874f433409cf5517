// What users type: assembly sources and expressions.
import { readFileSync } from 'node:fs';
import { assignment } from '../../adapter/debugger/expressions/assign';
import { ExpressionError } from '../../adapter/debugger/expressions/error';
import { evaluate } from '../../adapter/debugger/expressions/evaluate';
import { formatValue } from '../../adapter/debugger/expressions/format';
import { assemble, DIALECTS } from '../../toolchain/assembler/assemble';
import { typeName } from '../../toolchain/debug-info/types';
import { InputError } from '../../toolchain/diagnostics';
import { costHints, evaluatableAt } from '../../toolchain/language/annotations';
import { complete } from '../../toolchain/language/completion';
import { isForeignAssembly } from '../../toolchain/language/foreign';
import { hover } from '../../toolchain/language/hover';
import { mnemonicsOf } from '../../toolchain/language/instructions';
import { quickFixes } from '../../toolchain/language/quick-fixes';
import { rename } from '../../toolchain/language/rename';
import { Workspace } from '../../toolchain/language/workspace';
import { loadProgram } from '../../toolchain/load-program';
import { boot, runTo } from '../adapter/debugger/stack/firmware';
import { mutateText, tokensOf } from './mutate';
import { Random } from './random';
import { allowing, once, seedFiles, type Target } from './target';

const DIRECTIVES = [
  '#define N 4\n#define F(a,b) ((a)+b##1)\n#if defined(N) && N > 2\n.word F(N,2)\n#elif 1/N\n#else\n#endif\n#undef N',
  '#macro PUT $1,$2\n$$1: ld.w $1,$2\n jp $$1\n#endm\n PUT %r0,1\n#defnum K 3\n#ifdef K\n.half K\n#endif',
  '.macro put a, b=2, c:vararg\nl\\@: .byte \\a, \\b\n.if \\a\nput \\a-1\n.else\n.exitm\n.endif\n.endm\nput 3\n.purgem put',
  '.rept 3\n.irp r,1,2\nld.w %r\\r,0\n.endr\n.irpc c,12\n.byte \\c\n.endr\n.endr\n.ifc a,b\n.error "no"\n.endif',
  '.section .data,"aw"\nv: .long 1f-v, v+4\n1: .ascii "a\\x41\\101\\n"\n.balign 8,0,4\n.fill 2,4,7\n.comm c,8,4\n.lcomm d,4\n.text',
  '.set A, B+1\n.equ B, (1<<4)%3\n.space A\n.align 2\n.org 0xc00100\ne: xjp e\n.size e,.-e\n.type e,@function\n.global e',
  '.abs\n.code\n.org 0xc00000\n.word s\ns: xld.w %r1,[s+4]\next s@h\next s@m\nld.w %r0,s@l\n.bss\n.comm b 4\n.data\n.byte 1',
  '.float 1.5\n.double -2e9\n.quad 1\n.uleb128 300\n.sleb128 -3\n.p2align 3\n.pushsection .x\n.popsection\n.incbin "case.s",1,2',
  '#include "s1c33209.inc"\n.include "case.s"\n.file 1 "a.c"\n.loc 1 2 3\n.stabs "a:F1",36,0,0,a\n.weak a\n.end',
];

const sources = once(() => {
  const firmware = ['assembly', 'c', 'llvm'].map((folder) => `test/fixtures/firmware/${folder}`);
  const files = seedFiles(/\.(s|inc)$/, 'examples', 'examples/piece', ...firmware).map(String);
  const mnemonics = Object.values(DIALECTS).flatMap(mnemonicsOf);
  const lines = DIRECTIVES.join('\n').split('\n');
  const words = [
    ...new Set(tokensOf(lines.join(' '))),
    ...lines.map((line) => `\n${line}\n`),
    ...new Set(mnemonics),
  ];
  return { files, words };
});

const assembler: Target = {
  make(random) {
    const { files, words } = sources();
    const lines = random.pick(files).split('\n');
    const from = random.below(lines.length);
    const excerpt = lines.slice(from, from + random.below(20)).join('\n');
    const parts = [
      lines.join('\n'),
      excerpt,
      random.pick(DIRECTIVES),
      random.pick(DIRECTIVES),
      `${random.pick(DIRECTIVES)}\n${excerpt}`,
    ];
    return ['case.s', mutateText(random, random.pick(parts), words)];
  },
  use(file) {
    const text = readFileSync(file, 'utf8');
    const random = new Random(text.length, 0);
    // A mutated include must not lead out to the disk.
    const readText = (wanted) => {
      if (wanted !== file) throw InputError.at(wanted, 'no such file');
      return text;
    };
    const results = [undefined, ...Object.keys(DIALECTS)].map((dialect) =>
      assemble([file], { readText, dialect }),
    );
    isForeignAssembly(text);
    const options = { dialect: random.pick(Object.keys(DIALECTS)) };
    const workspace = new Workspace({ readText, optionsFor: () => options });
    workspace.update(file);
    const lines = text.split('\n');
    costHints(workspace, file, 1, Math.min(lines.length, 60));
    for (const { line = 1, column = 1, message } of workspace.diagnostics(file).slice(0, 3))
      quickFixes(workspace, { file, line, column }, message);
    random.repeat(() => {
      const line = random.below(lines.length);
      const place = { file, line: line + 1, column: random.below(lines[line].length + 1) + 1 };
      for (const feature of [hover, complete, evaluatableAt]) feature(workspace, place);
      allowing('RenameError', () => rename(workspace, place, 'renamed'));
    });
    if (!results.some(({ program }) => program)) throw new InputError(results[0].diagnostics);
  },
};

const EXPRESSIONS = [
  'g_shape.corner[1].x + g_matrix[1][2] * -g_s8 / 3 % 2',
  '*(struct shape *)&g_shape',
  '(unsigned char)g_float << 3 >> 1ull ? g_double / 1.5e3f : ~g_s64',
  'sizeof(point_t) + sizeof g_primes - sizeof(int *[3])',
  's_nodes[0].next->value == 0x10 && !n || BLUE',
  "g_text[1] ^ '\\x41' | 0b11 & 010",
  '*(short (*)[4])(%sp + 4)',
  '&g_primes[4] - g_primes',
  '$r0 + pc + [0x100] + *g_primes@3',
  'g_shape.flags.delta := -3',
  'g_shape.name := "a\\n"',
  'g_shape.corner[0] := g_shape.corner[1]',
  'g_double := g_word.f',
  'r1 := (long long)1e18',
];
const EXPRESSION_WORDS = [
  ...new Set(EXPRESSIONS.flatMap(tokensOf)),
  'void',
  'double',
  'enum color',
  'main',
  'psr',
];

const stopped = once(() => {
  const scope = boot(loadProgram('test/fixtures/firmware/c/types-O0-dwarf2.elf').program);
  runTo(scope, 'list_sum');
  return scope;
});

const expressions: Target = {
  make: (random) => ['case.txt', mutateText(random, random.pick(EXPRESSIONS), EXPRESSION_WORDS)],
  use(file) {
    const scope = stopped();
    try {
      const [value, source] = readFileSync(file, 'utf8')
        .split(':=', 2)
        .map((text) => evaluate(text, scope));
      formatValue(value, scope);
      typeName(value.type);
      if (source) assignment(value, source, scope);
    } catch (error) {
      throw error instanceof ExpressionError ? InputError.at(file, error.message) : error;
    }
  },
};

export const SOURCE_TARGETS = { assembler, expressions };
