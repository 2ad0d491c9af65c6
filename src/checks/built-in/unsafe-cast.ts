import type { TypeNode } from 'typescript';
import { removeIfNeedless } from '../../analysis/assertions';
import { defineCheck } from '../../model/check';
import { createExcerpt } from '../../model/identity';
import { isWrapper } from '../../ngtsc/syntax';

export const unsafeCast = defineCheck({
  name: 'unsafeCast',
  docs: { group: 'escapes', description: 'A cast through `any` or `unknown`.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      const { ts, checker } = context;
      if (!ts.isAssertionExpression(node)) {
        return;
      }
      let inner = node.expression;
      while (isWrapper(ts, inner) && !ts.isAssertionExpression(inner)) {
        inner = inner.expression;
      }
      const castsToAnyOrUnknown = ({ type }: { type: TypeNode }): boolean =>
        !ts.isConstTypeReference(type) &&
        (checker.getTypeFromTypeNode(type).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
      if (
        ts.isAssertionExpression(inner) &&
        castsToAnyOrUnknown(inner) &&
        !castsToAnyOrUnknown(node)
      ) {
        context.report({
          at: node,
          fix: removeIfNeedless(context, node, inner.expression),
          message: `The cast through '${inner.type.getText()}' passes '${createExcerpt(inner.expression.getText(), 8)}' off as '${createExcerpt(node.type.getText(), 8)}', whatever it is. Convert it, or narrow it with a type guard.`,
        });
      }
    },
  },
});
