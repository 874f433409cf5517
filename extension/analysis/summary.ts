import type { AnalysisReport, InterruptAnalysis } from '../../adapter/protocol';
import { formatElapsed } from '../../toolchain/units';

export function formatCount(count: number): string {
  return count.toLocaleString('en-US');
}

export function formatShare(clocks: number, total: number): string {
  return `${((100 * clocks) / (total || 1)).toFixed(1)}%`;
}

function interruptLine({ name, vector, count, worstLatency, worstDuration }: InterruptAnalysis): string {
  const parts = [`${formatCount(count)} taken`];
  if (worstLatency !== undefined) parts.push(`worst latency ${formatCount(worstLatency)} clocks`);
  if (worstDuration !== undefined) parts.push(`worst duration ${formatCount(worstDuration)} clocks`);
  return `${name} (vector ${vector}): ${parts.join(', ')}`;
}

export function summaryOf(report: AnalysisReport): string[] {
  const { totalClocks, seconds, clocks, deepestStack, interrupts, notes } = report;
  const shares = Object.entries({
    program: clocks.program,
    interrupts: clocks.interrupts,
    standby: clocks.standby,
    DMA: clocks.dma,
  }).map(([name, part]) => `${name} ${formatShare(part, totalClocks)}`);
  const where = deepestStack.path.length > 0 ? `, in ${deepestStack.path.join(' > ')}` : '';
  return [
    `${formatCount(totalClocks)} clocks in ${formatElapsed(seconds)}: ${shares.join(', ')}`,
    `Deepest stack: ${formatCount(deepestStack.bytes)} bytes${where}`,
    ...(interrupts.length > 0 ? interrupts.map(interruptLine) : ['No interrupts were taken.']),
    ...notes,
  ];
}
