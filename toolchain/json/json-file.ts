import { isUtf8 } from 'node:buffer';
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
  visit,
} from 'jsonc-parser';
import { InputError } from '../diagnostics';
import { readInputFile } from '../files';
import { decodeText } from '../text';
import { type Problem, schemaProblems } from './schema-problems';

const MAX_REPORTED = 20;
const MAX_DEPTH = 64;
/** A state holds its stimulus, in a longer form. */
const MAX_ITEMS = { json: 800_000, state: 1_600_000 };

const SYNTAX = { allowTrailingComma: true };

const SYNTAX_CAUSES: Readonly<Record<string, string>> = {
  InvalidSymbol: 'This is not JSON: names and text need double quotes, and numbers are decimal.',
  UnexpectedEndOfComment: 'The comment is not closed.',
  UnexpectedEndOfString: 'The string is not closed on its line.',
  UnexpectedEndOfNumber: 'The number is not finished.',
  InvalidCharacter: 'A control character in a string needs an escape, such as \\t.',
};

function syntaxProblem({ error, offset, length }: ParseError): Problem {
  const code = printParseErrorCode(error);
  const words = code.replace(/\B[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return { place: { offset, length }, message: SYNTAX_CAUSES[code] ?? `${words}.` };
}

/** A parser would keep the last of two equal names, and drop the other without a word. */
function nameProblems(node: Node): Problem[] {
  const seen = new Set<string>();
  return (node.children ?? []).flatMap((child) => {
    if (child.type !== 'property') return nameProblems(child);
    const [place, value] = child.children!;
    const name = place.value as string;
    if (seen.has(name)) return [{ place, message: `${JSON.stringify(name)} is given twice.` }];
    if (/\p{Surrogate}/u.test(name)) return [{ place, message: 'The name is not valid Unicode.' }];
    seen.add(name);
    return nameProblems(value);
  });
}

/** Where the file is in a legacy code page, only ASCII is certain. That is no matter in a comment. */
function encodingProblems(node: Node, text: string): Problem[] {
  if (node.children) return node.children.flatMap((child) => encodingProblems(child, text));
  const uncertain = /\P{ASCII}/u.test(text.slice(node.offset, node.offset + node.length));
  return uncertain ? [{ place: node, message: 'This text is not UTF-8. Save the file as UTF-8.' }] : [];
}

function refusal(file: string, text: string, problems: readonly Problem[]): InputError {
  const first = problems.toSorted((a, b) => a.place.offset - b.place.offset).slice(0, MAX_REPORTED);
  return new InputError(
    first.map(({ place: { offset, length }, message }) => {
      let [line, lineStart] = [1, 0];
      for (const { 0: ending, index } of text.slice(0, offset).matchAll(/\r\n?|\n/g))
        [line, lineStart] = [line + 1, index + ending.length];
      return {
        severity: 'error',
        message,
        file,
        line,
        column: offset - lineStart + 1,
        length,
      };
    }),
  );
}

/** Stops at the first syntax error or the first thing past a limit, before a tree is built of it all. */
function checkText(file: string, text: string, maxItems: number): void {
  let depth = 0;
  let items = 0;
  const refuse = (offset: number, message: string): never => {
    throw refusal(file, text, [{ place: { offset, length: 1 }, message }]);
  };
  const item = (_: unknown, offset: number): void => {
    if (++items > maxItems) refuse(offset, `The file may have ${maxItems} names and values at most.`);
  };
  const begin = (offset: number): void => {
    if (++depth > MAX_DEPTH) refuse(offset, `Lists and objects may be nested ${MAX_DEPTH} deep at most.`);
    item(undefined, offset);
  };
  const end = (): void => void depth--;
  visit(
    text,
    {
      onObjectBegin: begin,
      onArrayBegin: begin,
      onObjectEnd: end,
      onArrayEnd: end,
      onObjectProperty: item,
      onLiteralValue: item,
      // Later syntax errors mostly follow from the first.
      onError: (error, offset, length) => {
        throw refusal(file, text, [syntaxProblem({ error, offset, length })]);
      },
    },
    SYNTAX,
  );
}

/** A fault in content that fits its schema. */
interface ContentProblem {
  readonly path: readonly (string | number)[];
  readonly message: string;
}

/** At the value, or at the nearest thing around it that the file spells out. */
function placed(root: Node, { path, message }: ContentProblem): Problem {
  const place = findNodeAtLocation(root, [...path]);
  return place ? { place, message } : placed(root, { path: path.slice(0, -1), message });
}

/** Reads JSON with comments and trailing commas, which `schema` shows to be a `Content`. Throws an `InputError`. */
export function readJsonFile<Content>(
  file: string,
  schema: object,
  check: (content: Content) => Iterable<ContentProblem> = () => [],
  kind: keyof typeof MAX_ITEMS = 'json',
): Content {
  const bytes = readInputFile(file, kind);
  const text = decodeText(bytes);
  // Only UTF-16 has zero bytes.
  const isUnicode = isUtf8(bytes) || bytes.includes(0);
  try {
    checkText(file, text, MAX_ITEMS[kind]);
    const root = parseTree(text, [], SYNTAX)!;
    const unreadable = [...nameProblems(root), ...(isUnicode ? [] : encodingProblems(root, text))];
    const problems = unreadable.length > 0 ? unreadable : schemaProblems(root, schema);
    if (problems.length > 0) throw refusal(file, text, problems);
    const content = getNodeValue(root) as Content;
    const faults = Array.from(check(content), (problem) => placed(root, problem));
    if (faults.length > 0) throw refusal(file, text, faults);
    return content;
  } catch (error) {
    if (error instanceof RangeError) throw InputError.at(file, 'The file has too many faults to list.');
    throw error;
  }
}
