// Preloading this makes the translator's units run as JavaScript, to compare the two targets on equal code:
//   node --import tsx --import ./test/bench/javascript-target.ts dist/cli.js run PROGRAM --stats
// 64-bit values become pairs of 32-bit expressions, and the fuel is passed through its place in the arena.
import { productHigh } from '../../emulator/isa/arithmetic';
import { FUEL_ADDRESS, LOCAL_COUNT } from '../../emulator/translator/abi';
import { Op } from '../../emulator/translator/wasm';

type Pair = { low: string; high: string; signed?: boolean };

const FUEL = FUEL_ADDRESS / 4;
// prettier-ignore
const TEMPLATES = {
  eqz: '+(A===0)', eq: '+(A===B)', ne: '+(A!==B)', ltS: '+(A<B)', gtS: '+(A>B)', leS: '+(A<=B)', geS: '+(A>=B)',
  ltU: '+(A>>>0<B>>>0)', gtU: '+(A>>>0>B>>>0)', leU: '+(A>>>0<=B>>>0)', geU: '+(A>>>0>=B>>>0)', clz: 'Math.clz32(A)',
  add: 'A+B|0', sub: 'A-B|0', mul: 'Math.imul(A,B)', divU: '(A>>>0)/(B>>>0)|0', and: 'A&B', or: 'A|B', xor: 'A^B',
  shl: 'A<<B', shrS: 'A>>B', shrU: 'A>>>B|0', rotl: '(x=A)<<(y=B)|x>>>-y', rotr: '(x=A)>>>(y=B)|x<<-y',
  extend8: 'A<<24>>24', extend16: 'A<<16>>16',
};
// prettier-ignore
const VIEWS = {
  load: ['i32', 2], load8s: ['i8', 0], load8u: ['u8', 0], load16s: ['i16', 1], load16u: ['u16', 1],
  store: ['i32', 2], store8: ['u8', 0], store16: ['u16', 1],
};
const NAMES = Object.fromEntries(Object.entries(Op).map(([name, code]) => [code, name]));

function decompile(bytes: Uint8Array) {
  let at = 8;
  const number = (signed = false) => {
    let [value, scale, byte] = [0, 1, 0x80];
    for (; byte & 0x80; scale *= 128) value += ((byte = bytes[at++]) & 0x7f) * scale;
    return signed && byte & 0x40 ? value - scale : value;
  };
  while (bytes[at++] !== 10) at = number() + at;
  const [, , , , localCount] = Array.from({ length: 8 }, () => number());
  const fuelLocal = localCount === LOCAL_COUNT ? 0 : 2;

  const lines: string[] = [];
  const blocks: { label: string; loops: boolean }[] = [];
  const stack = [];
  let temporaries = 0;
  const settle = () =>
    stack.forEach((value, index) => {
      if (typeof value !== 'string' || /^\(?-?\d+\)?$/.test(value) || value === `t${index}`) return;
      lines.push(`t${index}=${value};`);
      stack[index] = `t${index}`;
      temporaries = Math.max(temporaries, index + 1);
    });
  const statement = (text: string) => {
    settle();
    lines.push(text);
  };
  const jump = (depth: number) => {
    const { label, loops } = blocks[blocks.length - 1 - depth];
    return `${loops ? 'continue' : 'break'} ${label};`;
  };
  const leave = ({ low, high }: Pair) => `i32[${FUEL}]=${low};i32[${FUEL + 1}]=${high};`;
  const element = (view: string, shift: number, address: string, offset: number) =>
    address === '(0)' ? `${view}[${offset >> shift}]` : `${view}[${address}+${offset}>>${shift}]`;

  while (at < bytes.length - 1) {
    const name = NAMES[bytes[at++]];
    if (name in TEMPLATES) {
      const b = TEMPLATES[name].includes('B') ? stack.pop() : '';
      const a = stack.pop();
      stack.push(`(${TEMPLATES[name].replace(/\b[AB]\b/g, (letter) => (letter === 'A' ? a : b))})`);
    } else if (/^(load|store)/.test(name)) {
      const [, offset] = [number(), number()];
      const value = name.startsWith('store') ? stack.pop() : undefined;
      const address = stack.pop();
      const [low, high] = [`i32[${offset / 4}]`, `i32[${offset / 4 + 1}]`];
      if (name === 'load64') stack.push({ low, high });
      else if (name === 'store64') statement(`${low}=${value.low};${high}=${value.high};`);
      else if (value) statement(`${element(VIEWS[name][0], VIEWS[name][1], address, offset)}=${value};`);
      else stack.push(element(VIEWS[name][0], VIEWS[name][1], address, offset));
    } else if (name === 'const') {
      stack.push(`(${number(true)})`);
    } else if (name === 'const64') {
      const value = number(true);
      stack.push({ low: `(${value | 0})`, high: `(${Math.round(value / 2 ** 32)})` });
    } else if (name === 'get' || name === 'set' || name === 'tee') {
      const local = number();
      const value = name === 'get' ? undefined : stack.pop();
      if (local === fuelLocal && value) statement(`executed=${value.low};budget=${value.high};`);
      else if (local === fuelLocal) stack.push({ low: 'executed', high: 'budget' });
      else if (name === 'set') statement(`l${local}=${value};`);
      else stack.push(name === 'get' ? `l${local}` : `(l${local}=${value})`);
    } else if (name.startsWith('widen')) {
      settle();
      const low = stack.pop();
      stack.push({ low, high: `(${low}>>31)`, signed: name === 'widenS' });
    } else if (name.endsWith('64')) {
      const [b, a]: Pair[] = [stack.pop(), stack.pop()];
      const sign = name === 'add64' ? '+' : '-';
      const factor =
        b.signed === undefined
          ? `Math.imul(${a.low},${b.high})`
          : `productHigh(${a.low},${b.low},${b.signed})`;
      if (name === 'ltS64') stack.push(`+(${a.high}<${b.high})`);
      else if (name === 'shl64') stack.push({ low: '0', high: a.low });
      else if (name === 'mul64') stack.push({ low: `Math.imul(${a.low},${b.low})`, high: factor });
      else stack.push({ low: `(${a.low}${sign}${b.low}|0)`, high: `(${a.high}${sign}${b.high}|0)` });
    } else if (name === 'select') {
      settle();
      const [condition, b, a] = [stack.pop(), stack.pop(), stack.pop()];
      stack.push(`(${condition}?${a}:${b})`);
      settle();
    } else if (name === 'block' || name === 'loop' || name === 'if') {
      const opening = { block: '', loop: 'for(;;)', if: `if(${name === 'if' && stack.pop()})` }[name];
      blocks.push({ label: `b${at++}`, loops: name === 'loop' });
      statement(`${blocks.at(-1).label}:${opening}{`);
    } else if (name === 'end') {
      lines.push(blocks.pop().loops ? 'break}' : '}');
    } else if (name === 'br' || name === 'brIf') {
      statement(`${name === 'br' ? '' : `if(${stack.pop()})`}${jump(number())}`);
    } else if (name === 'brTable') {
      const cases = Array.from({ length: number() + 1 }, (_, index) => `case ${index}:${jump(number())}`);
      statement(`switch(${stack.pop()}){${cases.join('')}}`);
    } else if (name === 'call') {
      if (number() === 0) stack.push(`read(${stack.splice(-3)})`);
      else statement(`write(${stack.splice(-4)});`);
      settle();
    } else if (name === 'callIndirect') {
      at += 2;
      const [fuel, block, unit] = stack.splice(-3);
      statement(`${leave(fuel)}units[${unit}](${block});`);
      stack.push({ low: `i32[${FUEL}]`, high: `i32[${FUEL + 1}]` });
    } else {
      statement(name === 'drop' ? `${stack.pop()};` : `${leave(stack.pop())}return;`);
    }
  }
  const names = (letter: string, count: number, first = 0) =>
    Array.from({ length: count }, (_, n) => `,${letter}${first + n}=0`).join('');
  return `return function(l1){var executed=i32[${FUEL}],budget=i32[${FUEL + 1}],x=0,y=0,l0=0
    ${names('l', LOCAL_COUNT, 2)}${names('t', temporaries)};${lines.join('\n')}}`;
}

let views;

Object.assign(WebAssembly, {
  Table: class extends Array {
    constructor({ initial }) {
      super(initial);
    }
    set(index, unit) {
      this[index] = unit;
    }
  },
  Module: class {
    source: string;
    constructor(bytes) {
      this.source = decompile(bytes);
    }
  },
  Instance: class {
    exports;
    constructor({ source }, { host: { memory, ...host } }) {
      const types = { i32: Int32Array, i16: Int16Array, u16: Uint16Array, i8: Int8Array, u8: Uint8Array };
      views ??= Object.fromEntries(
        Object.entries(types).map(([name, Type]) => [name, new Type(memory.buffer)]),
      );
      const scope = { ...views, ...host, productHigh };
      this.exports = { run: new Function('scope', `const {${Object.keys(scope)}}=scope;${source}`)(scope) };
    }
  },
});
