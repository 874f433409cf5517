import type { AnalysisReport } from '../../protocol/analysis';
import type { Routine } from './code-map';

type Activity = keyof AnalysisReport['clocks'];

export const DEEPEST_PATH = 128;
export const MOST_PATHS = 50_000;

/** One call path, or a heading such as "(standby)" that has no routine. */
export class CallNode {
  clocks = 0;
  seconds = 0;
  readonly children = new Map<Routine | string, CallNode>();
  readonly depth: number;

  constructor(
    readonly name: string,
    readonly activity: Activity,
    readonly parent?: CallNode,
    readonly routine?: Routine,
  ) {
    this.depth = parent ? parent.depth + 1 : 0;
  }

  /** Outermost first. */
  get path(): string[] {
    return this.parent ? [...this.parent.path, this.name] : [];
  }
}

/** Clocks by call path. Beyond its limits it shortens paths, but still charges the right routine. */
export class CallTree {
  readonly root = new CallNode('(root)', 'program');
  shortened = false;
  private size = 0;

  heading(name: string, activity: Activity): CallNode {
    return this.root.children.get(name) ?? this.add(this.root, name, activity);
  }

  callee(caller: CallNode, routine: Routine): CallNode {
    const known = caller.children.get(routine);
    if (known) return known;
    const { parent, depth, activity } = caller;
    const tooLong = depth >= DEEPEST_PATH || (this.size >= MOST_PATHS && depth > 1);
    if (!parent || !tooLong) return this.add(caller, routine, activity);
    this.shortened = true;
    return this.callee(parent, routine);
  }

  private add(parent: CallNode, key: Routine | string, activity: Activity): CallNode {
    const node =
      typeof key === 'string'
        ? new CallNode(key, activity, parent)
        : new CallNode(key.name, activity, parent, key);
    parent.children.set(key, node);
    this.size++;
    return node;
  }
}

/** A node and all below it, each before its children. */
export function descendants(node: CallNode): CallNode[] {
  return [node, ...[...node.children.values()].flatMap(descendants)];
}
