import { askModel } from '../../analysis/built-in-tools';
import { getDeclarationId } from '../../analysis/routes/reader';
import { defineCheck } from '../../model/check';

export const missingComponentImport = defineCheck({
  name: 'missingComponentImport',
  docs: {
    group: 'correctness',
    description: 'A component that is not imported, where a directive keeps NG8001 quiet.',
  },
  isLocal: true,
  yieldsTo: ['NG8001'],
  visitor: {
    element(node, context) {
      const { name, startTag } = node;
      const directives = /^(?!ng-)\w+-/.test(name) ? context.directivesOf(node) : [];
      if (
        directives.length === 0 ||
        directives.some(
          ({ isComponent, selector }) => isComponent || selector.toLowerCase().includes(name),
        )
      ) {
        return;
      }
      const { component } = context;
      const missing = askModel(context, 'findComponentFor', getDeclarationId(component), name);
      if (missing) {
        context.report({
          at: { start: startTag.start + 1, end: startTag.start + 1 + name.length },
          message: `<${name}> renders as an empty tag, because ${missing} is not imported. Angular does not report NG8001, since a directive matches the element. Add ${missing}, or its NgModule, to the imports.`,
          isLikelyBug: true,
        });
      }
    },
  },
});
