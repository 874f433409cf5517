import path from 'node:path';
import { EXAMPLES } from '../../cli/command';
import {
  measureEngines,
  ownWorkload,
  printHeader,
  printRow,
  sharedWorkload,
  type Workload,
} from '../measure';

const BOARD = 'generic-60mhz';

const GAME: Workload = {
  name: 'P/ECE game',
  program: path.join(EXAMPLES, 'piece', 'bricks.s'),
  board: 'piece',
  options: ['--stimulus', path.join(__dirname, '..', 'firmware', 'game.stimulus.json')],
  // 24 MHz / 64 for 1/32 s, to within a polling loop; then as many NMIs as ticks, in nearly 4 s.
  output: /^Clock count: 117(?:1[6-9]|2[01])\nNMIs: (39\d\d)\nTicks: \1\n$/,
};

function printWorkloads(workloads: Workload[], runs: number) {
  printHeader(
    'Workload',
    'Translator, MIPS',
    'Its median',
    'Interpreter, MIPS',
    'Ratio',
    'Times real time',
    'Peak MB',
  );
  return workloads.map((workload) => {
    const { translator, interpreter } = measureEngines(workload, runs);
    const speeds = [
      translator.mips,
      translator.medianMips,
      interpreter.mips,
      translator.mips / interpreter.mips,
    ];
    printRow(workload.name, ...speeds, translator.timesRealTime, String(translator.megabytes));
    return speeds;
  });
}

export function programs(runs: number): void {
  const rows = printWorkloads(['mix.elf', 'crc.bin', 'calls.bin', 'wide.bin'].map(sharedWorkload), runs);
  const means = rows[0].map(
    (_, column) => rows.reduce((product, row) => product * row[column], 1) ** (1 / rows.length),
  );
  printRow('geometric mean', ...means, '', '');
}

export function peripherals(runs: number): void {
  const polling = ownWorkload('polling', BOARD, 'abcd'.repeat(2000));
  printWorkloads([ownWorkload('interrupts', BOARD), polling, ownWorkload('dma', BOARD), GAME], runs);
}
