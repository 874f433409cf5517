import {
  measureEngines,
  ownWorkload,
  printHeader,
  printRow,
  sharedWorkload,
  type Workload,
} from '../measure';

const BOARD = 'generic-60mhz';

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
  printWorkloads([ownWorkload('interrupts', BOARD), polling, ownWorkload('dma', BOARD)], runs);
}
