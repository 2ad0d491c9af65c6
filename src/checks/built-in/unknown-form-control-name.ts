import type * as ts from 'typescript';
import { defineCheck, type TemplateContext } from '../../model/check';
import type { Attribute, Element } from '../../model/template-nodes';
import { ancestorsOf, attributeOf } from '../../model/template-walk';
import { isClosedForm } from '../../ngtsc/queries/forms';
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
      const name = NAMES.includes(node.name) ? constantOf(node) : undefined;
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
          message: `The form has no control '${name}', so Angular throws when this renders.${didYouMean(name, known) || ` It has ${known.map((item) => `'${item}'`).join(', ')}.`}`,
        });
      }
    },
  },
});

function constantOf({ form, value, expressions: [expression] }: Attribute): string | undefined {
  const bound = form === 'bound' && expression?.kind === 'literal' ? expression.value : undefined;
  return form === 'static' ? value : typeof bound === 'string' ? bound : undefined;
}

/** The controls of the group that holds an element, where their names are known. */
function controlsAround(element: Element, context: TemplateContext): ts.Type | undefined {
  const group = containerAround(element, context);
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

function containerAround(element: Element, context: TemplateContext): ts.Type | undefined {
  for (const outer of ancestorsOf(element)) {
    if (outer.kind !== 'element') {
      continue;
    }
    const root = (attributeOf(outer, 'formGroup') ?? attributeOf(outer, 'formArray'))
      ?.expressions[0];
    const nested = attributeOf(outer, 'formGroupName') ?? attributeOf(outer, 'formArrayName');
    if (root) {
      return isClosedForm(root, context) ? context.typeOf(root) : undefined;
    }
    if (nested) {
      const parent = containerAround(outer, context);
      const controls = parent && propertyType(context, parent, 'controls');
      const name = constantOf(nested);
      return (
        controls?.getNumberIndexType() ??
        (controls && name !== undefined ? propertyType(context, controls, name) : undefined)
      );
    }
  }
  return undefined;
}
