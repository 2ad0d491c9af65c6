import { findAngularDirective, findFormParent } from '../../analysis/element-providers';
import { defineCheck } from '../../model/check';

const ERRORS: Readonly<Record<string, string>> = {
  formControlName: 'NG01050',
  formGroupName: 'NG01053',
  formArrayName: 'NG01054',
};

export const missingFormParent = defineCheck({
  name: 'missingFormParent',
  docs: {
    group: 'correctness',
    description: '`formControlName` or its kin with no `formGroup` around it (NG01050).',
  },
  isLocal: true,
  visitor: {
    attribute({ name, nameSpan, parent: element }, context) {
      const isNamedPart =
        Object.hasOwn(ERRORS, name) &&
        element.kind === 'element' &&
        findAngularDirective(element, new RegExp(`^${name}$`, 'i'), context);
      if (isNamedPart && /^(none|NgForm)$/.test(findFormParent(element, context) ?? '')) {
        context.report({
          at: nameSpan,
          message: `This template has no [formGroup] around ${name}, so Angular throws ${ERRORS[name] ?? ''}. Add one, or hand on the parent's ControlContainer in viewProviders.`,
          isLikelyBug: true,
        });
      }
    },
  },
});
