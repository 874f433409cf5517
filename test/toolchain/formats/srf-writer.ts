// Writes SRF33 records as lk33 lays them out.
function fields(...pairs) {
  return Buffer.concat(
    pairs.map(([size, value]) => {
      const field = Buffer.alloc(size);
      field.writeUIntBE(value >>> 0, 0, size);
      return field;
    }),
  );
}

const words = (...values) => fields(...values.map((value) => [4, value]));

function symbolRecord([name, storageClass, value, type = 0, section = 1, aux], id) {
  const head = fields(
    [4, id],
    [4, value],
    [2, type],
    [2, section],
    [1, storageClass],
    [1, +!!aux],
    [1, name.length],
  );
  return Buffer.concat([
    head,
    Buffer.from(name),
    aux ? words(...[...aux, 0, 0, 0, 0].slice(0, 6)) : Buffer.of(),
  ]);
}

/** A symbol is `[name, class, value, type, section, [tag, size, ...dimensions]]`; its ID is its index. */
function moduleTables({ folder = Buffer.of(), file, start, end, lines, symbols }) {
  const mark = (kind, offset) => fields([2, kind], [4, 0], [4, offset], [2, 1]);
  const line = ([number, offset]) => fields([4, number], [2, 0], [4, offset], [2, 1]);
  return [
    [fields([2, 0], [1, folder.length], [1, file.length]), folder, Buffer.from(file)],
    [mark(0xffff, start), ...lines.map(line), mark(0xfffe, end - 1)],
    symbols.map(symbolRecord),
  ].map((records) => Buffer.concat(records));
}

/** A section's ID is its index, and lines are in section 1. */
export function writeSrf(sections, modules, flags = modules.length > 0 ? 0xe : 6) {
  let at = 16;
  const body = sections.flatMap(({ type, address, bytes = Buffer.of() }, id) => {
    const contents = at + 44;
    at = contents + bytes.length;
    const head = fields([4, id + 1 < sections.length ? at : 0], [2, type], [2, 0], [2, 2], [4, address]);
    return [head, Buffer.alloc(20), fields([4, bytes.length && contents], [4, bytes.length], [2, id]), bytes];
  });
  const header = fields(
    [2, flags],
    [2, 0],
    [2, 0x3300],
    [2, sections.length],
    [4, 16],
    [4, modules.length && at],
  );
  const debug = modules.flatMap((module, index) => {
    const tables = moduleTables(module);
    const files = at + 36;
    const statements = files + tables[0].length;
    const symbols = statements + tables[1].length;
    at = symbols + tables[2].length;
    const next = index + 1 < modules.length ? at : 0;
    const overcount = module.symbols.length + 3;
    return [
      words(
        next,
        files,
        tables[0].length,
        1,
        statements,
        tables[1].length,
        symbols,
        tables[2].length,
        overcount,
      ),
      ...tables,
    ];
  });
  return Buffer.concat([header, ...body, ...debug]);
}
