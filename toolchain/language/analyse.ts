import path from 'node:path';
import { assemble, type AssembleOptions } from '../assembler/assemble';
import { SourceError } from '../assembler/problems';
import type { Diagnostic } from '../diagnostics';
import { readSourceFile } from '../files';

/** The instruction words of one source line. */
export interface Code {
  readonly address: number;
  readonly words: number[];
}

interface CodeMap {
  readonly byLine: Map<string, Code>;
  readonly byAddress: Map<number, number>;
}

function unlessFaulty<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch (error) {
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

/** One run of the assembler, errors and all. What only hovers and hints need is worked out when asked for. */
export class Analysis {
  readonly diagnostics: readonly Diagnostic[];
  private code?: CodeMap;

  constructor(
    readonly root: string,
    /** The files that it read or looked for. */
    readonly inputs: ReadonlySet<string>,
    private readonly result: ReturnType<typeof assemble>,
  ) {
    this.diagnostics = result.diagnostics;
  }

  valueOf(name: string): number | undefined {
    const { linker, modules } = this.result;
    const definition = linker.resolve(modules[0], name);
    return definition ? unlessFaulty(() => linker.valueOf(definition)) : modules[0].defines.get(name);
  }

  /** Those of the built-in include and of the options too. */
  constants(): Map<string, number> {
    const [module] = this.result.modules;
    const constants = new Map(module.defines);
    for (const { kind, name } of module.definitions.values()) {
      const value = kind === 'constant' ? this.valueOf(name) : undefined;
      if (value !== undefined) constants.set(name, value);
    }
    return constants;
  }

  codeOn(file: string, line: number): Code | undefined {
    return (this.code ??= this.mapCode()).byLine.get(`${line}:${file}`);
  }

  wordAt(address: number): number | undefined {
    return (this.code ??= this.mapCode()).byAddress.get(address);
  }

  private mapCode(): CodeMap {
    const { linker, modules } = this.result;
    const map: CodeMap = { byLine: new Map(), byAddress: new Map() };
    for (const fragment of modules[0].sections.flatMap(({ fragments }) => fragments)) {
      const { content, span, size } = fragment;
      if (content.kind !== 'instruction') continue;
      const words = unlessFaulty(() => content.encode(linker.placement(fragment)));
      if (!words?.length) continue;
      const address = fragment.address + size - 2 * words.length;
      words.forEach((word, at) => map.byAddress.set(address + 2 * at, word));
      const key = `${span.line}:${span.file}`;
      const earlier = map.byLine.get(key);
      if (!earlier) map.byLine.set(key, { address, words: [...words] });
      else if (earlier.address + 2 * earlier.words.length === address) earlier.words.push(...words);
    }
    return map;
  }
}

/** Assembles a source for the editor. */
export function analyse(file: string, options: AssembleOptions = {}): Analysis {
  const inputs = new Set<string>();
  const readText = (wanted: string): string => {
    inputs.add(wanted);
    return options.readText ? options.readText(wanted) : readSourceFile(wanted);
  };
  return new Analysis(path.resolve(file), inputs, assemble([file], { ...options, readText }));
}
