import type * as ts from 'typescript';
import { hasModifier, nameOf } from '../../ngtsc/syntax';
import { insertAt, type Splice } from '../../util/files/splice';
import type { FlowGraph } from '../flow/graph';
import { spelled, unionOf } from '../flow/spelling';

/** Edits to the type of one declaration. */
export interface Declared {
  readonly node: ts.Node;
  readonly edits: readonly Splice[];
}

const NO_RESULT_TYPE = 7010;
const RECURSIVE = 7023;
const SILENT_PATH = [2366, 7030];

/** Says what a function returns, where the compiler cannot tell or some path returns nothing. */
export function declareResult(
  graph: FlowGraph,
  flagged: ts.Node,
  code: number,
): Declared | undefined {
  const { values } = graph;
  const { ts, checker } = values;
  const node = [NO_RESULT_TYPE, RECURSIVE, ...SILENT_PATH].includes(code)
    ? ts.findAncestor(flagged, ts.isFunctionLike)
    : undefined;
  const close = node?.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  if (!node || !close || ts.isAccessor(node) || hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword)) {
    return undefined;
  }
  // A caller that takes the result has no use for `void`.
  if (code !== RECURSIVE && graph.heeded.has(node)) {
    return undefined;
  }
  if (code === NO_RESULT_TYPE) {
    return 'body' in node && node.body
      ? undefined
      : { node, edits: [insertAt(close.end, ': void')] };
  }
  if (node.type) {
    return ts.isFunctionTypeNode(node.type)
      ? undefined
      : { node, edits: [insertAt(node.type.end, ' | void')] };
  }
  const expected = ts.isExpression(node) ? checker.getContextualType(node) : undefined;
  if (
    expected &&
    !expected.getCallSignatures().some((item) => item.getReturnType().flags & ts.TypeFlags.Void)
  ) {
    return undefined;
  }
  const isRecursion = (value: ts.Expression): boolean =>
    ts.isCallExpression(value) && value.expression.getText().split('.').at(-1) === nameOf(node);
  const types = values
    .returnedBy(node)
    .filter((value) => !isRecursion(value))
    .map((value) => checker.getTypeAtLocation(value));
  const type = spelled(values, types, node);
  const text = type && unionOf(type.members, type.kinds) + (code === RECURSIVE ? '' : ' | void');
  return type && { node, edits: [...type.imports, insertAt(close.end, `: ${text ?? ''}`)] };
}
