import { blameMissingMember, removeIfNeedless } from '../../analysis/assertions';
import { defineCheck } from '../../model/check';

export const explicitAny = defineCheck({
  name: 'explicitAny',
  docs: { group: 'escapes', description: 'The type `any` in TypeScript.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      if (node.kind === context.ts.SyntaxKind.AnyKeyword) {
        const cast = context.ts.isAsExpression(node.parent) ? node.parent : undefined;
        const isRead = cast && context.ts.isPropertyAccessExpression(cast.parent.parent);
        context.report({
          at: node,
          fix: cast && removeIfNeedless(context, cast, cast.expression),
          cause: isRead
            ? blameMissingMember(context.checker.getTypeAtLocation(cast.expression))
            : undefined,
          message:
            "'any' turns off type checking for all that it touches. Name the type, or write 'unknown' and narrow it.",
        });
      }
    },
  },
});
