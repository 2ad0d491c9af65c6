import { defineCheck } from '../../model/check';

export const templateNonNullAssertion = defineCheck({
  name: 'templateNonNullAssertion',
  docs: { group: 'escapes', description: 'The `!` operator in a template.' },
  isLocal: true,
  visitor: {
    expression(node, context) {
      const [value] = node.kind === 'non-null' ? node.operands : [];
      if (value) {
        const text = context.textOf(value);
        context.report({
          at: node,
          message: `'!' hides that '${text}' may be null or undefined. Write '@if (${text}; as value)' around it, or use '?.'.`,
        });
      }
    },
  },
});
