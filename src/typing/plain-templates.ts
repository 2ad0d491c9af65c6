import { type Check, defineCheck } from '../model/check';
import { descendantsOf } from '../model/template-walk';
import { renderingsIn, variablesOf } from '../analysis/outlets';

/**
 * Creates a check that proposes to declare the inferred context type of each `<ng-template>` whose
 * variables are `any`.
 *
 * @param directiveFile The file that has, or will have, the `TypedContext` directive.
 */
export function plainTemplates(directiveFile: string): Check {
  return defineCheck({
    name: 'plainTemplates',
    docs: { description: 'An ng-template whose variables are any.' },
    visitor: {
      template(context) {
        const { ts, checker, component } = context;
        const untyped = descendantsOf(context.roots).flatMap((node) =>
          node.kind === 'element' &&
          !node.isShorthand &&
          variablesOf(node).some(
            (variable) => (context.typeOf(variable)?.flags ?? 0) & ts.TypeFlags.Any,
          )
            ? node
            : [],
        );
        const renderings = renderingsIn(context);
        const taken = new Set(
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
              variablesOf(template).map((variable) => [variable.value, result.typeOf(variable)]),
            );
            const unknown = [...types].find(
              ([, type]) => type === undefined || /\bthis\b/.test(type),
            )?.[0];
            if (!renderings.has(template) || unknown !== undefined) {
              const why = renderings.has(template)
                ? `the type of '${unknown ?? ''}' is not known`
                : 'something other than an outlet of this component renders it';
              context.report({ at: template, message: `${label}: ${why}` });
              continue;
            }
            let member = `${reference ?? 'template'}Context`;
            while (taken.has(member)) {
              member += 'Type';
            }
            taken.add(member);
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
