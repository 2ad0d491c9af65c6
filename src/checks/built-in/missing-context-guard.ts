import { defineCheck } from '../../model/check';
import { isNonEmptyContext, findEmbeddedViewCalls } from '../../analysis/guards';

export const missingContextGuard = defineCheck({
  name: 'missingContextGuard',
  docs: {
    group: 'escapes',
    description: 'A structural directive that passes a context and has no context guard.',
  },
  isLocal: true,
  visitor: {
    directive({ name, declaration, isComponent, hasContextGuard }, context) {
      if (
        isComponent ||
        hasContextGuard ||
        !declaration.name ||
        !findEmbeddedViewCalls(context, declaration).some(({ passed }) =>
          isNonEmptyContext(context, passed),
        )
      ) {
        return;
      }
      context.report({
        at: declaration.name,
        message: `${name} passes a context but has no ngTemplateContextGuard, so the variables of its templates are any. Run \`ng generate ng-strict:typed-templates\`.`,
      });
    },
  },
});
