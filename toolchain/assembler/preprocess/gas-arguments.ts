import type { Cursor } from '../cursor';
import { spelling, type Token } from '../lexer';
import { SourceError } from '../problems';

export interface Parameter {
  readonly name: string;
  readonly fallback: string;
  readonly qualifier?: string;
}

const endsValue = ({ kind, text }: Token): boolean => kind !== 'punctuation' || text === ')' || text === ']';
const beginsValue = ({ kind, text }: Token): boolean =>
  kind !== 'punctuation' || text === '(' || text === '[';

/** One argument and the comma after it. Blanks also separate, unless an operator stands beside them. */
export function takeArgument(cursor: Cursor): string {
  const tokens: Token[] = [];
  let depth = 0;
  for (let token = cursor.peek(); token; token = cursor.peek()) {
    if (depth <= 0) {
      if (cursor.accept(',')) break;
      if (tokens.length > 0 && token.spaced && endsValue(cursor.previous) && beginsValue(token)) break;
    }
    if (token.text === '(' || token.text === '[') depth++;
    if (token.text === ')' || token.text === ']') depth--;
    tokens.push(cursor.next());
  }
  return tokens.length === 1 && tokens[0].kind === 'string' ? tokens[0].text.slice(1, -1) : spelling(tokens);
}

export function parseParameters(cursor: Cursor): Parameter[] {
  const parameters: Parameter[] = [];
  cursor.accept(',');
  while (!cursor.done) {
    const name = cursor.take('name', 'a parameter');
    if (parameters.some((earlier) => earlier.name === name.text)) {
      throw new SourceError(name, `There already is a parameter '${name.text}'.`);
    }
    const qualifier = cursor.accept(':') ? cursor.take('name', 'req or vararg').text : undefined;
    if (qualifier && qualifier !== 'req' && qualifier !== 'vararg') {
      throw new SourceError(cursor.previous, `Expected req or vararg, but found '${qualifier}'.`);
    }
    parameters.push({ name: name.text, qualifier, fallback: cursor.accept('=') ? takeArgument(cursor) : '' });
    cursor.accept(',');
  }
  return parameters;
}

/** The text of each parameter in a call, given by position or as `name=value`. */
export function bindArguments(
  call: Token,
  parameters: readonly Parameter[],
  cursor: Cursor,
): Map<string, string> {
  const values = new Map<string, string>();
  for (let position = 0; !cursor.done;) {
    let parameter: Parameter | undefined;
    if (cursor.peek()?.kind === 'name' && cursor.peek(1)?.text === '=') {
      const key = cursor.next();
      cursor.next();
      parameter = parameters.find(({ name }) => name === key.text);
      if (!parameter) throw new SourceError(key, `'${call.text}' has no parameter '${key.text}'.`);
    } else parameter = parameters.at(position++);
    if (!parameter)
      throw new SourceError(call, `'${call.text}' takes ${parameters.length} arguments at most.`);
    values.set(
      parameter.name,
      parameter.qualifier === 'vararg' ? spelling(cursor.rest()) : takeArgument(cursor),
    );
  }
  for (const { name, fallback, qualifier } of parameters) {
    if (values.get(name)) continue;
    if (qualifier === 'req') throw new SourceError(call, `'${call.text}' needs a value for '${name}'.`);
    values.set(name, fallback);
  }
  return values;
}
