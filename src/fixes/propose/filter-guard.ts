import type * as ts from 'typescript';
import { findAll } from '../../ngtsc/syntax';
import { insertAt } from '../../util/files/splice';
import { hasKind } from '../flow/kinds';
import { excludes } from '../flow/narrowing';
import { KINDS } from '../flow/slots';
import { spelled } from '../flow/spelling';
import type { Reader } from '../flow/term';
import type { Declared } from './return-types';

/**
 * Adds a type predicate to a `filter` callback in the diagnostic's statement, if the callback
 * provably drops null and undefined. For example, `filter((user) => !!user)` becomes
 * `filter((user): user is User => !!user)`.
 */
export function guardFilter(
  reader: Reader,
  flagged: ts.Node,
  { messageText }: ts.Diagnostic,
): Declared | undefined {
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
      test && ts.isArrowFunction(test) ? guarded(reader, test) : undefined,
    )
    .find(Boolean);
}

function guarded(reader: Reader, node: ts.ArrowFunction): Declared | undefined {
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
  const kinds = KINDS.filter((kind) => hasKind(reader, type, kind));
  const present =
    kinds.length > 0 && kinds.every((kind) => excludes(reader, node.body, true, name, kind))
      ? spelled(reader, [type], node)
      : undefined;
  const close = node.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const text = `: ${name} is ${present?.members.join(' | ') ?? ''}`;
  const edits = close
    ? [insertAt(close.end, text)]
    : [insertAt(parameter.getStart(), '('), insertAt(parameter.end, `)${text}`)];
  return present && { node, edits: [...present.imports, ...edits] };
}
