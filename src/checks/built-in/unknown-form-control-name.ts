import type * as ts from 'typescript';
import { defineCheck, type TemplateContext } from '../../model/check';
import type { Element } from '../../model/template-nodes';
import { controlNameIn, controlTypeAt, formAround, isClosedForm } from '../../ngtsc/queries/forms';
import { isOpen, propertyType } from '../../ngtsc/queries/types';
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
      const controls = controlsAround(element, context);
      if (controls && !controls.getProperty(name)) {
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

/** The controls of the group that holds an element, where their names are known. */
function controlsAround(element: Element, context: TemplateContext): ts.Type | undefined {
  const around = formAround(element);
  const group =
    around && isClosedForm(around.form, context)
      ? controlTypeAt(around.form, around.path, context)
      : undefined;
  const controls = group && propertyType(context, group, 'controls');
  const isFixed =
    controls &&
    !isOpen(context, controls) &&
    !controls.isUnion() &&
    !controls.getStringIndexType() &&
    !controls.getNumberIndexType();
  // An empty group is one that the code fills in later.
  return isFixed && controls.getProperties().length > 0 ? controls : undefined;
}
