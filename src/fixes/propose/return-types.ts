import type * as ts from 'typescript';
import { hasModifier, getDeclarationName } from '../../ngtsc/syntax';
import { insertAt, type Splice } from '../../util/files/splice';
import type { FlowGraph } from '../flow/graph';
import { printUnionType, formatUnion } from '../flow/print-type';

/** Edits to the type of one declaration. */
export interface DeclarationEdits {
  readonly node: ts.Node;
  readonly edits: readonly Splice[];
}

/** The code for a function that implicitly returns `any` because it has no return type. */
const NO_RETURN_TYPE_CODE = 7010;
/** The code for a function whose return type cannot be inferred because it refers to itself. */
const RECURSIVE_RETURN_CODE = 7023;
/** The codes for a function in which some code path returns no value. */
const MISSING_RETURN_CODES = [2366, 7030];

/**
 * Writes a function's return type if the compiler cannot infer it, or adds `| void` if some code
 * path returns nothing.
 */
export function declareReturnType(
  graph: FlowGraph,
  flagged: ts.Node,
  code: number,
): DeclarationEdits | undefined {
  const { reader } = graph;
  const { ts, checker } = reader;
  const node = [NO_RETURN_TYPE_CODE, RECURSIVE_RETURN_CODE, ...MISSING_RETURN_CODES].includes(code)
    ? ts.findAncestor(flagged, ts.isFunctionLike)
    : undefined;
  const closeParen = node?.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  if (
    !node ||
    !closeParen ||
    ts.isAccessor(node) ||
    hasModifier(ts, node, ts.SyntaxKind.AsyncKeyword)
  ) {
    return undefined;
  }
  // `void` would break a caller that uses the return value.
  if (code !== RECURSIVE_RETURN_CODE && graph.functionsWithUsedResult.has(node)) {
    return undefined;
  }
  if (code === NO_RETURN_TYPE_CODE) {
    return 'body' in node && node.body
      ? undefined
      : { node, edits: [insertAt(closeParen.end, ': void')] };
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
    ts.isCallExpression(value) &&
    value.expression.getText().split('.').at(-1) === getDeclarationName(node);
  const types = reader
    .findReturnedExpressions(node)
    .filter((value) => !isRecursion(value))
    .map((value) => checker.getTypeAtLocation(value));
  const type = printUnionType(reader, types, node);
  const text =
    type &&
    formatUnion(type.members, type.kinds) + (code === RECURSIVE_RETURN_CODE ? '' : ' | void');
  return type && { node, edits: [...type.imports, insertAt(closeParen.end, `: ${text ?? ''}`)] };
}
