import type * as ts from 'typescript';
import { getCalledCoreFunction, getContextAdvice } from '../../analysis/injection-context';
import { LIFECYCLE_HOOKS } from '../../analysis/timing/runs';
import { defineCheck } from '../../model/check';
import { listEagerNodes, getDeclarationName } from '../../ngtsc/syntax';

export const injectOutsideContext = defineCheck({
  name: 'injectOutsideContext',
  docs: {
    group: 'correctness',
    description:
      '`inject`, `effect`, `toSignal` or `takeUntilDestroyed` in a hook, with no injector.',
  },
  isLocal: true,
  visitor: {
    directive({ declaration }, context) {
      const { ts } = context;
      const methods = new Map(
        declaration.members
          .filter(ts.isMethodDeclaration)
          .map((method) => [getDeclarationName(method), method]),
      );
      const findEagerCalls = (node: ts.Node | undefined): ts.CallExpression[] =>
        node ? listEagerNodes(ts, node).filter(ts.isCallExpression) : [];
      const getCalledMethodName = ({ expression }: ts.CallExpression): string =>
        ts.isPropertyAccessExpression(expression) &&
        expression.expression.kind === ts.SyntaxKind.ThisKeyword
          ? expression.name.text
          : '';
      // Skip methods that also run during construction: they may need the injection context only at
      // that time.
      const constructionMethods = declaration.members
        .flatMap((member) =>
          findEagerCalls(
            ts.isConstructorDeclaration(member)
              ? member.body
              : ts.isPropertyDeclaration(member)
                ? member.initializer
                : undefined,
          ),
        )
        .map(getCalledMethodName);
      // Maps each method to the lifecycle hook that reaches it. The loop adds methods as it goes.
      const hookByMethod = new Map(
        [...methods.keys()]
          .filter((name) => LIFECYCLE_HOOKS.includes(name))
          .map((name) => [name, name]),
      );
      for (const [name, hook] of hookByMethod) {
        for (const call of findEagerCalls(methods.get(name)?.body).filter(
          (item) => !ts.findAncestor(item, ts.isTryStatement),
        )) {
          const callee = getCalledMethodName(call);
          if (
            methods.has(callee) &&
            !hookByMethod.has(callee) &&
            !constructionMethods.includes(callee)
          ) {
            hookByMethod.set(callee, hook);
          }
          const called = getCalledCoreFunction(ts, call) ?? '';
          const advice = getContextAdvice(ts, called, call);
          if (advice) {
            context.report({
              at: call.expression,
              message: `${called}() throws NG0203 here, because ${hook} runs outside an injection context. ${advice}`,
              isLikelyBug: true,
            });
          }
        }
      }
    },
  },
});
