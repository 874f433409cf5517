import type { ClockNode, CustomRequests, InterruptSource } from '../../adapter/protocol';
import { formatFrequency } from '../../toolchain/units';

export interface Row {
  readonly id: string;
  readonly label: string;
  readonly description?: string;
  readonly tooltip?: string;
  readonly icon?: string;
  readonly color?: string;
  readonly expanded?: boolean;
  /** Where a click leads. */
  readonly handler?: InterruptSource['handler'];
  readonly children?: readonly Row[];
}

function iconOf({ pending, obstacles, factor }: InterruptSource): Pick<Row, 'icon' | 'color'> {
  if (factor?.enabled === false) return { icon: 'circle-slash', color: 'disabledForeground' };
  if (obstacles.length > 0) return { icon: 'debug-pause', color: 'list.warningForeground' };
  return pending ? { icon: 'zap', color: 'charts.green' } : { icon: 'circle-large' };
}

function sourceRow(source: InterruptSource): Row {
  const { vector, name, title, factor, pending, obstacles, count, handler } = source;
  const id = `vector ${vector}`;
  const settings: Row[] = factor
    ? [
        { id: 'level', label: 'Level', description: `${factor.level} (${factor.levelField})` },
        { id: 'enable', label: 'Enable', description: `${Number(factor.enabled)} (E${factor.id})` },
        { id: 'flag', label: 'Flag', description: `${Number(pending)} (F${factor.id})` },
      ]
    : [];
  const details: Row[] = [
    ...obstacles.map((obstacle) => ({ id: obstacle, label: 'Not taken', description: obstacle })),
    ...settings,
    { id: 'handler', label: 'Handler', description: handler?.name ?? 'none', handler },
    { id: 'count', label: 'Taken', description: `${count}×` },
  ];
  const summary = [
    pending && `pending: ${obstacles.join(', ') || 'taken next'}`,
    factor && `level ${factor.level}`,
    factor && !factor.enabled && !pending && 'disabled',
    count > 0 && `${count}×`,
    handler?.name,
  ];
  return {
    id,
    label: name,
    description: summary.filter(Boolean).join(' · '),
    tooltip: [`Vector ${vector}: ${title}`, ...details.map((row) => `${row.label}: ${row.description}`)].join(
      '\n',
    ),
    ...iconOf(source),
    handler,
    children: details.map((row) => ({ ...row, id: `${id} ${row.id}` })),
  };
}

function clockRow({ name, hz, detail, children }: ClockNode): Row {
  return {
    id: `clock ${name}`,
    label: name,
    description: [hz > 0 ? formatFrequency(hz) : 'stopped', detail].filter(Boolean).join(' · '),
    ...(hz > 0 ? { icon: 'pulse' } : { icon: 'circle-slash', color: 'disabledForeground' }),
    expanded: name !== 'Prescaler',
    children: children.map(clockRow),
  };
}

export function interruptRows({
  enabled,
  level,
  sources,
  clocks,
}: CustomRequests['s1c33/interrupts']['response']): Row[] {
  const used = sources.filter(({ factor, pending, count }) => factor?.enabled || pending || count > 0);
  const others = sources.filter((source) => !used.includes(source));
  const none: Row = { id: 'none', label: '', description: 'Nothing is enabled or pending' };
  return [
    {
      id: 'used',
      label: 'In Use',
      description: `IE = ${Number(enabled)}, IL = ${level}`,
      tooltip: 'Sources that are enabled or pending, or have been taken',
      expanded: true,
      children: used.length > 0 ? used.map(sourceRow) : [none],
    },
    {
      id: 'others',
      label: 'Other Sources',
      description: String(others.length),
      children: others.map(sourceRow),
    },
    { id: 'clocks', label: 'Clocks', expanded: true, children: clocks.map(clockRow) },
  ];
}
