import { defineCheck, type Directive, type SourceContext } from '../../model/check';

export const misplacedStructuralDirective = defineCheck({
  name: 'misplacedStructuralDirective',
  docs: { group: 'correctness', description: '`[ngIf]` and its kin on an ordinary element.' },
  isLocal: true,
  visitor: {
    element(node, context) {
      for (const directive of node.name === 'ng-template' ? [] : context.directivesOf(node)) {
        const directiveAttributes = node.attributes.filter(
          ({ name }) => directive.selector.includes(`[${name}]`) || directive.inputs.has(name),
        );
        const attribute = directiveAttributes.find(({ name }) =>
          directive.selector.includes(`[${name}]`),
        );
        if (!attribute || directive.isComponent || !needsTemplate(directive, context)) {
          continue;
        }
        const hasOtherStructuralDirective =
          node.parent?.kind === 'element' && node.parent.isShorthand;
        const writtenName = /^\[?\w+\]?/.exec(context.textOf(attribute))?.[0] ?? '';
        const isFixable =
          directiveAttributes.length === 1 &&
          !hasOtherStructuralDirective &&
          (attribute.form === 'bound'
            ? writtenName.startsWith('[')
            : attribute.form === 'static' && attribute.value === '');
        context.report({
          at: attribute,
          message: `${directive.name} needs a template, so Angular throws when this renders. Write it with a '*', or put it on an <ng-template>.`,
          isLikelyBug: true,
          fix: isFixable
            ? {
                isSafe: false,
                edits: [
                  {
                    start: attribute.start,
                    end: attribute.start + writtenName.length,
                    text: `*${attribute.name}`,
                  },
                ],
              }
            : undefined,
        });
      }
    },
  },
});

/** Whether a directive injects a `TemplateRef` that is not optional. */
function needsTemplate({ declaration }: Directive, context: SourceContext): boolean {
  const { ts } = context;
  const text = context.sourceOf(declaration);
  if (
    !text.includes('TemplateRef') ||
    (declaration.getSourceFile().isDeclarationFile && /\b(optional|skipSelf): true/.test(text))
  ) {
    return false;
  }
  return declaration.members.some((member) =>
    ts.isConstructorDeclaration(member)
      ? member.parameters.some(
          (parameter) =>
            /^(\w+\.)?TemplateRef<[^|]*>$/.test(parameter.type?.getText() ?? '') &&
            !parameter.questionToken &&
            !ts.getDecorators(parameter)?.length,
        )
      : ts.isPropertyDeclaration(member) &&
        /^inject(<.*>)?\(TemplateRef(<.*>)?\)/.test(member.initializer?.getText() ?? ''),
  );
}
