import type * as ts from 'typescript';
import { defineCheck, type TemplateContext } from '../../model/check';
import {
  getControlName,
  getControlType,
  findEnclosingForm,
  hasOnlyDeclaredControls,
} from '../../analysis/forms';
import { isAnyUnknownOrGeneric, getPropertyType } from '../../analysis/types';
import { formatDidYouMean } from '../../util/words';

const CONTROL_NAME_ATTRIBUTES = ['formControlName', 'formGroupName', 'formArrayName'];

export const unknownFormControlName = defineCheck({
  name: 'unknownFormControlName',
  docs: { group: 'correctness', description: 'A control name that the typed form lacks.' },
  isLocal: true,
  visitor: {
    attribute(node, context) {
      const element = node.parent;
      const name = CONTROL_NAME_ATTRIBUTES.includes(node.name) ? getControlName(node) : undefined;
      if (
        name === undefined ||
        element.kind !== 'element' ||
        !context.directivesOf(element).some(({ inputs }) => inputs.has(node.name))
      ) {
        return;
      }
      const enclosingForm = findEnclosingForm(element);
      const controls =
        enclosingForm &&
        getControlsType(getControlType(enclosingForm.form, enclosingForm.path, context), context);
      if (
        enclosingForm &&
        controls &&
        !controls.getProperty(name) &&
        hasOnlyDeclaredControls(enclosingForm.form, context)
      ) {
        const known = controls.getProperties().map((control) => control.name);
        context.report({
          at: node,
          isLikelyBug: true,
          message: `The form has no control '${name}', so Angular throws when this renders.${formatDidYouMean(name, known) || ` It has ${known.map((item) => `'${item}'`).join(', ')}.`}`,
        });
      }
    },
  },
});

/** Returns the type of a form group's `controls`, if that type lists every control by name. */
function getControlsType(
  group: ts.Type | undefined,
  context: TemplateContext,
): ts.Type | undefined {
  const controls = group && getPropertyType(context, group, 'controls');
  const hasFixedKeys =
    controls &&
    !isAnyUnknownOrGeneric(context, controls) &&
    !controls.isUnion() &&
    !controls.getStringIndexType() &&
    !controls.getNumberIndexType();
  // An empty group gets its controls later, at run time.
  return hasFixedKeys && controls.getProperties().length > 0 ? controls : undefined;
}
