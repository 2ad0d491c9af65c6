import { defineCheck } from '../../model/check';

export const explicitAny = defineCheck({
  name: 'explicitAny',
  docs: { group: 'escapes', description: 'The type `any` in TypeScript.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      if (node.kind === context.ts.SyntaxKind.AnyKeyword) {
        context.report({
          at: node,
          message:
            "'any' turns off type checking for all that it touches. Name the type, or write 'unknown' and narrow it.",
        });
      }
    },
  },
});
