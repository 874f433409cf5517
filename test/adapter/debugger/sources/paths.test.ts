import assert from 'node:assert/strict';
import path from 'node:path';
import { SourcePaths } from '../../../../adapter/debugger/sources/source-paths';

/** A disk that holds the files, by the rules of Windows or of Linux. */
function diskOf(files, rules = path.posix) {
  const key = (file) => (rules === path.win32 ? rules.resolve(file).toLowerCase() : rules.resolve(file));
  const prefix = (folder) => key(folder).replace(/[\\/]?$/, rules.sep);
  const under = (folder) => files.filter((file) => key(file).startsWith(prefix(folder)));
  return {
    path: rules,
    listed: 0,
    identify: (file) =>
      files.some((other) => key(other) === key(file)) || under(file).length > 0 ? key(file) : undefined,
    list(folder) {
      this.listed++;
      const rests = under(folder).map((file) => file.slice(prefix(folder).length).split(rules.sep));
      return [...new Map<string, boolean>(rests.map((rest) => [rest[0], rest.length > 1]))].map(
        ([name, isFolder]) => ({ name, isDirectory: () => isFolder }),
      );
    },
  };
}

function resolve(names, files, options = {}) {
  const paths = new SourcePaths(names, '/w', { disk: diskOf(files), ...options });
  const found = names.map((name) => paths.editorPath(name));
  names.forEach((name, at) => found[at] && assert.ok(paths.programFiles(found[at]).includes(name), name));
  return found;
}

describe('Finding sources', () => {
  it('tells equal base names apart, through subfolders, .. and spaces', () => {
    const files = ['/w/my app/util.c', '/w/drv/util.c'];
    assert.deepEqual(resolve(['C:\\fw\\my app\\util.c', 'C:/fw/my app/../drv/util.c'], files), files);
  });

  it("does not lend one source's file to its missing namesake", () => {
    const names = ['C:/fw/app/util.c', 'C:/fw/lib/util.c'];
    assert.deepEqual(resolve(names, ['/w/app/util.c']), ['/w/app/util.c', undefined]);
    assert.deepEqual(resolve(names, ['/w/util.c']), [undefined, undefined]);
    const paths = new SourcePaths(names, '/w', { disk: diskOf(['/w/app/util.c']) });
    assert.deepEqual(paths.programFiles('/w/app/util.c'), [names[0]]);
  });

  it('gives one file to all its spellings', () => {
    assert.deepEqual(
      resolve(['C:/fw/io.h', 'c:\\FW\\IO.H', '..\\io.h'], ['/w/inc/io.h']),
      Array(3).fill('/w/inc/io.h'),
    );
  });

  it('prefers the copy nearest the program, and leaves a tie to the user', () => {
    const files = ['/w/a/main.c', '/w/b/main.c'];
    assert.deepEqual(resolve(['C:/fw/main.c'], files, { programFolder: '/w/b/out' }), [files[1]]);
    const paths = new SourcePaths(['C:/fw/main.c'], '/w', { disk: diskOf(files) });
    assert.equal(paths.editorPath('C:/fw/main.c'), undefined);
    assert.deepEqual(
      files.map((file) => paths.programFiles(file).length),
      [1, 0],
    );
    assert.equal(paths.editorPath('C:/fw/main.c'), files[0]);
  });

  it('binds every drive case and slash direction on Windows, and answers as the editor spells', () => {
    const spellings = ['C:\\fw\\main.s', 'c:\\fw\\main.s', 'C:/fw/main.s', 'c:/FW/MAIN.S'];
    for (const name of spellings) {
      for (const editor of spellings) {
        const paths = new SourcePaths([name], 'D:\\w', { disk: diskOf(['C:\\fw\\main.s'], path.win32) });
        assert.deepEqual(paths.programFiles(editor), [name]);
        assert.equal(paths.editorPath(name), editor);
      }
    }
  });

  it('ignores case, except to choose between two files', () => {
    assert.deepEqual(resolve(['MAIN.S'], ['/w/main.s']), ['/w/main.s']);
    assert.deepEqual(resolve(['C:/a.S', 'C:/a.s'], ['/w/a.s', '/w/a.S']), ['/w/a.S', '/w/a.s']);
  });

  it('maps by the longest prefix of whole segments', () => {
    const sourceFileMap = { 'c:\\proj': '/x', 'C:/proj/lib/': 'sdk' };
    const names = ['C:/proj/LIB/A.C', 'C:/proj/library/b.c', 'C:/project/c.c'];
    const files = ['/w/sdk/a.c', '/x/lib/a.c', '/x/library/b.c', '/x/c.c', '/xect/c.c'];
    assert.deepEqual(resolve(names, files, { sourceFileMap }), ['/w/sdk/a.c', '/x/library/b.c', undefined]);
  });

  it('maps a WSL build onto a Windows disk', () => {
    const disk = diskOf(['C:\\fw\\a.c'], path.win32);
    const paths = new SourcePaths(['/mnt/c/fw/a.c'], 'D:\\w', { disk, sourceFileMap: { '/mnt/c': 'C:\\' } });
    assert.equal(paths.editorPath('/mnt/c/fw/a.c'), 'C:\\fw\\a.c');
  });

  it('searches the workspace, but not node_modules or .git', () => {
    const files = ['/w/node_modules/fw/a.c', '/w/.git/fw/a.c', '/top/src/a.c'];
    assert.deepEqual(resolve(['C:/fw/a.c'], files, { workspaceFolder: '/top' }), ['/top/src/a.c']);
  });

  it('searches only when it must, and only once', () => {
    const disk = diskOf(['/w/a.c', '/w/b.c']);
    const paths = new SourcePaths(['/w/a.c', 'C:/b.c', 'C:/c.c'], '/w', { disk });
    const listedAfter = (name) => (paths.editorPath(name), disk.listed);
    assert.deepEqual(['/w/a.c', 'C:/b.c', 'C:/c.c'].map(listedAfter), [0, 1, 1]);
  });
});
