import { defineCheck, type Renderings, type TemplateContext } from '../../model/check';
import type { Element, Expression } from '../../model/template-nodes';
import { withoutParentheses } from '../../model/template-walk';
import { findOutletRenderings, getTemplateVariables } from '../../analysis/outlets';
import { isAnyUnknownOrGeneric, getNonNullishMembers } from '../../analysis/types';
import { formatDidYouMean } from '../../util/words';

const MAX_OUTLETS_SHOWN = 3;

export const templateContextMismatch = defineCheck({
  name: 'templateContextMismatch',
  docs: {
    group: 'correctness',
    description: 'An `ng-template` that misuses the context its outlets pass.',
  },
  isLocal: true,
  retypes: findOutletRenderings,
  visitor: {
    template(context) {
      const renderings = findOutletRenderings(context);
      const getRelatedOutlets = (template: Element): ReturnType<typeof createOutletNotes> =>
        createOutletNotes(renderings, template);
      for (const [template, outlets] of renderings) {
        const lists = outlets.map((outlet) => getContextKeys(outlet.context, context));
        const keys = lists.every((list) => list !== undefined) ? lists.flat() : undefined;
        for (const variable of getTemplateVariables(template).filter(
          (item) => keys && !keys.includes(item.value) && context.usesOf(item).length > 0,
        )) {
          context.report({
            at: variable,
            isLikelyBug: true,
            message: `No outlet passes '${variable.value}', so '${variable.name}' is always undefined.${formatDidYouMean(variable.value, keys ?? [])}`,
            related: getRelatedOutlets(template),
          });
        }
      }
      context.retype(renderings, ({ errors }) => {
        errors.forEach((error) =>
          context.report({
            at: error,
            message: error.message,
            related: getRelatedOutlets(error.template),
          }),
        );
      });
    },
  },
});

function createOutletNotes(
  renderings: Renderings,
  template: Element,
): { at: Expression | Element['startTag']; message: string }[] {
  return (renderings.get(template) ?? [])
    .slice(0, MAX_OUTLETS_SHOWN)
    .map(({ outlet, context }) => ({
      at: context ?? outlet.startTag,
      message: 'The template gets its context from this outlet:',
    }));
}

/**
 * Returns the keys of a template context, or `undefined` if they are not known. A declared type may
 * list fewer keys than the value has.
 */
function getContextKeys(
  expression: Expression | undefined,
  context: TemplateContext,
): string[] | undefined {
  const value = expression && withoutParentheses(expression);
  if (!value) {
    return [];
  }
  if (value.kind === 'object' && !value.keys.includes('...')) {
    return [...value.keys];
  }
  const type = context.typeOf(value);
  const parts = type && getNonNullishMembers(context, type);
  const isKnown = parts?.every(
    (part) =>
      !isAnyUnknownOrGeneric(context, part) &&
      !part.getStringIndexType() &&
      part.getProperties().length > 0,
  );
  return isKnown
    ? parts?.flatMap((part) => part.getProperties().map(({ name }) => name))
    : undefined;
}
