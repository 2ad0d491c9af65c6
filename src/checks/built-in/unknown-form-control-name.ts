import type * as ts from 'typescript';
import { defineCheck, type TemplateContext } from '../../model/check';
import { controlNameIn, controlTypeAt, formAround, isClosedForm } from '../../analysis/forms';
import { isOpen, propertyType } from '../../analysis/types';
import { didYouMean } from '../../util/words';

const NAMES = ['formControlName', 'formGroupName', 'formArrayName'];

export const unknownFormControlName = defineCheck({
  name: 'unknownFormControlName',
  docs: { group: 'correctness', description: 'A control name that the typed form lacks.' },
  isLocal: true,
  visitor: {
    attribute(node, context) {
      const element = node.parent;
      const name = NAMES.includes(node.name) ? controlNameIn(node) : undefined;
      if (
        name === undefined ||
        element.kind !== 'element' ||
        !context.directivesOf(element).some(({ inputs }) => inputs.has(node.name))
      ) {
        return;
      }
      const around = formAround(element);
      const controls =
        around && controlsOf(controlTypeAt(around.form, around.path, context), context);
      if (around && controls && !controls.getProperty(name) && isClosedForm(around.form, context)) {
        const known = controls.getProperties().map((control) => control.name);
        context.report({
          at: node,
          isLikelyBug: true,
          message: `The form has no control '${name}', so Angular throws when this renders.${didYouMean(name, known) || ` It has ${known.map((item) => `'${item}'`).join(', ')}.`}`,
        });
      }
    },
  },
});

/** Returns the type of a form group's `controls`, if that type lists every control by name. */
function controlsOf(group: ts.Type | undefined, context: TemplateContext): ts.Type | undefined {
  const controls = group && propertyType(context, group, 'controls');
  const isFixed =
    controls &&
    !isOpen(context, controls) &&
    !controls.isUnion() &&
    !controls.getStringIndexType() &&
    !controls.getNumberIndexType();
  // An empty group gets its controls later, at run time.
  return isFixed && controls.getProperties().length > 0 ? controls : undefined;
}
