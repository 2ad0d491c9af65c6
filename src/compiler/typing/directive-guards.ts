import type * as ts from 'typescript';
import { defineCheck, type Directive, type SourceContext } from '../../checks/api/check';
import {
  CONTEXT_GUARD,
  findAll,
  INPUT_GUARD,
  isContext,
  nameOf,
  ownViewsOf,
} from '../../checks/support/guards';
import { memberEdit } from '../fixes/class-edits';
import { unwrapped } from '../syntax';
import { writtenType } from '../views/written-type';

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
        views.every(({ call }) =>
          needsTruthy(call, valuesOf(declaration, property, context), context),
        )
      ) {
        propose(
          `${name}: a guard that narrows '${attribute}'`,
          `static ${INPUT_GUARD}${attribute}: 'binding';`,
        );
      }
    },
  },
});

function contextGuard({ name, declaration: { typeParameters } }: Directive, type: string): string {
  const list = (print: (parameter: ts.TypeParameterDeclaration) => string): string =>
    typeParameters ? `<${typeParameters.map(print).join(', ')}>` : '';
  const head = `static ${CONTEXT_GUARD}${list((item) => item.getText())}`;
  return `${head}(_directive: ${name}${list((item) => item.name.text)}, _context: unknown): _context is ${type} {\n\treturn true;\n}`;
}

/** The type argument of its `TemplateRef`, or else the type of what it passes. */
function contextTypeOf(
  { declaration }: Directive,
  passed: readonly ts.Expression[],
  context: SourceContext,
): string | undefined {
  const { ts, checker } = context;
  const declared = [
    ...findAll(context, declaration, ts.isTypeReferenceNode),
    ...findAll(context, declaration, ts.isExpressionWithTypeArguments),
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

/** The expressions that stand for an input's value inside its directive. */
function valuesOf(
  declaration: ts.ClassDeclaration,
  property: string,
  context: SourceContext,
): string[] {
  const { ts } = context;
  const setter = declaration.members
    .filter(ts.isSetAccessor)
    .find((member) => nameOf(member) === property);
  const parameter = setter?.parameters[0]?.name.getText();
  const assignments = findAll(context, declaration, ts.isBinaryExpression).filter(
    ({ operatorToken }) => operatorToken.kind === ts.SyntaxKind.EqualsToken,
  );
  const writesTo = (target: string): ts.BinaryExpression[] =>
    assignments.filter(({ left }) => left.getText() === target);
  if (!setter || !parameter) {
    return writesTo(`this.${property}`).length > 0
      ? []
      : [`this.${property}`, `this.${property}()`];
  }
  const copies = assignments
    .filter(
      (item) =>
        item.right.getText() === parameter && item.pos > setter.pos && item.end < setter.end,
    )
    .map(({ left }) => left.getText());
  return writesTo(parameter).length > 0
    ? []
    : [`${setter.pos}:${parameter}`, ...copies.filter((copy) => writesTo(copy).length === 1)];
}

/** Whether a call is only reached through the true branch of a test of one of the values. */
function needsTruthy(call: ts.Node, values: readonly string[], { ts }: SourceContext): boolean {
  const implies = (test: ts.Expression): boolean => {
    const node = unwrapped(ts, test);
    if (ts.isBinaryExpression(node)) {
      return (
        node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken &&
        (implies(node.left) || implies(node.right))
      );
    }
    return values.includes(
      ts.isIdentifier(node)
        ? `${ts.findAncestor(node, ts.isFunctionLike)?.pos ?? -1}:${node.text}`
        : node.getText(),
    );
  };
  const guard = ts.findAncestor(call, (node) =>
    ts.isFunctionLike(node)
      ? 'quit'
      : ts.isIfStatement(node.parent) &&
        node.parent.thenStatement === node &&
        implies(node.parent.expression),
  );
  return guard !== undefined;
}
