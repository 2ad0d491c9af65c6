import { blameNullable, mayBeNullish } from '../../analysis/assertions';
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
        const type = context.hasNullChecks ? context.typeOf(value) : undefined;
        const isNeedless = type && value.kind !== 'index' && !mayBeNullish(context, type);
        const [callee = value] = value.kind === 'call' ? value.operands : [];
        context.report({
          at: node,
          message: isNeedless
            ? `The '!' after '${text}' is not needed. Remove it.`
            : `'!' hides that '${text}' may be null or undefined. Write '@if (${text}; as value)' around it, or use '?.'.`,
          fix: isNeedless
            ? { isSafe: true, edits: [{ start: node.end - 1, end: node.end, text: '' }] }
            : undefined,
          cause: blameNullable(context, context.symbolOf(callee)),
        });
      }
    },
  },
});
