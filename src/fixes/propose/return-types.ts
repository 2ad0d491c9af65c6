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

/** The code for a function that implicitly returns `any` because it has no return type. */
const NO_RESULT_TYPE = 7010;
/** The code for a function whose return type cannot be inferred because it refers to itself. */
const RECURSIVE = 7023;
/** The codes for a function in which some code path returns no value. */
const SILENT_PATH = [2366, 7030];

/**
 * Writes a function's return type if the compiler cannot infer it, or adds `| void` if some code
 * path returns nothing.
 */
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
  // `void` would break a caller that uses the return value.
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
