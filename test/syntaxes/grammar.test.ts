import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { loadWASM, OnigScanner, OnigString } from 'vscode-oniguruma';
import { INITIAL, parseRawGrammar, Registry, type IGrammar } from 'vscode-textmate';
import { buildGrammar, GRAMMAR_FILE } from '../../scripts/lib/grammar';

const committed = fs.readFileSync(GRAMMAR_FILE, 'utf8');
let grammar: IGrammar;

/** The innermost scope of each token that has one, as "text scope". */
function tokens(source: string) {
  let state = INITIAL;
  return source.split('\n').flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens
      .filter(({ scopes }) => scopes.length > 1)
      .map(({ startIndex, endIndex, scopes }) => {
        return `${line.slice(startIndex, endIndex)} ${scopes.at(-1).replace(/\.s1c33$/, '')}`;
      });
  });
}

function assertMnemonic(name: string) {
  const found = tokens(`\t${name}`);
  assert.equal(found.length, 1, name);
  assert.match(found[0], / keyword\.(other\.mnemonic|control\.flow)$/);
}

describe('The grammar', () => {
  before(async () => {
    await loadWASM(fs.readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')));
    const registry = new Registry({
      onigLib: Promise.resolve({
        createOnigScanner: (patterns) => new OnigScanner(patterns),
        createOnigString: (text) => new OnigString(text),
      }),
      loadGrammar: async () => parseRawGrammar(committed, GRAMMAR_FILE),
    });
    grammar = await registry.loadGrammar('source.s1c33');
  });

  it('is current; if not, run `npm run grammar`', () => {
    assert.deepEqual(JSON.parse(committed), buildGrammar());
  });

  it('knows every mnemonic of the reference encodings, in either case', () => {
    const table = fs.readFileSync(path.join(__dirname, '..', 'fixtures', 'encodings.tsv'), 'utf8');
    const names = new Set(
      [...table.matchAll(/^(?:0x)?[0-9a-f]{4}\t([a-z][\w.]*)/gim)].map((match) => match[1]),
    );
    assert.ok(names.size > 60, `only ${names.size} mnemonics`);
    for (const name of names) [name, name.toUpperCase()].forEach(assertMnemonic);
  });

  it("knows the extended instructions of Epson's compiler manuals", () => {
    const plain = `xadd xsub xcmp xand xoor xxor xnot xsrl xsll xsra xsla xrr xrl
      xld.b xld.ub xld.h xld.uh xld.w xbtst xbclr xbset xbnot`.split(/\s+/);
    const branches = 'xcall xjp xjreq xjrne xjrgt xjrge xjrlt xjrle xjrugt xjruge xjrult xjrule'.split(' ');
    branches.push(...branches.map((name) => name.replace('x', 's')));
    [...plain, ...branches, ...branches.map((name) => `${name}.d`)].forEach(assertMnemonic);
  });

  const cases: Record<string, [string, ...string[]]> = {
    'an instruction after a label': [
      'loop: ld.w %r15,[%SP+0x1f] ; add "x"',
      'loop entity.name.function.label',
      ': punctuation.separator.label',
      'ld.w keyword.other.mnemonic',
      '%r15 variable.other.register',
      '%SP variable.other.register',
      '+ keyword.operator',
      '0x1f constant.numeric',
      '; add "x" comment.line.semicolon',
    ],
    'a symbol named like a mnemonic': ['\tcall.d add', 'call.d keyword.control.flow', 'add meta.symbol'],
    'instructions that do not exist': ['\txret\n\tadd.d', 'xret meta.symbol', 'add.d meta.symbol'],
    'a mask': [
      '\text tab2@ah',
      'ext keyword.other.mnemonic',
      'tab2 meta.symbol',
      '@ah storage.modifier.mask',
    ],
    'a semicolon as a character': [
      "\t.byte ';'",
      '.byte keyword.control.directive',
      "';' string.quoted.single",
    ],
    'escapes and a semicolon in a string': [
      '"a;\\"\\x41"',
      '" string.quoted.double',
      'a; string.quoted.double',
      '\\" constant.character.escape',
      '\\x41 constant.character.escape',
      '" string.quoted.double',
    ],
    'an unclosed string or comment only to the end of its line': [
      '"a\n/* b\n\tnop',
      '" string.quoted.double',
      'a string.quoted.double',
      '/* comment.block',
      ' b comment.block',
      'nop keyword.other.mnemonic',
    ],
    'a comment of several lines, even around code': [
      '/*\n\tnop\n*/\n/* a\n add them */',
      ...['/*', '\tnop', '*/', '/*', ' a', ' add them ', '*/'].map((text) => `${text} comment.block`),
    ],
    'a gas macro': [
      '.macro put a\n\\a\\()_\\@: ext \\a',
      '.macro keyword.control.directive',
      'put entity.name.function.preprocessor',
      'a meta.symbol',
      '\\a\\()_\\@ entity.name.function.label',
      ': punctuation.separator.label',
      'ext keyword.other.mnemonic',
      '\\a variable.parameter',
    ],
    'numbered labels apart from binary numbers': [
      '1: .4byte 1b, 0b1, 0X1F',
      '1 entity.name.function.label',
      ': punctuation.separator.label',
      '.4byte keyword.control.directive',
      '1b entity.name.function.label',
      '0b1 constant.numeric',
      '0X1F constant.numeric',
    ],
    'an offset from the data pointer': [
      '\text doff_hi(x)',
      'ext keyword.other.mnemonic',
      'doff_hi support.function',
      'x meta.symbol',
    ],
    'an assignment to a name like a mnemonic': [
      'sub = 7 % 2',
      'sub variable.other.constant',
      '= keyword.operator',
      '7 constant.numeric',
      '% keyword.operator',
      '2 constant.numeric',
    ],
    "C's preprocessor apart from a comment": [
      '#include <io.h>\n# if A >= 2\n# 1 "a.s"',
      '#include keyword.control.directive',
      '<io.h> string.quoted.other',
      '# if keyword.control.directive',
      'A meta.symbol',
      '>= keyword.operator',
      '2 constant.numeric',
      '# 1 "a.s" comment.line.number-sign',
    ],
    'the preprocessor': [
      '#macro PUT $1\n#endm',
      '#macro keyword.control.directive',
      'PUT entity.name.function.preprocessor',
      '$1 variable.parameter',
      '#endm keyword.control.directive',
    ],
  };
  for (const [title, [source, ...expected]] of Object.entries(cases)) {
    it(`marks ${title}`, () => assert.deepEqual(tokens(source), expected));
  }
});
