import type * as ts from 'typescript';
import type { FlowGraph } from '../flow/graph';
import { formatUnion, printUnionType } from '../flow/print-type';
import { resolveSymbol } from '../flow/slots';
import { listUses } from '../flow/uses';
import type { DeclarationEdits } from './return-types';

/** The code for `object[key]` on a type without an index signature. */
const NO_INDEX_SIGNATURE_CODE = 7053;

/**
 * Replaces a written `{}`, `object` or `Object` by a `Record`, for a declaration that is indexed by a
 * string. Its values get the type of what is stored in it, if all of that is in view.
 */
export function declareRecord(
  graph: FlowGraph,
  flagged: ts.Node,
  code: number,
): DeclarationEdits | undefined {
  const { reader } = graph;
  const { ts, checker } = reader;
  const access =
    code === NO_INDEX_SIGNATURE_CODE
      ? ts.findAncestor(flagged, ts.isElementAccessExpression)
      : undefined;
  const declaration = access && resolveSymbol(reader, access.expression)?.valueDeclaration;
  const { type: node, name, initializer } = (declaration ?? {}) as Partial<ts.VariableDeclaration>;
  if (
    !declaration ||
    !node ||
    !name ||
    !/^(\{\s*\}|[oO]bject)$/.test(node.getText()) ||
    !reader.slots.getSlot('annotation', declaration)
  ) {
    return undefined;
  }
  const uses = listUses(graph, declaration, name);
  const getAssignedValue = (target: ts.Node): ts.Expression[] =>
    ts.isBinaryExpression(target.parent) &&
    target.parent.left === target &&
    target.parent.operatorToken.kind === ts.SyntaxKind.EqualsToken
      ? [target.parent.right]
      : [];
  const wholeValues = [...(initializer ? [initializer] : []), ...uses.flatMap(getAssignedValue)];
  const isInView =
    graph.isWhole &&
    wholeValues.length > 0 &&
    !ts.isParameter(declaration) &&
    !(ts.canHaveDecorators(declaration) && ts.getDecorators(declaration)) &&
    wholeValues.every(
      (value) =>
        ts.isObjectLiteralExpression(value) && value.properties.every(ts.isPropertyAssignment),
    );
  const stored = [
    ...wholeValues
      .filter(ts.isObjectLiteralExpression)
      .flatMap(({ properties }) =>
        properties.filter(ts.isPropertyAssignment).map((item) => item.initializer),
      ),
    ...uses.flatMap(({ parent }) =>
      ts.isElementAccessExpression(parent) ? getAssignedValue(parent) : [],
    ),
  ];
  const type = isInView
    ? printUnionType(
        reader,
        stored.map((value) => checker.getTypeAtLocation(value)),
        declaration,
      )
    : undefined;
  const text = `Record<string, ${type ? formatUnion(type.members, type.kinds) : 'unknown'}>`;
  return {
    node,
    edits: [...(type?.imports ?? []), { start: node.getStart(), end: node.end, text }],
  };
}
