import type * as ts from 'typescript';
import { reportInjectionProblems } from '../../analysis/injectors/report-problems';
import { readProvider } from '../../analysis/providers';
import {
  getNonNullishMembers,
  getTypeArgument,
  isAnyUnknownOrGeneric,
  type TypeTools,
} from '../../analysis/types';
import { defineCheck } from '../../model/check';

/** Reports at the injection if only that says "list". A token that says so is reported at its provider. */
const injections = reportInjectionProblems(
  'non-list',
  (token, context) =>
    !isList(getTypeArgument(context, context.checker.getTypeAtLocation(token)), context),
);

export const missingMulti = defineCheck({
  name: 'missingMulti',
  docs: {
    group: 'correctness',
    description: 'A token that is read as a list, and provided as one value.',
  },
  isLocal: true,
  visitor: {
    source(node, context) {
      const { ts } = context;
      injections.source(node, context);
      const provider = readProvider(node, context);
      if (!provider?.type || !isList(provider.tokenType, context)) {
        return;
      }
      const { token, value, type } = provider;
      const { properties } = node.parent as ts.ObjectLiteralExpression;
      const members = getNonNullishMembers(context, type);
      const isSingle =
        members.length > 0 &&
        !isAnyUnknownOrGeneric(context, type) &&
        // A library may take one string for a list of them.
        members.every((part) => part.flags & ts.TypeFlags.Object && !part.getNumberIndexType());
      if (isSingle && !properties.some(({ name }) => name?.getText() === 'multi')) {
        context.report({
          at: value,
          message: `Whoever injects ${token} takes it for a list, and gets this one value. Add multi: true.`,
          isLikelyBug: true,
        });
      }
    },
  },
});

function isList(type: ts.Type | undefined, { checker }: TypeTools): boolean {
  const name = type && checker.getNonNullableType(type).getSymbol()?.name;
  return name === 'Array' || name === 'ReadonlyArray';
}
