import type * as ts from 'typescript';
import { defineCheck } from '../../model/check';
import { listEagerNodes, getImportedName, getDeclarationName } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

const LIFECYCLE_HOOK = /^ng(OnInit|OnChanges|OnDestroy|DoCheck|After(Content|View)(Init|Checked))$/;
const PACKAGES = ['@angular/core', '@angular/core/rxjs-interop'];

/** The functions that accept an `injector` option, each with the index of its options argument. */
const OPTIONS_ARGUMENT_INDEX = new Map([
  ...[
    'effect',
    'toSignal',
    'toObservable',
    'afterRender',
    'afterNextRender',
    'afterEveryRender',
    'afterRenderEffect',
  ].map((name) => [name, 1] as const),
  ...['resource', 'rxResource'].map((name) => [name, 0] as const),
]);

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
        [...methods.keys()].filter((name) => LIFECYCLE_HOOK.test(name)).map((name) => [name, name]),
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
          const called =
            PACKAGES.map((from) => getImportedName(ts, call.expression, from)).find(Boolean) ?? '';
          const advice = getFixAdvice(ts, called, call);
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

/**
 * Returns advice on how to fix a call that needs an injection context. Returns `undefined` if the
 * call needs none, or may have been passed an injector.
 */
function getFixAdvice(
  ts: Ts,
  name: string,
  { arguments: values }: ts.CallExpression,
): string | undefined {
  if (name === 'inject') {
    return 'Inject it into a field.';
  }
  if (name === 'takeUntilDestroyed') {
    return values.length === 0 ? 'Inject DestroyRef into a field, and pass that.' : undefined;
  }
  const options = values[OPTIONS_ARGUMENT_INDEX.get(name) ?? 0];
  const mayHaveInjector =
    options &&
    (!ts.isObjectLiteralExpression(options) ||
      options.properties.some((item) =>
        ['', 'injector', 'manualCleanup'].includes(getDeclarationName(item)),
      ));
  return OPTIONS_ARGUMENT_INDEX.has(name) && !mayHaveInjector
    ? 'Move it to a field or the constructor, or pass { injector }.'
    : undefined;
}
