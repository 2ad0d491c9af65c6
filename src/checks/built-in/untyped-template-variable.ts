import { defineCheck } from '../../model/check';
import { descendantsOf } from '../../model/template-walk';
import { findOutletRenderings, getTemplateVariables } from '../../analysis/outlets';

export const untypedTemplateVariable = defineCheck({
  name: 'untypedTemplateVariable',
  docs: {
    group: 'escapes',
    description: 'A `let-` variable that is used, is `any` and cannot be inferred.',
  },
  isLocal: true,
  retypes: findOutletRenderings,
  visitor: {
    template(context) {
      const untyped = descendantsOf(context.roots)
        .flatMap((node) =>
          node.kind === 'element' && !node.isShorthand ? getTemplateVariables(node) : [],
        )
        .filter(
          (variable) =>
            context.usesOf(variable).length > 0 &&
            (context.typeOf(variable)?.flags ?? 0) & context.ts.TypeFlags.Any,
        );
      if (untyped.length === 0) {
        return;
      }
      context.retype(findOutletRenderings(context), (result) => {
        for (const variable of untyped.filter((item) => result.typeOf(item) === undefined)) {
          context.report({
            at: variable.nameSpan,
            message: `'${variable.name}' is any, so nothing that uses it is checked. Put a directive with an ngTemplateContextGuard on this template.`,
          });
        }
      });
    },
  },
});
