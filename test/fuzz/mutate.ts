// Ways to damage bytes, text and JSON.
import type { Random } from './random';

const EDGES = [0, 1, 2, 3, 4, 8, 0x7f, 0x80, 0xff, 0x100, 0x7fff, 0x8000, 0xffff, 0x10000, 0xc00000];
EDGES.push(0xfffffff, 0x10000000, 0x7fffffff, 0x80000000, 0xfffffff0, 0xffffffff);
const NUMBERS = [...EDGES, -1, -2, -0x80000000, 0.5, 1e-9, 5e-324, 2 ** 32, 2 ** 53, 1e30, 1e308];
const ODD_WORDS = ['', '__proto__', 'constructor', 'toString', '\0', '\ufeff', '日本', '\ud800', '\r', '\n'];
const PUNCTUATION = [...'()[]{}<>"\'\\,;:.*&-+~!?=#%$@/^| ', '/*', '*/', '//', '<<', '>>', '##', '->'];
const LONGEST_TEXT = 300_000;

/** Changes bytes from `start` up to `end` in place, so that offsets around them stay right. */
export function overwrite(random: Random, bytes: Buffer, start = 0, end = bytes.length, bigEndian = false) {
  const part = bytes.subarray(start, end);
  if (part.length === 0) return;
  const at = random.below(part.length);
  const size = random.pick([1, 2, 4]);
  const aligned = random.oneIn(2) ? at : at - (at % size);
  const number = (value) => {
    if (aligned + size > part.length) return;
    part[bigEndian ? 'writeUIntBE' : 'writeUIntLE'](value % 256 ** size, aligned, size);
  };
  const from = random.below(part.length);
  random.pick([
    () => (part[at] ^= 1 << random.below(8)),
    () => (part[at] = random.below(256)),
    () => (part[at] = random.below(48)),
    () => (part[at] += random.below(9) - 4),
    () => number(random.pick(EDGES)),
    () => number(random.below(bytes.length)),
    () => part.copy(part, at, from, from + random.below(32)),
    () => part.fill(random.pick([0, 0x80, 0xff]), at, Math.min(part.length, at + random.below(12))),
  ])();
}

export function sometimesCut(random: Random, bytes: Buffer): Buffer {
  return random.oneIn(20) ? bytes.subarray(0, random.below(random.pick([64, bytes.length]))) : bytes;
}

export const tokensOf = (text: string): string[] => text.match(/[.%#]?\w+|[ \t]+|[^]/g) ?? [];

/** Splices tokens: the text's own, and those of `words`. */
export function mutateText(random: Random, text: string, words: readonly string[] = PUNCTUATION): string {
  let tokens = tokensOf(text);
  random.repeat(() => {
    const at = random.below(tokens.length + 1);
    const run = (from) => tokens.slice(from, from + 1 + random.below(random.pick([2, 8, 40])));
    const splice = (count, added) =>
      (tokens = [...tokens.slice(0, at), ...added, ...tokens.slice(at + count)]);
    const number = () => {
      const next = tokens.findIndex((token, index) => index >= at && /^\d/.test(token));
      const value = random.pick(NUMBERS);
      tokens[next < 0 ? at : next] = random.oneIn(3) ? `0x${value.toString(16)}` : String(value);
    };
    const flood = () =>
      run(at)
        .join('')
        .repeat(random.oneIn(20) ? 10_000 : random.pick([3, 30, 300]))
        .slice(0, LONGEST_TEXT);
    random.pick([
      () => splice(run(at).length, []),
      () => splice(random.below(2), [random.pick(words)]),
      () => splice(random.below(2), [random.pick(words)]),
      () => splice(random.below(2), [random.pick(random.pick([PUNCTUATION, ODD_WORDS]))]),
      () => splice(random.below(2), run(random.below(tokens.length))),
      () => splice(0, random.oneIn(4) ? [flood()] : run(at)),
      number,
    ])();
  });
  return tokens.join('');
}

/** Every container and key under `data`. */
function placesIn(data, places = []) {
  if (typeof data !== 'object' || data === null) return places;
  for (const key of Object.keys(data)) {
    places.push([data, key]);
    placesIn(data[key], places);
  }
  return places;
}

/** Changes one value in place, mostly to another of its kind. `donor` supplies keys and values that make sense. */
export function mutateJson(random: Random, data, donor) {
  const [parent, key] = random.pick(placesIn(data)) ?? [];
  if (!parent) return;
  const old = parent[key];
  const all = placesIn(donor);
  const namesakes = all.filter(([, name]) => name === key);
  const borrow = (places) => {
    const [from, name] = random.pick(places.length ? places : all);
    return [name, structuredClone(from[name])];
  };
  const alike = () => {
    if (typeof old === 'boolean') return !old;
    if (typeof old === 'number')
      return random.pick([
        old + 1,
        old - 1,
        old * 2,
        random.below(256),
        random.pick(NUMBERS),
        random.pick(NUMBERS),
      ]);
    if (typeof old === 'string') return random.oneIn(4) ? random.pick(ODD_WORDS) : mutateText(random, old);
    if (Array.isArray(old))
      return [...old, old.length ? structuredClone(random.pick(old)) : random.pick([...NUMBERS, 'a', {}])];
    return random.pick([random.pick(NUMBERS), random.pick(ODD_WORDS), null, true, [], {}]);
  };
  random.pick([
    () => (parent[key] = alike()),
    () => (parent[key] = alike()),
    () => (parent[key] = alike()),
    () => (parent[key] = borrow(namesakes)[1]),
    () => Object.assign(parent, Array.isArray(parent) ? {} : Object.fromEntries([borrow(all)])),
    () => (Array.isArray(parent) ? parent.splice(Number(key), 1) : delete parent[key]),
  ])();
}
