import assert from 'node:assert/strict';
import { rename } from '../../../toolchain/language/rename';
import { project, where } from './project';

const FILES = {
  'main.s': '#include "defs.inc"\nboot: xcall send\nloop: ld.w %r0, COUNT ; send\n jp loop\n',
  'uart.s': '#include "defs.inc"\n.global send\nsend: ld.w %r1, COUNT\nloop: jp loop\n',
  'defs.inc': '#define COUNT 3\n',
};

describe('Problems in a workspace', () => {
  it('accepts a name that is global elsewhere, until it no longer is', () => {
    const { problems, edit } = project(FILES);
    assert.deepEqual(problems('main.s'), []);
    edit('uart.s', 'send: ret');
    assert.deepEqual(problems('main.s').map(where), ['main.s:2']);
  });

  it('accepts the names of C files and linker scripts', () => {
    const { problems } = project({
      'crt0.s': 'xcall main\nxld.w %r0, _ticks\nxld.w %r1, __top\nxld.w %r2, inner\nxcall hidden',
      'main.c': 'volatile int ticks;\nstatic void hidden(void) {}\nint main(void) {\n  int inner = 0;\n}',
      'rom.ld': 'SECTIONS {\n  __top = 0x2000;\n}',
    });
    assert.deepEqual(problems('crt0.s').map(where), ['crt0.s:4', 'crt0.s:5']);
  });

  it('follows an unsaved include', () => {
    const { problems, edit } = project(FILES);
    assert.deepEqual(problems('main.s'), []);
    edit('defs.inc', '#define COUNT 300');
    assert.match(problems('main.s')[0].message, /300 does not fit/);
  });

  it('notices a missing include appear', () => {
    const { problems, edit } = project({ 'main.s': '#include "new.inc"' });
    assert.equal(problems('main.s').length, 1);
    edit('new.inc', '');
    assert.deepEqual(problems('main.s'), []);
  });

  it('checks an include as its includer sees it', () => {
    const { problems } = project({
      'main.s': '#define TMP %r4\n#include "part.s"',
      'part.s': 'ld.w TMP, 1\njp nowhere',
    });
    assert.deepEqual(problems('part.s').map(where), ['part.s:2']);
  });

  it('reports only the own faults of an include that nothing includes', () => {
    assert.deepEqual(project({ 'a.inc': 'jp elsewhere\nfrob' }).problems('a.inc').map(where), ['a.inc:2']);
  });

  it('survives files that include each other', () => {
    const { problems } = project({ 'a.s': '#include "b.s"', 'b.s': '#include "a.s"' });
    assert.match(problems('a.s')[0].message, /include/i);
  });
});

describe('Navigation', () => {
  const { workspace, at, pathOf } = project(FILES);
  const main = pathOf('main.s');

  it('finds definitions in includes and among globals', () => {
    const declared = (name) => workspace.declarationsOf(main, name).map(({ token }) => where(token));
    assert.deepEqual(['COUNT', 'send', 'loop'].map(declared), [['defs.inc:1'], ['uart.s:3'], ['main.s:3']]);
    assert.equal(workspace.includedAt(main, 1), pathOf('defs.inc'));
  });

  it('renames across files, but not in comments nor a local of the same name', () => {
    const renamed = (text) => rename(workspace, at('main.s', text), 'other').map(where).sort();
    assert.deepEqual(renamed('send'), ['main.s:2', 'uart.s:2', 'uart.s:3']);
    assert.deepEqual(renamed('loop'), ['main.s:3', 'main.s:4']);
    assert.deepEqual(renamed('COUNT'), ['defs.inc:1', 'main.s:3', 'uart.s:3']);
  });

  it('renames in code that a condition leaves out, and not a mnemonic of the same spelling', () => {
    const other = project({ 'a.s': 'halt: halt\n#ifdef NEVER\njp halt\n#endif' });
    assert.deepEqual(rename(other.workspace, other.at('a.s', 'halt'), 'idle').map(where), ['a.s:1', 'a.s:3']);
  });

  it('refuses a name that is invalid or taken', () => {
    for (const name of ['', '1st', 'a b', '%r1', 'a;b']) {
      assert.throws(() => rename(workspace, at('main.s', 'send'), name), /not a valid name/);
    }
    assert.throws(() => rename(workspace, at('main.s', 'send'), 'loop'), /already defined/);
    assert.throws(() => rename(workspace, at('main.s', 'COUNT'), 'add'), /is an instruction/);
    assert.throws(() => rename(workspace, at('main.s', 'xcall'), 'x'), /Only labels/);
  });

  it('outlines and folds', () => {
    const source = '.set N, 1\nboot:\n nop\n#ifdef A\n nop\n#endif\n ret\n\n.data\ntable:\n .word 1';
    const other = project({ 'a.s': source });
    const index = other.workspace.index(other.pathOf('a.s'));
    assert.deepEqual(
      index.outline().map(({ kind, token }) => `${kind} ${token.text}`),
      ['constant N', 'label boot', 'variable table'],
    );
    assert.deepEqual(
      index.folds().map(({ start, end }) => `${start}-${end}`),
      ['4-5', '2-7', '10-11'],
    );
  });

  it('leaves the parameters of a GNU macro alone', () => {
    const source = '.macro put count\n ld.w %r0, \\count\n.endm\n.set count, 1\n put count';
    const other = project({ 'a.s': source }, { dialect: 'gnu33' });
    assert.deepEqual(rename(other.workspace, other.at('a.s', 'count, 1'), 'n').map(where), [
      'a.s:4',
      'a.s:5',
    ]);
    assert.deepEqual(rename(other.workspace, other.at('a.s', 'put'), 'emit').map(where), ['a.s:1', 'a.s:5']);
  });
});
