import { isUtf8 } from 'node:buffer';
import {
  findNodeAtLocation,
  getNodeValue,
  type Node,
  type ParseError,
  parseTree,
  printParseErrorCode,
} from 'jsonc-parser';
import { InputError } from '../diagnostics';
import { readInputFile } from '../files';
import { decodeText } from '../text';
import { type Problem, schemaProblems } from './schema-problems';

const MAX_REPORTED = 20;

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
      const lines = text.slice(0, offset).split(/\r\n?|\n/);
      return {
        severity: 'error',
        message,
        file,
        line: lines.length,
        column: lines.at(-1)!.length + 1,
        length,
      };
    }),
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
): Content {
  const bytes = readInputFile(file);
  const text = decodeText(bytes);
  // Only UTF-16 has zero bytes.
  const isUnicode = isUtf8(bytes) || bytes.includes(0);
  try {
    const errors: ParseError[] = [];
    const root = parseTree(text, errors, { allowTrailingComma: true });
    // Later syntax errors mostly follow from the first.
    if (!root || errors.length > 0) throw refusal(file, text, [syntaxProblem(errors[0])]);
    const unreadable = [...nameProblems(root), ...(isUnicode ? [] : encodingProblems(root, text))];
    const problems = unreadable.length > 0 ? unreadable : schemaProblems(root, schema);
    if (problems.length > 0) throw refusal(file, text, problems);
    const content = getNodeValue(root) as Content;
    const faults = Array.from(check(content), (problem) => placed(root, problem));
    if (faults.length > 0) throw refusal(file, text, faults);
    return content;
  } catch (error) {
    if (error instanceof RangeError) throw InputError.at(file, 'The JSON is too deeply nested or too large.');
    throw error;
  }
}
