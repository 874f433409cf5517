// The shape of the Peripherals tree. Nodes last, so that VS Code can refresh one at a time.
import {
  BLOCK_TITLES,
  type FieldInfo,
  fieldNamed,
  type RegisterInfo,
  registerNamed,
  REGISTERS,
} from '../../emulator/registers/table';

interface Base {
  /** Unique, and always the same, so that the tree keeps its open rows. */
  readonly id: string;
  readonly name: string;
  readonly parent?: Node;
  children: Node[];
}

export interface GroupNode extends Base {
  readonly kind: 'block' | 'unit' | 'list';
  readonly title: string;
}

export interface ValueNode extends Base {
  readonly kind: 'value';
  readonly register: RegisterInfo;
  readonly field?: FieldInfo;
}

export type Node = GroupNode | ValueNode;

const UNIT = /^(?:T8_\d|T16_\d|SIO\d|HSDMA\d|[KP]\d)(?=_)/;

function unitTitle(name: string, block: string): string {
  if (block === 'PORT') return `Port ${name}`;
  return `${block.startsWith('T') ? 'Timer' : 'Channel'} ${name.at(-1)}`;
}

function valueNode(parent: Node, register: RegisterInfo, field?: FieldInfo): ValueNode {
  const { name } = field ?? register;
  const node: ValueNode = {
    kind: 'value',
    id: `${parent.id}/${name}`,
    name,
    parent,
    register,
    field,
    children: [],
  };
  if (!field) node.children = register.fields.map((one) => valueNode(node, register, one));
  return node;
}

function blockNode([block, title]: [string, string]): GroupNode {
  const node: GroupNode = { kind: 'block', id: block, name: block, title, children: [] };
  const units = new Map<string, GroupNode>();
  for (const register of REGISTERS.filter((one) => one.block === block)) {
    const name = UNIT.exec(register.name)?.[0];
    if (name && !units.has(name))
      units.set(name, {
        kind: 'unit',
        id: name,
        name,
        title: unitTitle(name, block),
        parent: node,
        children: [],
      });
    const parent = name ? units.get(name)! : node;
    parent.children.push(valueNode(parent, register));
  }
  node.children.unshift(...units.values());
  return node;
}

/** A flat list of registers and fields. Unknown names are left out. */
export function listNode(title: string, names: Iterable<string>): GroupNode {
  const node: GroupNode = { kind: 'list', id: title, name: title, title, children: [] };
  node.children = [...names].flatMap((name) => {
    const found = fieldNamed(name);
    const register = found?.register ?? registerNamed(name);
    return register ? valueNode(node, register, found?.field) : [];
  });
  return node;
}

/** The registers and fields at and below a node. */
export function valuesIn(node: Node): ValueNode[] {
  return [...(node.kind === 'value' ? [node] : []), ...node.children.flatMap(valuesIn)];
}

export const BLOCKS: readonly GroupNode[] = Object.entries(BLOCK_TITLES).map(blockNode);
