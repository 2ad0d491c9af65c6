import { defineCheck } from '../../model/check';
import { createExcerpt } from '../../model/identity';

export const nonNullAssertion = defineCheck({
  name: 'nonNullAssertion',
  docs: { group: 'escapes', description: 'The `!` operator in TypeScript.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      if (context.ts.isNonNullExpression(node)) {
        context.report({
          at: node,
          message: `'!' hides that '${createExcerpt(node.expression.getText(), 8)}' may be null or undefined, and then this throws. Test it first, or use '?.'.`,
        });
      }
    },
  },
});
