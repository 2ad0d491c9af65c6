import { defineCheck } from '../../model/check';

export const templateAnyCast = defineCheck({
  name: 'templateAnyCast',
  docs: { group: 'escapes', description: '`$any()` in a template.' },
  isLocal: true,
  visitor: {
    expression(node, context) {
      const [callee, value] = node.kind === 'call' ? node.operands : [];
      if (
        value &&
        callee?.kind === 'read' &&
        callee.name === '$any' &&
        context.textOf(callee) === '$any'
      ) {
        context.report({
          at: node,
          message: `$any() turns off type checking for '${context.textOf(value)}'. Narrow it with @if, or type it in the component.`,
        });
      }
    },
  },
});
