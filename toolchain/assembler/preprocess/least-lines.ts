import type { Token } from '../lexer';
import { labelsEnd } from './expansion';

const PLAIN_COUNT = /^([1-9]\d*|0x[\da-f]+)$/i;
/** With one of these, the text alone does not tell which lines are repeated. */
const UNCERTAIN = /^\.(if|exitm|macro|include)|\\/;

/** How many lines one round of a gas body is sure to produce, counting the repeats within it. */
export function leastLines(body: readonly (readonly Token[])[]): number {
  const rounds = [1];
  let lines = 0;
  for (const tokens of body) {
    const [first, count, more] = tokens.slice(labelsEnd(tokens)).map(({ text }): string | undefined => text);
    const word = first?.toLowerCase() ?? '';
    if (UNCERTAIN.test(word)) return 0;
    if (word === '.endr' && rounds.length > 1) rounds.pop();
    const times = rounds[rounds.length - 1];
    lines += times;
    if (word === '.irp' || word === '.irpc') rounds.push(times);
    else if (word === '.rept')
      rounds.push(!more && PLAIN_COUNT.test(count ?? '') ? times * Number(count) : 0);
  }
  return lines;
}
