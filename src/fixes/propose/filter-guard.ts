import type * as ts from 'typescript';
import { findAll } from '../../ngtsc/syntax';
import { insertAt } from '../../util/files/splice';
import { includesKind } from '../flow/type-queries';
import { conditionExcludesKind } from '../flow/narrowing';
import { NULLISH_KINDS } from '../flow/slots';
import { printUnionType } from '../flow/print-type';
import type { TermReader } from '../flow/term';
import type { DeclarationEdits } from './return-types';

/**
 * Adds a type predicate to a `filter` callback in the diagnostic's statement, if the callback
 * provably drops null and undefined. For example, `filter((user) => !!user)` becomes
 * `filter((user): user is User => !!user)`.
 */
export function addFilterTypeGuard(
  reader: TermReader,
  flagged: ts.Node,
  { messageText }: ts.Diagnostic,
): DeclarationEdits | undefined {
  const { ts } = reader;
  const statement = /\b(null|undefined)\b/.test(ts.flattenDiagnosticMessageText(messageText, ' '))
    ? ts.findAncestor(
        flagged,
        (node) =>
          ts.isReturnStatement(node) ||
          ts.isExpressionStatement(node) ||
          ts.isVariableStatement(node) ||
          ts.isClassElement(node),
      )
    : undefined;
  return (
    statement && !ts.isFunctionLike(statement) ? findAll(ts, statement, ts.isCallExpression) : []
  )
    .filter(({ expression }) => /(^|\.)filter$/.test(expression.getText().slice(-7)))
    .map(({ arguments: [test] }) =>
      test && ts.isArrowFunction(test) ? addTypePredicate(reader, test) : undefined,
    )
    .find(Boolean);
}

function addTypePredicate(
  reader: TermReader,
  node: ts.ArrowFunction,
): DeclarationEdits | undefined {
  const { ts, checker } = reader;
  const [parameter] = node.parameters;
  const signature = checker.getSignatureFromDeclaration(node);
  const isPlainTest =
    signature &&
    signature.getReturnType().flags & ts.TypeFlags.BooleanLike &&
    !checker.getTypePredicateOfSignature(signature);
  if (!parameter || !ts.isIdentifier(parameter.name) || node.type || !isPlainTest) {
    return undefined;
  }
  const name = parameter.name.text;
  const type = checker.getTypeAtLocation(parameter);
  const kinds = NULLISH_KINDS.filter((kind) => includesKind(reader, type, kind));
  const nonNullType =
    kinds.length > 0 &&
    kinds.every((kind) => conditionExcludesKind(reader, node.body, true, name, kind))
      ? printUnionType(reader, [type], node)
      : undefined;
  const closeParen = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const text = `: ${name} is ${nonNullType?.members.join(' | ') ?? ''}`;
  const edits = closeParen
    ? [insertAt(closeParen.end, text)]
    : [insertAt(parameter.getStart(), '('), insertAt(parameter.end, `)${text}`)];
  return nonNullType && { node, edits: [...nonNullType.imports, ...edits] };
}
