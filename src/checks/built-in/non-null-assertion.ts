import { defineCheck } from '../../model/check';
import { excerpt } from '../../model/identity';

export const nonNullAssertion = defineCheck({
  name: 'nonNullAssertion',
  docs: { group: 'escapes', description: 'The `!` operator in TypeScript.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      if (context.ts.isNonNullExpression(node)) {
        context.report({
          at: node,
          message: `'!' hides that '${excerpt(node.expression.getText(), 8)}' may be null or undefined, and then this throws. Test it first, or use '?.'.`,
        });
      }
    },
  },
});
