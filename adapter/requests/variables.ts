import type { DebugProtocol } from '@vscode/debugprotocol';
import { hex } from '../../emulator/isa/hex';
import { DebuggerError } from '../debugger/errors';
import { evaluate, ExpressionError } from '../debugger/expressions/evaluate';
import { expressionNode } from '../debugger/variables/value-node';
import type { VariableNode } from '../debugger/variables/node';
import { scopesOf } from '../debugger/variables/scopes';
import { integer, page, text } from './arguments';
import type { Body, RequestGroup } from './group';
import type { Session } from './session';

type Shown = Pick<
  DebugProtocol.Variable,
  'value' | 'variablesReference' | 'indexedVariables' | 'memoryReference'
>;

function show(node: VariableNode, level: number | undefined, session: Session): Shown {
  const { text: value, address, parts } = node.read(session.debugger.scope(level));
  return {
    value,
    variablesReference: parts ? session.parents.add({ node: parts, level }) : 0,
    indexedVariables: parts?.length,
    memoryReference: address === undefined ? undefined : hex(address),
  };
}

/** A row that cannot be read says why, and leaves its neighbours alone. */
function row(node: VariableNode, level: number | undefined, session: Session): DebugProtocol.Variable {
  const label = { name: node.name, evaluateName: node.expression };
  try {
    return { ...label, ...show(node, level, session) };
  } catch (error) {
    if (!(error instanceof ExpressionError)) throw error;
    return { ...label, value: `<${error.message}>`, variablesReference: 0 };
  }
}

function childrenOf(
  reference: unknown,
  session: Session,
  filter?: 'indexed' | 'named',
): { nodes: readonly VariableNode[]; level?: number } {
  const { node, level } = session.parents.get(integer(reference, 'variablesReference'));
  const wanted = !filter || filter === (node.length === undefined ? 'named' : 'indexed');
  return { nodes: wanted ? node.children(session.debugger.scope(level)) : [], level };
}

export const variableRequests: RequestGroup = {
  capabilities: { supportsSetVariable: true, supportsEvaluateForHovers: true },
  handlers: {
    scopes(args: DebugProtocol.ScopesArguments, session): Body<DebugProtocol.ScopesResponse> {
      const level = session.frames.get(integer(args.frameId, 'frameId'));
      const scopes = scopesOf(session.debugger.target).map((node) => ({
        name: node.name,
        presentationHint: node.kind,
        variablesReference: session.parents.add({ node, level }),
        expensive: false,
      }));
      return { scopes };
    },

    variables(args: DebugProtocol.VariablesArguments, session): Body<DebugProtocol.VariablesResponse> {
      const { nodes, level } = childrenOf(args.variablesReference, session, args.filter);
      return { variables: page(nodes, args.start, args.count).map((node) => row(node, level, session)) };
    },

    setVariable(args: DebugProtocol.SetVariableArguments, session): Body<DebugProtocol.SetVariableResponse> {
      const { nodes, level } = childrenOf(args.variablesReference, session);
      const name = text(args.name, 'name');
      const node = nodes.find((candidate) => candidate.name === name);
      if (!node) throw new DebuggerError(`There is no variable "${name}" here.`);
      const scope = session.debugger.scope(level);
      session.debugger.apply(node.assign(evaluate(text(args.value, 'value'), scope), scope));
      const movesFrames = node.expression === '%pc' || node.expression === '%sp';
      session.invalidate(movesFrames ? 'all' : 'variables');
      return show(node, level, session);
    },

    evaluate(args: DebugProtocol.EvaluateArguments, session): Body<DebugProtocol.EvaluateResponse> {
      const level = args.frameId === undefined ? undefined : session.frames.get(args.frameId);
      const { value, ...rest } = show(expressionNode(text(args.expression, 'expression')), level, session);
      return { result: value, ...rest };
    },
  },
};
