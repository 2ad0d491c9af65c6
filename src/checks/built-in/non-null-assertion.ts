import {
  blameNullable,
  blameReceiver,
  findSymbol,
  removeIfNeedless,
} from '../../analysis/assertions';
import { defineCheck } from '../../model/check';
import { createExcerpt } from '../../model/identity';

export const nonNullAssertion = defineCheck({
  name: 'nonNullAssertion',
  docs: { group: 'escapes', description: 'The `!` operator in TypeScript.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      if (context.ts.isNonNullExpression(node)) {
        const value = createExcerpt(node.expression.getText(), 8);
        const isNullish = /^(null|undefined)$/.test(value);
        const fix = removeIfNeedless(context, node, node.expression);
        context.report({
          at: node,
          message: fix
            ? `The '!' after '${value}' is not needed. Remove it.`
            : isNullish
              ? `'${value}!' passes ${value} off as a value. Add '| ${value}' to the type that receives it.`
              : `'!' hides that '${value}' may be null or undefined, and then this throws. Test it first, or use '?.'.`,
          fix,
          cause:
            blameNullable(context, findSymbol(context, node)) ??
            (isNullish ? blameReceiver(context, node) : undefined),
        });
      }
    },
  },
});
