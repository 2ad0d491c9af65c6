import { getBuiltInTools } from '../../analysis/built-in-tools';
import { findAngularDirective, mayProvide } from '../../analysis/element-providers';
import { defineCheck } from '../../model/check';

export const missingValueAccessor = defineCheck({
  name: 'missingValueAccessor',
  docs: {
    group: 'correctness',
    description: 'A form directive on something that is no form control (NG01203).',
  },
  isLocal: true,
  visitor: {
    attribute({ name, nameSpan, form, parent: element }, context) {
      if (
        !/^(ngModel|formControl(Name)?)$/.test(name) ||
        form === 'reference' ||
        element.kind !== 'element' ||
        !findAngularDirective(
          element,
          name === 'ngModel' ? /^NgModel$/ : /^FormControl(Name|Directive)$/,
          context,
        ) ||
        findAngularDirective(element, /ValueAccessor$/, context)
      ) {
        return;
      }
      const directives = context.directivesOf(element);
      const takesModels = Number(getBuiltInTools(context).ng.VERSION.major) >= 22;
      const hasModel = directives.some(({ inputs, outputs }) =>
        ['value', 'checked'].some((key) => inputs.has(key) && outputs.has(`${key}Change`)),
      );
      if (
        (takesModels && hasModel) ||
        /\bvalueAccessor\b/.test(context.component.getText()) ||
        mayProvide(element, ['@angular/forms', 'NG_VALUE_ACCESSOR'], context)
      ) {
        return;
      }
      const component = directives.find(({ isComponent }) => isComponent);
      const advice = component
        ? `Let ${component.name} implement ControlValueAccessor, and provide it as NG_VALUE_ACCESSOR.`
        : 'Move it to the control, import the component for this element, or add ngDefaultControl.';
      context.report({
        at: nameSpan,
        message: `<${element.name}> is no form control, so ${name} throws NG01203. ${advice}`,
        isLikelyBug: true,
      });
    },
  },
});
