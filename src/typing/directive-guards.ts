import type * as ts from 'typescript';
import { defineCheck, type Directive, type SourceContext } from '../model/check';
import { createMemberEdit } from '../analysis/class-edits';
import {
  CONTEXT_GUARD,
  INPUT_GUARD_PREFIX,
  isNonEmptyContext,
  findEmbeddedViewCalls,
} from '../analysis/guards';
import { findAll, getDeclarationName } from '../ngtsc/syntax';
import { formatTypeAt } from '../analysis/format-type';
import { needsTruthyInput } from './truthy-input';

/** Proposes the guards that a structural directive lacks. A report without a fix says why not. */
export const directiveGuards = defineCheck({
  name: 'directiveGuards',
  docs: { description: 'A structural directive that could have guards.' },
  visitor: {
    directive(directive, context) {
      const { name, declaration, selector } = directive;
      const views = directive.isComponent ? [] : findEmbeddedViewCalls(context, declaration);
      const attribute = /\[([\w-]+)\]/.exec(selector)?.[1] ?? name;
      const propose = (message: string, member?: string): void =>
        context.report({
          at: declaration.name ?? declaration,
          message,
          fix:
            member === undefined
              ? undefined
              : {
                  isSafe: false,
                  edits: [createMemberEdit(declaration, member)],
                  subject: attribute,
                },
        });

      const passed = views
        .map((view) => view.passed)
        .filter((item) => isNonEmptyContext(context, item));
      if (
        passed.length > 0 &&
        !directive.hasContextGuard &&
        !declaration.members.some((member) => /^ngTemplateCont/i.test(getDeclarationName(member)))
      ) {
        const type = inferContextType(directive, passed, context);
        propose(
          type ? `${name}: a context guard` : `${name}: the type of its context is not known`,
          type && formatContextGuard(directive, type),
        );
      }
      const property = directive.inputs.get(attribute);
      const hasGuard = declaration.members.some((member) =>
        /^ngTemplateGuard|UseIfTypeGuard$/i.test(getDeclarationName(member)),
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
          `static ${INPUT_GUARD_PREFIX}${attribute}: 'binding';`,
        );
      }
    },
  },
});

/** Returns the source of an `ngTemplateContextGuard` method that narrows the context to `type`. */
function formatContextGuard(
  { name, declaration: { typeParameters } }: Directive,
  type: string,
): string {
  const formatTypeParameters = (
    print: (parameter: ts.TypeParameterDeclaration) => string,
  ): string => (typeParameters ? `<${typeParameters.map(print).join(', ')}>` : '');
  const head = `static ${CONTEXT_GUARD}${formatTypeParameters((item) => item.getText())}`;
  return `${head}(_directive: ${name}${formatTypeParameters((item) => item.name.text)}, _context: unknown): _context is ${type} {\n\treturn true;\n}`;
}

/**
 * Returns the type of a directive's template context, as source text. That is the type argument of
 * its `TemplateRef`, or else the union of the types of the contexts that it passes. Returns
 * `undefined` if the type is too vague for a guard, or mentions `this`.
 */
function inferContextType(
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
        formatTypeAt(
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
