import type * as ts from 'typescript';
import { isNullable } from '../../analysis/types';
import { defineCheck, type SourceContext } from '../../model/check';
import { getImportedName } from '../../ngtsc/syntax';

const QUERY_DECORATOR = /^(View|Content)Child(ren)?$/;

export const definiteAssignment = defineCheck({
  name: 'definiteAssignment',
  docs: { group: 'escapes', description: 'The `!` in a declaration, as in `name!: string`.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      const { ts, checker } = context;
      if (!ts.isPropertyDeclaration(node) && !ts.isVariableDeclaration(node)) {
        return;
      }
      const { exclamationToken, name } = node;
      if (!exclamationToken || (ts.isPropertyDeclaration(node) && isSetByAngular(context, node))) {
        return;
      }
      const type = checker.getTypeAtLocation(node);
      const allowsUndefined =
        context.hasNullChecks &&
        ((type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0 ||
          (isNullable(context, type) && /\bundefined\b/.test(checker.typeToString(type))));
      const isNeedless =
        allowsUndefined || (ts.isPropertyDeclaration(node) && isSetInConstructor(context, node));
      context.report({
        at: name,
        message: isNeedless
          ? `The '!' after '${name.getText()}' is not needed. Remove it.`
          : `'!' hides that '${name.getText()}' is undefined until something sets it. Give it a value, or let its type be undefined.`,
        fix: isNeedless
          ? {
              isSafe: true,
              edits: [{ start: exclamationToken.getStart(), end: exclamationToken.end, text: '' }],
            }
          : undefined,
      });
    },
  },
});

/** Whether a property is a query or a required input, for which Angular's own docs write `!`. */
function isSetByAngular({ ts }: SourceContext, property: ts.PropertyDeclaration): boolean {
  return (ts.getDecorators(property) ?? []).some(({ expression }) => {
    const name = ts.isCallExpression(expression)
      ? (getImportedName(ts, expression.expression, '@angular/core') ?? '')
      : '';
    return (
      QUERY_DECORATOR.test(name) ||
      (name === 'Input' && /\brequired\s*:\s*true\b/.test(expression.getText()))
    );
  });
}

/** Whether the constructor sets a property before anything in it can read the property or return. */
function isSetInConstructor(
  { ts }: SourceContext,
  { name, parent }: ts.PropertyDeclaration,
): boolean {
  const body = parent.members.find(ts.isConstructorDeclaration)?.body;
  const target = `this.${name.getText()}`;
  const first = body?.statements.find(
    (item) => item.getText().includes(target) || /\breturn\b/.test(item.getText()),
  );
  return (
    first !== undefined &&
    ts.isExpressionStatement(first) &&
    ts.isBinaryExpression(first.expression) &&
    first.expression.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
    first.expression.left.getText() === target
  );
}
