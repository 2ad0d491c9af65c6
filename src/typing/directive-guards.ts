import type * as ts from 'typescript';
import { defineCheck, type Directive, type SourceContext } from '../model/check';
import { memberEdit } from '../analysis/class-edits';
import { CONTEXT_GUARD, INPUT_GUARD, isContext, ownViewsOf } from '../analysis/guards';
import { findAll, nameOf } from '../ngtsc/syntax';
import { writtenType } from '../analysis/written-type';
import { needsTruthyInput } from './truthy-input';

/** Proposes the guards that a structural directive lacks. A report without a fix says why not. */
export const directiveGuards = defineCheck({
  name: 'directiveGuards',
  docs: { description: 'A structural directive that could have guards.' },
  visitor: {
    directive(directive, context) {
      const { name, declaration, selector } = directive;
      const views = directive.isComponent ? [] : ownViewsOf(context, declaration);
      const attribute = /\[([\w-]+)\]/.exec(selector)?.[1] ?? name;
      const propose = (message: string, member?: string): void =>
        context.report({
          at: declaration.name ?? declaration,
          message,
          fix:
            member === undefined
              ? undefined
              : { isSafe: false, edits: [memberEdit(declaration, member)], subject: attribute },
        });

      const passed = views.map((view) => view.passed).filter((item) => isContext(context, item));
      if (
        passed.length > 0 &&
        !directive.hasContextGuard &&
        !declaration.members.some((member) => /^ngTemplateCont/i.test(nameOf(member)))
      ) {
        const type = contextTypeOf(directive, passed, context);
        propose(
          type ? `${name}: a context guard` : `${name}: the type of its context is not known`,
          type && contextGuard(directive, type),
        );
      }
      const property = directive.inputs.get(attribute);
      const hasGuard = declaration.members.some((member) =>
        /^ngTemplateGuard|UseIfTypeGuard$/i.test(nameOf(member)),
      );
      if (
        property &&
        !hasGuard &&
        /^\w+$/.test(attribute) &&
        views.length > 0 &&
        views.every(({ call }) => needsTruthyInput(call, declaration, property, context))
      ) {
        propose(
          `${name}: a guard that narrows '${attribute}'`,
          `static ${INPUT_GUARD}${attribute}: 'binding';`,
        );
      }
    },
  },
});

/** Returns the source of an `ngTemplateContextGuard` method that narrows the context to `type`. */
function contextGuard({ name, declaration: { typeParameters } }: Directive, type: string): string {
  const list = (print: (parameter: ts.TypeParameterDeclaration) => string): string =>
    typeParameters ? `<${typeParameters.map(print).join(', ')}>` : '';
  const head = `static ${CONTEXT_GUARD}${list((item) => item.getText())}`;
  return `${head}(_directive: ${name}${list((item) => item.name.text)}, _context: unknown): _context is ${type} {\n\treturn true;\n}`;
}

/**
 * Returns the type of a directive's template context, as source text. That is the type argument of
 * its `TemplateRef`, or else the union of the types of the contexts that it passes. Returns
 * `undefined` if the type is too vague for a guard, or mentions `this`.
 */
function contextTypeOf(
  { declaration }: Directive,
  passed: readonly ts.Expression[],
  context: SourceContext,
): string | undefined {
  const { ts, checker } = context;
  const declared = [
    ...findAll(ts, declaration, ts.isTypeReferenceNode),
    ...findAll(ts, declaration, ts.isExpressionWithTypeArguments),
  ]
    .filter(
      (node) =>
        /^TemplateRef</.test(node.getText()) &&
        !/@Input|\binput\b/.test(ts.findAncestor(node, ts.isClassElement)?.getText() ?? ''),
    )
    .flatMap((node) => node.typeArguments?.[0]?.getText() ?? [])
    .find((text) => !/^(any|unknown|void|object|Object)$/.test(text));
  const types = [
    ...new Set(
      passed.map((item) =>
        writtenType(
          ts,
          checker,
          checker.getWidenedType(checker.getTypeAtLocation(item)),
          declaration,
        ),
      ),
    ),
  ];
  const type = declared ?? types.join(' | ');
  return /^(any|unknown)$|\bthis\b|: any\b/.test(type) ? undefined : type;
}
