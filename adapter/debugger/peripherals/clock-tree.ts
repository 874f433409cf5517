import type { Machine } from '../../../emulator/machine';
import type { PrescalerOutput } from '../../../emulator/peripherals/prescaler';
import type { ClockNode } from '../../protocol';

function node(name: string, hz: number, detail: string, children: ClockNode[] = []): ClockNode {
  return { name, hz, detail, children };
}

function cpuNode({ chip: { clocks, board }, cpu: { mode } }: Machine): ClockNode {
  const { cpuHz } = clocks;
  const divisor = clocks.cpuOnOsc3 ? clocks.pllHz / cpuHz : 1;
  const busRuns = mode === 'running' || mode === 'halt';
  const bus = node('Bus', busRuns ? cpuHz / board.busRatio : 0, `÷${board.busRatio}`);
  return mode === 'running'
    ? node('CPU', cpuHz, `÷${divisor}`, [bus])
    : node('CPU', 0, mode.toUpperCase(), [bus]);
}

function prescalerNode({ chip: { clocks, prescaler } }: Machine): ClockNode {
  const tap = (name: string, { hz, divisor }: PrescalerOutput): ClockNode => node(name, hz, `θ/${divisor}`);
  return node('Prescaler', clocks.thetaHz, 'θ', [
    ...prescaler.timers16.map((output, n) => tap(`16-bit timer ${n}`, output)),
    ...prescaler.timers8.map((output, n) => tap(`8-bit timer ${n}`, output)),
    tap('A/D converter', prescaler.adc),
  ]);
}

/** The two oscillators, each with what it drives now. */
export function clockTree(machine: Machine): ClockNode[] {
  const { board, clocks, io } = machine.chip;
  const fast: ClockNode[] = [];
  const slow: ClockNode[] = [];
  (clocks.cpuOnOsc3 ? fast : slow).push(cpuNode(machine));
  (io.field('PSCDT0').isSet ? slow : fast).push(prescalerNode(machine));
  slow.push(node('Clock timer', clocks.osc1.hz, ''));
  const osc3Hz = clocks.osc3Running ? board.osc3Hz : 0;
  return [
    node(
      'OSC3',
      osc3Hz,
      '',
      board.pll === 1 ? fast : [node('PLL', osc3Hz * board.pll, `×${board.pll}`, fast)],
    ),
    node('OSC1', io.field('SOSC1').isSet ? board.osc1Hz : 0, '', slow),
  ];
}
