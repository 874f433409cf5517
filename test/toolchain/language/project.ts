import assert from 'node:assert/strict';
import path from 'node:path';
import { Workspace } from '../../../toolchain/language/workspace';

/** A workspace of files that exist only as buffers. */
export function project(files: Record<string, string>, options = {}) {
  const pathOf = (name: string) => path.resolve('/firmware', name);
  const texts = new Map<string, string>();
  const workspace = new Workspace({
    readText: (file) => texts.get(file) ?? assert.fail(`no ${file}`),
    optionsFor: () => options,
  });
  const edit = (name: string, text: string) => {
    texts.set(pathOf(name), text);
    workspace.update(pathOf(name));
  };
  for (const [name, text] of Object.entries(files)) edit(name, text);
  return {
    workspace,
    pathOf,
    edit,
    problems: (name: string) => workspace.diagnostics(pathOf(name)),
    /** Where a text first begins, or that many characters on. */
    at(name: string, text: string, offset = 0) {
      const lines = texts.get(pathOf(name)).split('\n');
      const line = lines.findIndex((candidate) => candidate.includes(text));
      return { file: pathOf(name), line: line + 1, column: lines[line].indexOf(text) + 1 + offset };
    },
  };
}

export function where({ file, line }: { file: string; line?: number }) {
  return `${path.basename(file)}:${line}`;
}
