import type { Token } from '../assembler/lexer';
import { FORMS } from './instructions';
import { SourceIndex } from './source-index';
import type { Place, Workspace } from './workspace';

/** Its message is for the user. */
class RenameError extends Error {}

export function renamableAt(workspace: Workspace, place: Place): Token {
  const token = workspace.nameAt(place);
  if (!token) throw new RenameError('Only labels, constants, defines and macros can be renamed.');
  if (workspace.declarationsOf(place.file, token.text).length === 0) {
    throw new RenameError(`'${token.text}' is not defined in the workspace's assembly sources.`);
  }
  return token;
}

/** The tokens to replace with the new name. */
export function rename(workspace: Workspace, place: Place, newName: string): Token[] {
  const { text } = renamableAt(workspace, place);
  if (newName === text) return [];
  const { dialect } = workspace.index(place.file)!;
  const [token] = new SourceIndex(place.file, newName, dialect).tokensOn(1);
  const keyword = newName.toLowerCase();
  const replacesText = workspace
    .declarationsOf(place.file, text)
    .some(({ kind }) => kind === 'macro' || kind === 'define');
  if (
    token?.kind !== 'name' ||
    token.text !== newName ||
    newName === '.' ||
    dialect.directives.has(keyword)
  ) {
    throw new RenameError(`'${newName}' is not a valid name.`);
  }
  if (replacesText && (FORMS.has(keyword) || dialect.expansions.has(keyword))) {
    throw new RenameError(`'${newName}' is an instruction.`);
  }
  const references = workspace.referencesTo(place.file, text);
  for (const file of new Set(references.map((reference) => reference.file))) {
    const other = workspace.declarationsOf(file, newName).at(0)?.token;
    if (other) throw new RenameError(`'${newName}' is already defined at ${other.file}:${other.line}.`);
    if (workspace.analysis(file).valueOf(newName) !== undefined) {
      throw new RenameError(`'${newName}' is already defined.`);
    }
  }
  return references;
}
