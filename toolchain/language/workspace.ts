// The sources of a project: which includes which, and what a name means where.
import path from 'node:path';
import { type AssembleOptions, DIALECTS } from '../assembler/assemble';
import { detectDialect } from '../assembler/detect';
import type { Token } from '../assembler/lexer';
import { search } from '../assembler/preprocess/includes';
import type { Diagnostic } from '../diagnostics';
import { analyse, type Analysis } from './analyse';
import { isForeignAssembly } from './foreign';
import { LinkedNames } from './linked-names';
import { append, type Declaration, SourceIndex } from './source-index';

export interface WorkspaceHost {
  /** An unsaved buffer, or else the file. Throws if there is neither. */
  readText(file: string): string;
  optionsFor(file: string): AssembleOptions;
}

/** Lines and columns count from 1. */
export interface Place {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const FRAGMENT_NAME = /\.(inc|h|def|mac)$/i;
const NEEDS_CONTEXT =
  /^Undefined symbol|^Nothing shows this file's dialect|must be a constant that is defined before/;

export class Workspace {
  private readonly sources = new Set<string>();
  private readonly indexes = new Map<string, SourceIndex | undefined>();
  private readonly analyses = new Map<string, Analysis>();
  private readonly units = new Map<string, readonly SourceIndex[]>();
  private readonly roots = new Map<string, string[]>();
  private readonly linked = new LinkedNames((file) => this.textOf(file));

  constructor(private readonly host: WorkspaceHost) {}

  /** A source, in assembly or C, or a linker script has appeared or changed. */
  update(file: string): void {
    if (!this.linked.add(file)) this.sources.add(file);
    this.forget(file);
  }

  /** A file or folder is gone. Tells whether that matters. */
  remove(gone: string): boolean {
    const files = [...this.indexes.keys(), ...this.sources].filter((file) =>
      file.startsWith(gone + path.sep),
    );
    for (const file of [gone, ...files]) this.sources.delete(file);
    return [gone, ...files].filter((file) => this.forget(file)).length > 0;
  }

  /** Drops what depends on a file, and tells whether anything did. */
  forget(file: string): boolean {
    let mattered = this.indexes.delete(file);
    for (const [root, analysis] of this.analyses) {
      if (analysis.inputs.has(file)) mattered = this.analyses.delete(root);
    }
    this.units.clear();
    this.roots.clear();
    return this.linked.forget(file) || mattered;
  }

  /** For when the options have changed. */
  forgetAll(): void {
    for (const cache of [this.indexes, this.analyses, this.units, this.roots]) cache.clear();
  }

  /** Undefined if the file cannot be read. */
  index(file: string): SourceIndex | undefined {
    if (!this.indexes.has(file)) this.indexes.set(file, this.readIndex(file));
    return this.indexes.get(file);
  }

  /** Every source, and everything that they include. */
  allIndexes(): SourceIndex[] {
    return [...new Set([...this.sources].flatMap((file) => this.unit(file)))];
  }

  /** An include is assembled as part of a source that includes it. */
  analysis(file: string): Analysis {
    for (const root of this.rootsOf(file)) {
      const analysis = this.analysisFrom(root);
      if (analysis.inputs.has(file)) return analysis;
    }
    return this.analysisFrom(file);
  }

  /** What the file's analysis would be with other text in it, in the same dialect. */
  analysisWith(file: string, text: string): Analysis {
    const { root } = this.analysis(file);
    const readText = (wanted: string): string => (wanted === file ? text : this.host.readText(wanted));
    return analyse(root, {
      ...this.host.optionsFor(root),
      dialect: this.index(root)?.dialect.name,
      readText,
    });
  }

  /** The problems of a file and of those assembled with it, less the names that linking will supply. */
  diagnostics(file: string, analysis = this.analysis(file)): Diagnostic[] {
    const { root, inputs, diagnostics } = analysis;
    const failed = diagnostics.some(({ severity }) => severity === 'error');
    if (failed && isForeignAssembly(this.textOf(file) ?? '')) return [];
    let globals: Map<string, Declaration[]> | undefined;
    const matters = ({ message }: Diagnostic): boolean => {
      // A file that is still empty, or only defines names, is no fault until it is launched.
      if (message.includes('has no code or data')) return false;
      if (FRAGMENT_NAME.test(root) && NEEDS_CONTEXT.test(message)) return false;
      const name = /^Undefined symbol '(.+?)'/.exec(message)?.[1];
      if (name === undefined) return true;
      globals ??= this.globals([...this.sources].filter((source) => !inputs.has(source)));
      return !globals.has(name) && !this.linked.provides(name);
    };
    // The built-in include and the options' defines have no file to show a problem in.
    return diagnostics
      .filter(matters)
      .map((one) =>
        inputs.has(one.file) ? one : { severity: one.severity, message: one.message, file: root },
      );
  }

  /** The file that the include on a line names. */
  includedAt(file: string, line: number): string | undefined {
    const name = this.index(file)?.includes.get(line);
    if (name === undefined) return undefined;
    const { includePaths = [] } = this.host.optionsFor(file);
    return search(name, file, includePaths, (found) => {
      if (!this.index(found)) throw new Error(`Cannot read ${found}.`);
    })?.[0];
  }

  nameAt({ file, line, column }: Place): Token | undefined {
    const index = this.index(file);
    const token = index?.tokenAt(line, column);
    return token && index?.isName(token) ? token : undefined;
  }

  /** As in the linker, a file's own names win over the globals of others. */
  declarationsOf(file: string, name: string): Declaration[] {
    const own = this.scopeOf(file).flatMap(({ declarations }) => declarations.get(name) ?? []);
    return own.length > 0 ? own : (this.globals().get(name) ?? []);
  }

  visibleFrom(file: string): Map<string, Declaration> {
    const own = this.scopeOf(file).flatMap(({ declarations }) => [...declarations]);
    return new Map([...this.globals(), ...own].map(([name, [first]]) => [name, first]));
  }

  /** Every mention of what a name means in a file, with its declarations. */
  referencesTo(file: string, name: string): Token[] {
    const meant = new Set(this.declarationsOf(file, name));
    const scope = this.scopeOf(file);
    return [...new Set([...scope, ...this.allIndexes()])].flatMap((index) => {
      const tokens = index.occurrences.get(name);
      if (!tokens) return [];
      const here = this.declarationsOf(index.file, name);
      return (meant.size === 0 ? here.length === 0 : here.some((one) => meant.has(one))) ? tokens : [];
    });
  }

  private analysisFrom(root: string): Analysis {
    let analysis = this.analyses.get(root);
    if (!analysis) {
      const readText = (file: string): string => this.host.readText(file);
      analysis = analyse(root, { ...this.host.optionsFor(root), readText });
      this.analyses.set(root, analysis);
    }
    return analysis;
  }

  private textOf(file: string): string | undefined {
    try {
      return this.host.readText(file);
    } catch {
      return undefined;
    }
  }

  private readIndex(file: string): SourceIndex | undefined {
    const text = this.textOf(file);
    if (text === undefined) return undefined;
    const { dialect: preferred, includePaths = [] } = this.host.optionsFor(file);
    const readText = (included: string): string => this.host.readText(included);
    const dialect = detectDialect(text, file, { preferred, files: { includePaths, readText } });
    return new SourceIndex(file, text, DIALECTS[dialect]);
  }

  private includesOf(file: string): string[] {
    return [...(this.index(file)?.includes.keys() ?? [])].flatMap(
      (line) => this.includedAt(file, line) ?? [],
    );
  }

  /** A file with all that it includes. */
  private unit(root: string): readonly SourceIndex[] {
    let unit = this.units.get(root);
    if (!unit) {
      const files = new Set([root]);
      for (const file of files) for (const included of this.includesOf(file)) files.add(included);
      unit = [...files].flatMap((file) => this.index(file) ?? []);
      this.units.set(root, unit);
    }
    return unit;
  }

  /** The outermost sources that include a file, or else the file itself. */
  private rootsOf(file: string): string[] {
    let roots = this.roots.get(file);
    if (!roots) {
      // The file's own index is left alone, since a keystroke's diagnostics can do without it.
      const includes = (source: string, wanted: string): boolean =>
        source !== wanted && this.unit(source).some((index) => index.file === wanted);
      const includers = [...this.sources].filter((source) => includes(source, file)).sort();
      roots = includers.filter((source) => !includers.some((outer) => includes(outer, source)));
      this.roots.set(file, roots);
    }
    return roots.length > 0 ? roots : [file];
  }

  private scopeOf(file: string): SourceIndex[] {
    return [...new Set(this.rootsOf(file).flatMap((root) => this.unit(root)))];
  }

  private globals(sources: Iterable<string> = this.sources): Map<string, Declaration[]> {
    const globals = new Map<string, Declaration[]>();
    for (const source of sources) {
      const unit = this.unit(source);
      for (const name of new Set(unit.flatMap(({ exported }) => [...exported]))) {
        for (const declaration of unit.flatMap(({ declarations }) => declarations.get(name) ?? [])) {
          if (!globals.get(name)?.includes(declaration)) append(globals, name, declaration);
        }
      }
    }
    return globals;
  }
}
