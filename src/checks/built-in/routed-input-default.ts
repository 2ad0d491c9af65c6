import type * as ts from 'typescript';
import { defineCheck } from '../../model/check';
import { getImportedName, getDeclarationName } from '../../ngtsc/syntax';
import type { Ts } from '../../ngtsc/toolchain';

export const routedInputDefault = defineCheck({
  name: 'routedInputDefault',
  docs: {
    group: 'correctness',
    description: 'A default that router input binding overwrites with `undefined`.',
  },
  isLocal: true,
  visitor: {
    directive({ declaration, isComponent, inputs }, context) {
      const { ts } = context;
      for (const [name, property] of isComponent ? inputs : []) {
        const member = declaration.members
          .filter(ts.isPropertyDeclaration)
          .find((item) => getDeclarationName(item) === property);
        const value = member && getInputDefault(ts, member);
        // Most code treats `undefined` like `null` and `false`, so losing those defaults is
        // harmless.
        if (
          value &&
          !/^(undefined|null|false)$/.test(value.getText()) &&
          !member.getText().includes('transform') &&
          context.routeOmits(declaration, name)
        ) {
          context.report({
            at: value,
            message: `The router sets '${name}' to undefined where the URL has no such parameter, so this default is lost. Apply it in a transform, or put it in the route's data.`,
            isLikelyBug: true,
          });
        }
      }
    },
  },
});

/** Returns an input's default: its initializer, or the first argument of `input()` or `model()`. */
function getInputDefault(
  ts: Ts,
  { initializer }: ts.PropertyDeclaration,
): ts.Expression | undefined {
  const name =
    initializer && ts.isCallExpression(initializer)
      ? getImportedName(ts, initializer.expression, '@angular/core')
      : undefined;
  return name === undefined
    ? initializer
    : name === 'input' || name === 'model'
      ? (initializer as ts.CallExpression).arguments[0]
      : undefined;
}
