import { askModel } from '../../analysis/built-in-tools';
import { findAssignedValues, findUsesOfReadMember } from '../../analysis/member-assignments';
import { getDeclarationId } from '../../analysis/routes/reader';
import { defineCheck, type TemplateContext } from '../../model/check';
import type { Expression } from '../../model/template-nodes';
import { getDeclarationName } from '../../ngtsc/syntax';

export const unassignedField = defineCheck({
  name: 'unassignedField',
  docs: {
    group: 'correctness',
    description: 'A field that a template shows, and that nothing ever sets.',
  },
  isLocal: true,
  visitor: {
    expression(node, context) {
      const { ts, component } = context;
      if (node.kind !== 'read' || node.operands.length > 0 || !isShown(node, context)) {
        return;
      }
      const hasNoInitializer = component.members.some(
        (item) =>
          ts.isPropertyDeclaration(item) &&
          !item.initializer &&
          getDeclarationName(item) === node.name,
      );
      const uses = hasNoInitializer ? findUsesOfReadMember(node, context) : undefined;
      if (
        uses?.inTemplate.find((read) => isShown(read, context)) === node &&
        findAssignedValues(uses, context)?.length === 0 &&
        !component.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword) &&
        !new RegExp(`['"\`]${node.name.replaceAll('$', '\\$')}['"\`]`).test(component.getText()) &&
        !context.isExtended(component) &&
        !askModel(context, 'mayBeAssignedFromOutside', getDeclarationId(component), node.name)
      ) {
        context.report({
          at: node,
          message: `Nothing ever sets '${node.name}', so this never shows a value. Assign the field, or make it an input.`,
          isLikelyBug: true,
        });
      }
    },
  },
});

/**
 * Whether a value becomes text, itself or through a pipe or `?.`. A plain `.` throws instead, which
 * the compiler reports.
 */
function isShown(node: Expression, context: TemplateContext): boolean {
  const { parent } = node;
  const passesOn =
    parent.kind === 'pipe' || (parent.kind === 'read' && context.textOf(parent).includes('?.'));
  return (
    parent.kind === 'text' || (passesOn && parent.operands[0] === node && isShown(parent, context))
  );
}
