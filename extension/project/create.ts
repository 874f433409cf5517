import fs from 'node:fs';
import path from 'node:path';
import { writeWholeFile } from '../../toolchain/files';
import { type ProjectDialect, projectFiles } from './template';

/** Writes a new project into a folder. Throws, having written nothing, if one of its files is there. */
export function createProject(folder: string, dialect: ProjectDialect): void {
  const files = Object.entries(projectFiles(dialect));
  const taken = files.map(([name]) => name).filter((name) => fs.existsSync(path.join(folder, name)));
  if (taken.length > 0) throw new Error(`the folder already has ${taken.join(' and ')}. Choose another.`);
  for (const [name] of files) fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
  for (const [name, text] of files) writeWholeFile(path.join(folder, name), text);
}
