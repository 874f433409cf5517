import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../emulator/isa/hex';
import { commandIn } from '../debugger/console/commands';
import { DebuggerError } from '../debugger/errors';
import { evaluate, ExpressionError, type Scope } from '../debugger/expressions/evaluate';
import { assignedValue, splitAssignment, splitFormat } from '../debugger/expressions/statement';
import type { Radix, Value } from '../debugger/expressions/value';
import { childNamed, type Parent, type VariableNode } from '../debugger/variables/node';
import { scopesOf } from '../debugger/variables/scopes';
import { expressionNode, placeNode } from '../debugger/variables/value-node';
import { count, integer, page, text } from './arguments';
import { consoleHost } from './console';
import { applyEdit } from './edits';
import type { Body, RequestGroup } from './group';
import type { Session } from './session';

type Shown = Pick<
  DebugProtocol.Variable,
  'value' | 'type' | 'variablesReference' | 'indexedVariables' | 'memoryReference'
>;

/** The frame in which values are read, and how they are shown. */
interface View {
  readonly level?: number;
  /** From a suffix. It passes on to the rows beneath. */
  readonly radix?: Radix;
  readonly format?: DebugProtocol.ValueFormat;
}

function show(node: VariableNode, { level, radix, format }: View, session: Session): Shown {
  const reading = node.read(session.scope(level), radix ?? (format?.hex ? 16 : session.radix));
  const { text: value, type, address, parts } = reading;
  return {
    value,
    type: session.client.supportsVariableType ? type : undefined,
    variablesReference: parts ? session.parents.add({ node: parts, level, radix }) : 0,
    indexedVariables: parts?.length,
    memoryReference: address === undefined ? undefined : hex(address),
  };
}

/** A row that cannot be read says why, and leaves its neighbours alone. */
function row(node: VariableNode, view: View, session: Session): DebugProtocol.Variable {
  const presentationHint = node.assign ? undefined : { attributes: ['readOnly'] };
  const label = { name: node.name, evaluateName: node.expression, presentationHint };
  try {
    return { ...label, ...show(node, view, session) };
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return { ...label, value: `<${error.message}>`, variablesReference: 0 };
  }
}

function store(node: VariableNode, value: Value, view: View, session: Session): Shown {
  if (!node.assign) throw new DebuggerError(`"${node.name}" is read-only.`);
  applyEdit(node.assign(value, session.scope(view.level)), session);
  return show(node, view, session);
}

/** An editor offers the shown text for editing, so what follows the number may come back with it. */
function newValue(value: unknown, { level }: View, session: Session): Value {
  const given = text(value, 'value');
  const shown = /^(-?\d\w*) (?:\(.*\)|\[.*\]|<[^\s<>]+>(?: ".*)?|'.+'|".*)$/.exec(given);
  return evaluate(shown?.[1] ?? given, session.scope(level));
}

function parentOf(
  args: Pick<DebugProtocol.VariablesArguments, 'variablesReference' | 'format'>,
  session: Session,
): { parent: Parent; view: View } {
  const { node, level, radix } = session.parents.get(integer(args.variablesReference, 'variablesReference'));
  return { parent: node, view: { level, radix, format: args.format } };
}

function childrenOf(
  parent: Parent,
  args: DebugProtocol.VariablesArguments,
  scope: Scope,
): readonly VariableNode[] {
  const isArray = parent.length !== undefined;
  if (args.filter && args.filter !== (isArray ? 'indexed' : 'named')) return [];
  if (!isArray) return page(parent.children(scope), args.start, args.count);
  return parent.children(scope, count(args.start ?? 0, 'start'), count(args.count ?? 0, 'count'));
}

function expressionOf(
  args: Pick<DebugProtocol.EvaluateArguments, 'expression' | 'frameId' | 'format'>,
  session: Session,
): { expression: string; view: View } {
  const { expression, radix } = splitFormat(text(args.expression, 'expression'));
  return { expression, view: { level: session.levelOf(args.frameId), radix, format: args.format } };
}

export const variableRequests: RequestGroup = {
  capabilities: {
    supportsSetVariable: true,
    supportsSetExpression: true,
    supportsEvaluateForHovers: true,
    supportsValueFormattingOptions: true,
  },
  handlers: {
    scopes(args: DebugProtocol.ScopesArguments, session): Body<DebugProtocol.ScopesResponse> {
      const level = session.frames.get(integer(args.frameId, 'frameId'));
      const scopes = scopesOf(session.debugger.target, session.scope(level)).map((node) => ({
        name: node.name,
        presentationHint: node.kind,
        variablesReference: session.parents.add({ node, level }),
        expensive: false,
      }));
      return { scopes };
    },

    variables(args: DebugProtocol.VariablesArguments, session): Body<DebugProtocol.VariablesResponse> {
      const { parent, view } = parentOf(args, session);
      const nodes = childrenOf(parent, args, session.scope(view.level));
      return { variables: nodes.map((node) => row(node, view, session)) };
    },

    setVariable(args: DebugProtocol.SetVariableArguments, session): Body<DebugProtocol.SetVariableResponse> {
      const { parent, view } = parentOf(args, session);
      const name = text(args.name, 'name');
      const node = childNamed(parent, name, session.scope(view.level));
      if (!node) throw new DebuggerError(`There is no variable "${name}" here.`);
      return store(node, newValue(args.value, view, session), view, session);
    },

    setExpression(
      args: DebugProtocol.SetExpressionArguments,
      session,
    ): Body<DebugProtocol.SetExpressionResponse> {
      const { expression, view } = expressionOf(args, session);
      const node = placeNode(expression, session.scope(view.level));
      return store(node, newValue(args.value, view, session), view, session);
    },

    async evaluate(
      args: DebugProtocol.EvaluateArguments,
      session,
    ): Promise<Body<DebugProtocol.EvaluateResponse>> {
      const { expression, view } = expressionOf(args, session);
      const scope = session.scope(view.level);
      // Hovers and watches are evaluated unasked, so only the console may change anything.
      const inConsole = args.context === 'repl';
      const command = inConsole && commandIn(args.expression, scope);
      if (command) return { result: await command(consoleHost(scope, session)), variablesReference: 0 };
      const edit = inConsole && splitAssignment(expression);
      const { value, ...rest } = edit
        ? store(placeNode(edit.target, scope), assignedValue(edit, scope), view, session)
        : show(expressionNode(expression), view, session);
      return { result: value, ...rest };
    },
  },
};
