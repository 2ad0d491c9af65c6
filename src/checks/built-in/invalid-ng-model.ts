import { findAngularDirective, findFormParent } from '../../analysis/element-providers';
import { isInPackage } from '../../analysis/types';
import { defineCheck } from '../../model/check';

const STANDALONE = '[ngModelOptions]="{ standalone: true }"';

export const invalidNgModel = defineCheck({
  name: 'invalidNgModel',
  docs: {
    group: 'correctness',
    description: '`ngModel` in a form without a name, or under a `formGroup` (NG01352, NG01350).',
  },
  isLocal: true,
  visitor: {
    attribute({ name, nameSpan, form, parent: element }, context) {
      if (
        name !== 'ngModel' ||
        form === 'reference' ||
        element.kind !== 'element' ||
        !findAngularDirective(element, /^NgModel$/, context)
      ) {
        return;
      }
      const inputs = element.attributes.filter((item) => !/event|reference/.test(item.form));
      const [options] = inputs.find((item) => item.name === 'ngModelOptions')?.expressions ?? [];
      const keys = options ? (options.kind === 'object' ? options.keys : ['...']) : [];
      const standalone = options?.operands[keys.indexOf('standalone')];
      const mayBeStandalone =
        keys.includes('...') ||
        (standalone && !(standalone.kind === 'literal' && !standalone.value));
      // A directive can set the name or the options of the NgModel that it injects.
      const mayBeChanged = (): boolean =>
        context
          .directivesOf(element)
          .some(
            ({ declaration, isComponent }) =>
              !isComponent &&
              !isInPackage(declaration) &&
              /\bNg(Model|Control)\b/.test(declaration.getText()),
          );
      const parent = mayBeStandalone ? undefined : findFormParent(element, context);
      const hasName =
        keys.includes('name') ||
        inputs.some((item) => item.name === 'name' && (item.form !== 'static' || item.value));
      const message = parent?.startsWith('Form')
        ? `ngModel cannot be part of a formGroup, so Angular throws ${parent.endsWith('Name') ? 'NG01351' : 'NG01350'}. Use formControlName, or add ${STANDALONE}.`
        : parent?.startsWith('Ng') && !hasName
          ? `ngModel needs a name inside a form, so Angular throws NG01352. Add a name attribute, or ${STANDALONE}.`
          : undefined;
      if (message && !mayBeChanged()) {
        context.report({ at: nameSpan, message, isLikelyBug: true });
      }
    },
  },
});
