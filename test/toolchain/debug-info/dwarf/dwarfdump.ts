// Reads what `llvm-dwarfdump --debug-info --debug-line` prints.

export interface Dumped {
  readonly tag: string;
  readonly attributes: Record<string, string | undefined>;
  readonly children: Dumped[];
}

export function parseEntries(dump: string) {
  const byOffset = new Map<number, Dumped>();
  const units: Dumped[] = [];
  const parents: Dumped[] = [];
  for (const [, offset, indent, tag, body] of dump.matchAll(/^(0x\w+): ( *)DW_TAG_(\w+)\n((?: .*\n)*)/gm)) {
    const pairs = body.split(/^ +DW_AT_/m).slice(1);
    const attributes = Object.fromEntries(pairs.map((pair) => /^(\w+)\t\((.*)\)/s.exec(pair)!.slice(1)));
    const entry = { tag, attributes, children: [] };
    const depth = indent.length / 2;
    (depth === 0 ? units : parents[depth - 1].children).push(entry);
    parents[depth] = entry;
    byOffset.set(Number(offset), entry);
  }
  const origin = ({ attributes }: Dumped) => byOffset.get(parseInt(attributes.abstract_origin ?? ''));
  /** The quoted part of an attribute of an entry or its origin. */
  const quoted = (entry: Dumped | undefined, name: string): string | undefined =>
    entry && (/"(.*)"/.exec(entry.attributes[name] ?? '')?.[1] ?? quoted(origin(entry), name));
  return { units, quoted };
}

export function listed(attribute: string) {
  return [...attribute.matchAll(/\[(0x\w+), (0x\w+)\)(?:: (.*))?/g)]
    .map(([, address, end, expression]) => ({ address: Number(address), end: Number(end), expression }))
    .filter(({ address, end }) => address < end);
}

export function rangesIn({ attributes }: Dumped) {
  if (attributes.ranges) return listed(attributes.ranges).map(({ address, end }) => ({ address, end }));
  const range = { address: Number(attributes.low_pc), end: Number(attributes.high_pc) };
  return range.address < range.end ? [range] : [];
}

export function parseRows(dump: string) {
  return dump
    .split(/^debug_line\[/m)
    .slice(1)
    .flatMap((table) => {
      const names = [...table.matchAll(/^file_names\[ *(\d+)\]:\n +name: "(.*)"/gm)];
      const files = new Map(names.map(([, number, name]) => [number, name.replace(/^\.\//, '')]));
      let start: number | undefined;
      return [...table.matchAll(/^(0x\w{16}) +(\d+) +\d+ +(\d+) +\d+ +\d+(.*)/gm)].map(
        ([, address, line, file, flags]) => {
          const sequence = (start ??= Number(address));
          if (flags.includes('end_sequence')) start = undefined;
          return { sequence, address: Number(address), line: Number(line), file: files.get(file)!, flags };
        },
      );
    });
}
