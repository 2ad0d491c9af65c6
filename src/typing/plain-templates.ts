import { type Check, defineCheck } from '../model/check';
import { descendantsOf } from '../model/template-walk';
import { findOutletRenderings, getTemplateVariables } from '../analysis/outlets';

/**
 * Creates a check that proposes to declare the inferred context type of each `<ng-template>` whose
 * variables are `any`.
 *
 * @param directiveFile The file that has, or will have, the `TypedContext` directive.
 */
export function createPlainTemplatesCheck(directiveFile: string): Check {
  return defineCheck({
    name: 'plainTemplates',
    docs: { description: 'An ng-template whose variables are any.' },
    visitor: {
      template(context) {
        const { ts, checker, component } = context;
        const untyped = descendantsOf(context.roots).flatMap((node) =>
          node.kind === 'element' &&
          !node.isShorthand &&
          getTemplateVariables(node).some(
            (variable) => (context.typeOf(variable)?.flags ?? 0) & ts.TypeFlags.Any,
          )
            ? node
            : [],
        );
        const renderings = findOutletRenderings(context);
        const usedMemberNames = new Set(
          checker
            .getTypeAtLocation(component)
            .getProperties()
            .map(({ name }) => name),
        );
        context.retype(renderings, (result) => {
          for (const template of untyped) {
            const reference = template.attributes.find(({ form }) => form === 'reference')?.name;
            const label = `<ng-template${reference ? ` #${reference}` : ''}>`;
            const types = new Map(
              getTemplateVariables(template).map((variable) => [
                variable.value,
                result.typeOf(variable),
              ]),
            );
            const untypedKey = [...types].find(
              ([, type]) => type === undefined || /\bthis\b/.test(type),
            )?.[0];
            if (!renderings.has(template) || untypedKey !== undefined) {
              const reason = renderings.has(template)
                ? `the type of '${untypedKey ?? ''}' is not known`
                : 'something other than an outlet of this component renders it';
              context.report({ at: template, message: `${label}: ${reason}` });
              continue;
            }
            let member = `${reference ?? 'template'}Context`;
            while (usedMemberNames.has(member)) {
              member += 'Type';
            }
            usedMemberNames.add(member);
            const keys = [...types].map(
              ([key, type]) => `${/^[\w$]+$/.test(key) ? key : `'${key}'`}: ${type ?? ''}`,
            );
            const end = template.attributes.at(-1)?.end ?? template.start;
            context.report({
              at: template,
              message: `${label}: a typed context`,
              fix: {
                isSafe: false,
                edits: [{ start: end, end, text: ` [typedContext]="${member}"` }],
                members: [`declare protected readonly ${member}: { ${keys.join('; ')} };`],
                imports: [{ name: 'TypedContext', from: directiveFile }],
                subject: member,
              },
            });
          }
        });
      },
    },
  });
}
