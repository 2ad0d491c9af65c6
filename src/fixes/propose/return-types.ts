import type * as ts from 'typescript';
import { hasModifier, getDeclarationName } from '../../ngtsc/syntax';
import { insertAt, type Splice } from '../../util/files/splice';
import type { FlowGraph } from '../flow/graph';
import { type PrintedType, printUnionType, formatUnion } from '../flow/print-type';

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
  if (code === NO_RETURN_TYPE_CODE) {
    const type = printImplementedResult(graph, node);
    return (
      type && {
        node,
        edits: [
          ...type.imports,
          insertAt(closeParen.end, `: ${formatUnion(type.members, type.kinds)}`),
        ],
      }
    );
  }
  // `void` would break a caller that uses the return value.
  if (code !== RECURSIVE_RETURN_CODE && graph.functionsWithUsedResult.has(node)) {
    return undefined;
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

/**
 * Prints the type that covers what every implementation of a method returns. Returns undefined if
 * some may be unknown, or if only some of them return a value.
 */
function printImplementedResult(
  { reader, flows, isWhole, functionsWithUsedResult }: FlowGraph,
  method: ts.SignatureDeclaration,
): PrintedType | undefined {
  const { ts } = reader;
  if (!ts.isMethodSignature(method) && !hasModifier(ts, method, ts.SyntaxKind.AbstractKeyword)) {
    return undefined;
  }
  const results = (flows.implementations.get(method) ?? [])
    .flatMap((type) => type.getNonNullableType().getCallSignatures())
    .map((signature) => signature.getReturnType());
  const voidCount = results.filter(({ flags }) => flags & ts.TypeFlags.Void).length;
  if (voidCount < results.length) {
    return voidCount === 0 ? printUnionType(reader, results, method) : undefined;
  }
  return (isWhole || voidCount > 0) && !functionsWithUsedResult.has(method)
    ? { members: ['void'], kinds: [], imports: [] }
    : undefined;
}
