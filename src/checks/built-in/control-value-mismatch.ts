import type * as ts from 'typescript';
import { defineCheck, type TemplateContext } from '../../model/check';
import type { Attribute, Element } from '../../model/template-nodes';
import { attributeOf } from '../../model/template-walk';
import { getControlName, getControlType, findEnclosingForm } from '../../analysis/forms';
import {
  isInPackage,
  isAnyUnknownOrGeneric,
  getNonNullishMembers,
  getPropertyType,
} from '../../analysis/types';

export const controlValueMismatch = defineCheck({
  name: 'controlValueMismatch',
  docs: { group: 'correctness', description: 'A form control whose type its element cannot hold.' },
  isLocal: true,
  visitor: {
    element(node, context) {
      const binding = attributeOf(node, 'formControl') ?? attributeOf(node, 'formControlName');
      const accessorType = binding && getAccessorValueType(node);
      if (!accessorType || attributeOf(node, 'readonly') || attributeOf(node, 'disabled')) {
        return;
      }
      // A directive from outside Angular's forms may be a custom value accessor, or provide one.
      const directives = context.directivesOf(node);
      const usesBuiltInAccessor = directives.every(
        ({ declaration }) =>
          isInPackage(declaration, '@angular/forms/') ||
          (isInPackage(declaration, '@angular/') &&
            !context.checker.getTypeAtLocation(declaration).getProperty('writeValue')),
      );
      const control =
        usesBuiltInAccessor && directives.some(({ inputs }) => inputs.has(binding.name))
          ? getBoundControlType(binding, node, context)
          : undefined;
      const value = control && getPropertyType(context, control, 'value');
      const parts =
        value && !isAnyUnknownOrGeneric(context, value) ? getNonNullishMembers(context, value) : [];
      const { StringLike, NumberLike, BooleanLike, Intersection } = context.ts.TypeFlags;
      const flags =
        { string: StringLike, number: NumberLike, boolean: BooleanLike }[accessorType] |
        Intersection;
      // The type `{}` accepts any value.
      const fits = (part: ts.Type): boolean =>
        (part.flags & flags) !== 0 || part.getApparentProperties().length === 0;
      if (value && parts.length > 0 && !parts.some(fits)) {
        context.report({
          at: binding,
          message: `This control is typed '${context.checker.typeToString(value)}', and its element writes a ${accessorType} into it. Give the control that type, or use an element that fits.`,
          // A string and a number look the same on screen, so mixing them up affects only the code
          // that reads the value.
          isLikelyBug:
            accessorType === 'boolean' ||
            parts.some((part) => !(part.flags & (StringLike | NumberLike))),
        });
      }
    },
  },
});

/**
 * Returns the type that Angular's built-in value accessor writes for an element, if it is known.
 */
function getAccessorValueType(element: Element): 'string' | 'number' | 'boolean' | undefined {
  const type = attributeOf(element, 'type');
  if (element.name !== 'input' || (type && type.form !== 'static')) {
    return element.name === 'textarea' ? 'string' : undefined;
  }
  const name = type?.value ?? 'text';
  return name === 'checkbox'
    ? 'boolean'
    : ['number', 'range'].includes(name)
      ? 'number'
      : ['radio', 'hidden', 'file'].includes(name)
        ? undefined
        : 'string';
}

/** Returns the type of the control that a `formControl` or `formControlName` binding refers to. */
function getBoundControlType(
  binding: Attribute,
  element: Element,
  context: TemplateContext,
): ts.Type | undefined {
  if (binding.name === 'formControl') {
    return binding.expressions[0] && context.typeOf(binding.expressions[0]);
  }
  const enclosingForm = findEnclosingForm(element);
  return (
    enclosingForm &&
    getControlType(enclosingForm.form, [...enclosingForm.path, getControlName(binding)], context)
  );
}
