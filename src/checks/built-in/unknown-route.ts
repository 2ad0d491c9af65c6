import type * as ts from 'typescript';
import { defineCheck, type Report, type SourceContext } from '../../model/check';
import { isInPackage } from '../../analysis/types';
import { getDeclarationName } from '../../ngtsc/syntax';

const NAVIGATION_METHODS = ['navigate', 'navigateByUrl', 'createUrlTree'];

export const unknownRoute = defineCheck({
  name: 'unknownRoute',
  docs: {
    group: 'correctness',
    description: 'A literal link or `navigate` that no route matches.',
  },
  isLocal: true,
  visitor: {
    attribute(node, context) {
      const element = node.parent;
      if (
        node.name !== 'routerLink' ||
        element.kind !== 'element' ||
        !context.directivesOf(element).some(({ name }) => name.startsWith('RouterLink'))
      ) {
        return;
      }
      const [value] = node.expressions;
      const isList =
        node.form === 'bound' && value?.kind === 'other' && context.textOf(value).startsWith('[');
      const commands =
        node.form === 'static'
          ? [node.value]
          : node.form === 'bound' && value
            ? (isList ? value.operands : [value]).map((item) =>
                item.kind === 'literal' && typeof item.value === 'string' ? item.value : undefined,
              )
            : [node.value.replace(/[^/]*$/, ''), undefined];
      // A relative link depends on the route that shows the component.
      checkRouterCommands(node, commands, commands[0]?.startsWith('/') === true, context);
    },
    source(node, context) {
      const { ts, checker } = context;
      if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) {
        return;
      }
      const method = node.expression.name.text;
      const [first, extras] = node.arguments;
      const declaration =
        first && NAVIGATION_METHODS.includes(method)
          ? checker.getResolvedSignature(node)?.declaration
          : undefined;
      if (!first || !declaration || !isInPackage(declaration, '@angular/router/')) {
        return;
      }
      const getLiteralText = (item: ts.Expression): string | undefined =>
        ts.isStringLiteralLike(item) ? item.text : undefined;
      if (ts.isArrayLiteralExpression(first)) {
        const commands = first.elements.map(getLiteralText);
        const mayBeRelative =
          extras &&
          (!ts.isObjectLiteralExpression(extras) ||
            extras.properties.some((item) =>
              ['', 'relativeTo'].includes(getDeclarationName(item)),
            ));
        checkRouterCommands(
          first,
          commands,
          !mayBeRelative || commands[0]?.startsWith('/') === true,
          context,
        );
      } else {
        checkRouterCommands(first, [getLiteralText(first)?.replace(/[?#].*/s, '')], true, context);
      }
    },
  },
});

/**
 * Reports router commands that match no route, or that have a query or fragment in the path.
 *
 * @param commands The commands, with `undefined` for each command that is not a constant.
 */
function checkRouterCommands(
  at: Report['at'],
  commands: readonly (string | undefined)[],
  isFromRoot: boolean,
  context: SourceContext,
): void {
  const end = commands.findIndex(
    (command, index) => command === undefined || (index > 0 && command.includes('/')),
  );
  const path = (end < 0 ? commands : commands.slice(0, end)).join('/');
  const segments = path.split('/').filter(Boolean);
  if (/^\w+:/.test(path)) {
    return;
  }
  if (/\?\w+=|#\w/.test(path)) {
    context.report({
      at,
      message: `The router escapes the '${/[?#]/.exec(path)?.[0] ?? ''}' in '${path}' and takes it for a part of the path. Pass that as queryParams or fragment.`,
      isLikelyBug: true,
    });
  } else if (
    isFromRoot &&
    !/[;(%]/.test(path) &&
    !segments.some((segment) => /^\.\.?$/.test(segment)) &&
    context.lacksRoute(segments, end >= 0)
  ) {
    context.report({
      at,
      message: `No route matches '/${segments.join('/')}${end < 0 ? '' : '/…'}', so this leads nowhere.`,
      isLikelyBug: true,
    });
  }
}
