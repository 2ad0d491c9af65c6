import type * as ts from 'typescript';
import { defineCheck } from '../../model/check';
import { describeMissingMembers, readProvider } from '../../analysis/providers';
import { listReturnedValues } from '../../analysis/returned-values';

export const incompleteFactoryResult = defineCheck({
  name: 'incompleteFactoryResult',
  docs: {
    group: 'correctness',
    description: "A `useFactory` whose result lacks members of its token's type.",
  },
  isLocal: true,
  yieldsTo: ['providerTypeMismatch'],
  visitor: {
    source(node, context) {
      const { ts, checker } = context;
      const provider = readProvider(node, context);
      const message = provider?.kind === 'useFactory' && describeMissingMembers(provider, context);
      if (!message) {
        return;
      }
      const [signature] = checker.getTypeAtLocation(provider.value).getCallSignatures();
      // Any other value may have more members than its type lists. So may an instance that is
      // returned under a declared type.
      const showsAllMembers = (result: ts.Expression): boolean =>
        ts.isObjectLiteralExpression(result)
          ? !result.properties.some(ts.isSpreadAssignment)
          : ts.isNewExpression(result) && !signature?.declaration?.type;
      const results = listReturnedValues(ts, signature);
      if (results.length > 0 && results.every(showsAllMembers)) {
        context.report({ at: provider.value, message });
      }
    },
  },
});
