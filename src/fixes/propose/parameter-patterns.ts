import type * as ts from 'typescript';
import type { FlowGraph } from '../flow/graph';
import { formatUnion, printUnionType } from '../flow/print-type';
import { insertAnnotation } from '../flow/slot-writer';
import { listUses } from '../flow/uses';
import type { DeclarationEdits } from './return-types';

/** The codes for a rest parameter, and for a name in a destructured parameter, that have no type. */
const UNTYPED_REST_CODE = 7019;
const UNTYPED_PATTERN_CODE = 7031;

/** Types `...ids` or `{ name }` from its arguments, if the function is only ever called directly. */
export function declareParameterPattern(
  graph: FlowGraph,
  flagged: ts.Node,
  code: number,
): DeclarationEdits | undefined {
  const { reader } = graph;
  const { ts, checker } = reader;
  const node =
    code === UNTYPED_REST_CODE || code === UNTYPED_PATTERN_CODE
      ? ts.findAncestor(flagged, ts.isParameter)
      : undefined;
  const calls = node && !node.type && graph.isWhole ? listCalls(graph, node.parent) : undefined;
  if (!node || !calls) {
    return undefined;
  }
  const index = node.parent.parameters.indexOf(node);
  const values = calls.flatMap((call) =>
    call.arguments.slice(index, node.dotDotDotToken ? undefined : index + 1),
  );
  // The type of a spread argument is that of its elements.
  const type = printUnionType(
    reader,
    values.map((value) => checker.getTypeAtLocation(value)),
    node,
  );
  const union = type && formatUnion(type.members, type.kinds);
  const text = node.dotDotDotToken
    ? union?.includes(' | ')
      ? `(${union})[]`
      : `${union ?? ''}[]`
    : union;
  return (
    type && { node, edits: [...type.imports, ...insertAnnotation(ts, node, `: ${text ?? ''}`)] }
  );
}

/** Lists the calls of a function or method. Returns undefined if it is also passed on as a value. */
function listCalls(
  graph: FlowGraph,
  declaration: ts.SignatureDeclaration,
): ts.CallExpression[] | undefined {
  const { ts } = graph.reader;
  const { name } = declaration;
  if (!name || !ts.isIdentifier(name)) {
    return undefined;
  }
  const calls = listUses(graph, declaration, name).map((callee) =>
    ts.isCallExpression(callee.parent) && callee.parent.expression === callee
      ? callee.parent
      : undefined,
  );
  return calls.every((call) => call !== undefined) ? calls : undefined;
}
