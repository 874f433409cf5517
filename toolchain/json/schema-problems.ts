// Puts a validator's errors into plain words, each at its place in the text.
import { type OutputUnit, type Schema, Validator } from '@cfworker/json-schema';
import { findNodeAtLocation, getNodeValue, type Node } from 'jsonc-parser';
import { suggestion } from '../suggest';

export interface Problem {
  readonly place: { readonly offset: number; readonly length: number };
  readonly message: string;
}

/** Errors that only say that a part has errors of its own. */
const SUMMARIES = new Set(['$ref', 'properties', 'patternProperties', 'items', 'allOf', 'if', 'false']);
/** A longer file was made by a program, so its faults repeat: checking stops at the first. */
const LONG_TEXT = 100_000;
const TYPE_NAMES: Readonly<Record<string, string>> = {
  array: 'a list',
  boolean: 'true or false',
  integer: 'a whole number',
  object: 'an object',
};

function segments(pointer: string): string[] {
  const parts = pointer.split('/').slice(1);
  return parts.map((part) => decodeURI(part).replaceAll('~1', '/').replaceAll('~0', '~'));
}

function nodeAt(root: Node, pointer: string): Node {
  const child = (node: Node, key: string): Node =>
    findNodeAtLocation(node, [node.type === 'array' ? Number(key) : key]) ?? node;
  return segments(pointer).reduce(child, root);
}

function ruleAt(root: Schema, path: readonly string[]): Schema {
  return path.reduce(
    (rule, key) => (key === '$ref' ? ruleAt(root, segments(rule.$ref!)) : (rule[key] as Schema)),
    root,
  );
}

function subject({ parent }: Node): string {
  if (!parent) return 'The file';
  return parent.type === 'property' ? JSON.stringify(parent.children![0].value) : 'This item';
}

function unknownNames(node: Node, rule: Schema): Problem[] {
  const known = Object.keys(rule.properties ?? {});
  return node.children!.flatMap(({ children }) => {
    const name = children![0].value as string;
    if (known.includes(name)) return [];
    const advice = suggestion(name, known) || ` The properties here are ${known.join(', ')}.`;
    return [{ place: children![0], message: `Unknown property ${JSON.stringify(name)}.${advice}` }];
  });
}

function cause({ keyword, error }: OutputUnit, node: Node, rule: Schema): string {
  const must = (what: string): string => `${subject(node)} must be ${what}.`;
  if (keyword === 'required' || keyword === 'dependencies')
    return error.replace('Instance', subject(node)).replace('required property ', '');
  // VS Code shows this keyword's text too.
  const own = rule.errorMessage as string | undefined;
  if (own && !(keyword === 'type' && rule.type === 'object'))
    return (
      own + (node.type === 'string' ? suggestion(node.value as string, (rule.enum ?? []).map(String)) : '')
    );
  switch (keyword) {
    case 'type':
      return must(
        [rule.type!]
          .flat()
          .map((type) => TYPE_NAMES[type] ?? `a ${type}`)
          .join(' or '),
      );
    case 'enum':
      return must(rule.enum!.map((choice) => JSON.stringify(choice)).join(' or '));
    case 'minimum':
      return must(`at least ${rule.minimum}`);
    case 'maximum':
      return must(`at most ${rule.maximum}`);
    default:
      return error.replace('Instance', subject(node));
  }
}

/** One problem for each place. A rule's `errorMessage` replaces the standard wording. */
export function schemaProblems(root: Node, schema: Schema): Problem[] {
  const { errors } = new Validator(schema, '7', root.length > LONG_TEXT).validate(getNodeValue(root));
  const problems = new Map<Problem['place'], Problem>();
  const searched = new Set<string>();
  for (const error of errors) {
    if (SUMMARIES.has(error.keyword) || /\/(oneOf|anyOf)\/\d/.test(error.keywordLocation)) continue;
    const node = nodeAt(root, error.instanceLocation);
    const rule = ruleAt(schema, segments(error.keywordLocation).slice(0, -1));
    if (error.keyword === 'additionalProperties') {
      // Each unknown name has an error, and one search finds them all.
      const search = `${error.instanceLocation} ${error.keywordLocation}`;
      if (rule.additionalProperties !== false || searched.has(search)) continue;
      searched.add(search);
      for (const problem of unknownNames(node, rule)) problems.set(problem.place, problem);
    } else if (!problems.has(node)) {
      problems.set(node, { place: node, message: cause(error, node, rule) });
    }
  }
  return [...problems.values()];
}
