// What a schema cannot say: why a well-formed board could not be built.
import {
  type BoardDescription,
  type ChipEnable,
  type ClockStraps,
  FLASH_BYTES,
  type MemoryDescription,
} from './board';
import { linkWires } from './serial-links';

type Path = readonly (string | number)[];

interface BoardProblem {
  readonly path: Path;
  readonly message: string;
}

type Problems = Generator<BoardProblem>;

const MB = 0x100000;
const MHZ = 1_000_000;
const SMALLEST_MEMORY = 256;
const LOWEST_PLL_INPUT_MHZ = 10;
/** In MB: the most that any CEFUNC setting selects with each pin, and that the 24 address lines reach. */
// prettier-ignore
const REACH: Record<ChipEnable, number> = { CE4: 16, CE5: 16, CE6: 4, CE7: 16, CE8: 16, CE9: 16, CE10: 8, P30: 2, P34: 1 };

function* clockProblems({ chip, osc3Hz }: BoardDescription, { pll }: ClockStraps, path: Path): Problems {
  const fastest = chip === 'S1C33209' ? 60 : 50;
  const mhz = osc3Hz / MHZ;
  if (pll > 1 && mhz < LOWEST_PLL_INPUT_MHZ)
    yield { path, message: `The PLL needs an OSC3 of at least ${LOWEST_PLL_INPUT_MHZ} MHz, not ${mhz} MHz.` };
  if (mhz * pll > fastest)
    yield {
      path,
      message: `${mhz} MHz x ${pll} is ${mhz * pll} MHz, and the ${chip} runs at ${fastest} MHz at most.`,
    };
}

function* deviceProblems({ kind, chipEnable, size, part }: MemoryDescription, at: Path): Problems {
  const problem = (name: string, message: string): BoardProblem => ({ path: [...at, name], message });
  if (size < SMALLEST_MEMORY || size > REACH[chipEnable] * MB || 2 ** Math.round(Math.log2(size)) !== size)
    yield problem(
      'size',
      `The size of a memory on ${chipEnable} must be a power of two from ${SMALLEST_MEMORY} bytes to ${REACH[chipEnable]} MB.`,
    );
  else if (part && kind === 'flash' && size !== FLASH_BYTES[part])
    yield problem('size', `An ${part} holds ${FLASH_BYTES[part] / 0x400} KB.`);
  if (part && kind !== 'flash') yield problem('part', 'Only flash has a "part".');
  if (kind === 'dram' && chipEnable !== 'CE7' && chipEnable !== 'CE8')
    yield problem('chipEnable', 'DRAM must be on CE7 or CE8, the pins that can be #RAS.');
}

/** Reports each claim to something that an earlier one has taken. */
function* clashes(
  claims: readonly (readonly [string, Path])[],
  message: (taken: string) => string,
): Problems {
  const taken = new Set<string>();
  for (const [name, path] of claims) {
    if (taken.has(name)) yield { path, message: message(name) };
    taken.add(name);
  }
}

function claims<Item>(
  items: readonly Item[] | undefined,
  at: Path,
  key: keyof Item & string,
): [string, Path][] {
  return (items ?? []).map((item, index) => [String(item[key]), [...at, index, key]]);
}

function* pinProblems(board: BoardDescription): Problems {
  const links = linkWires(board);
  const ends = [...claims(board.wires, ['wires'], 'to'), ...claims(links, ['serial', 'links'], 'to')];
  yield* clashes(
    [...claims(board.buttons, ['buttons'], 'pin'), ...ends],
    (pin) => `${pin} is already driven by a button, a wire or a serial link.`,
  );
  const sources = new Map([...(board.wires ?? []), ...links].map(({ from, to }) => [to, from]));
  for (const [end, path] of ends) {
    let pin = sources.get(end);
    for (let hops = 0; pin !== undefined && pin !== end && hops < sources.size; hops++)
      pin = sources.get(pin);
    if (pin === end) yield { path, message: `The wires lead from ${end} back to itself.` };
  }
}

export function* boardProblems(board: BoardDescription): Problems {
  const { memory, clockSwitch, analogSources = [], analogVolts } = board;
  yield* clockProblems(board, board, [board.pll > 1 ? 'pll' : 'osc3Hz']);
  if (clockSwitch) yield* clockProblems(board, clockSwitch.whenLow, ['clockSwitch', 'whenLow', 'pll']);
  if (board.bootFrom === 'internal' && board.chip === 'S1C33209')
    yield { path: ['bootFrom'], message: 'The S1C33209 has no internal ROM to boot from.' };
  for (const [index, device] of memory.entries()) yield* deviceProblems(device, ['memory', index]);
  yield* clashes(claims(memory, ['memory'], 'chipEnable'), (pin) => `${pin} already selects another device.`);
  for (const list of ['leds', 'buttons'] as const)
    yield* clashes(
      claims<{ name: string }>(board[list], [list], 'name'),
      (name) => `The name ${JSON.stringify(name)} is taken.`,
    );
  yield* clashes(
    claims(analogSources, ['analogSources'], 'channel'),
    (channel) => `A/D channel ${channel} already has a source.`,
  );
  for (const [index, { volts }] of analogSources.entries())
    if (volts > analogVolts)
      yield {
        path: ['analogSources', index, 'volts'],
        message: `${volts} V is above "analogVolts", which is ${analogVolts} V.`,
      };
  yield* pinProblems(board);
}
