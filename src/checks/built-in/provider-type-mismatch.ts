import { defineCheck } from '../../model/check';
import { describeMissingMembers, readProvider } from '../../analysis/providers';
import { areDisjoint, findTypeMismatch } from '../../analysis/type-mismatch';

export const providerTypeMismatch = defineCheck({
  name: 'providerTypeMismatch',
  docs: { group: 'correctness', description: "A provider's value that does not fit its token." },
  isLocal: true,
  yieldsTo: ['missingMulti'],
  visitor: {
    source(node, context) {
      const { ts, checker } = context;
      const provider = readProvider(node, context);
      if (!provider) {
        return;
      }
      const { kind, token, value, type, tokenType, needed } = provider;
      const misfit =
        kind === 'useValue'
          ? findTypeMismatch(context, value, needed)
          : type && areDisjoint(context, type, needed)
            ? { at: value, found: checker.typeToString(type), needed: checker.typeToString(needed) }
            : undefined;
      // The token of a multi provider may be declared with the type of the list or of one item.
      if (
        misfit &&
        (needed === tokenType ||
          !type ||
          areDisjoint(context, type, tokenType) ||
          misfit.at !== value)
      ) {
        context.report({
          at: misfit.at,
          message: `Whoever injects ${token} expects '${misfit.needed}' here, and gets '${misfit.found}'.`,
          isLikelyBug: true,
        });
        return;
      }
      const hasAllMembersVisible =
        kind === 'useValue'
          ? ts.isObjectLiteralExpression(value) && !value.properties.some(ts.isSpreadAssignment)
          : kind !== 'useFactory';
      const message = hasAllMembersVisible ? describeMissingMembers(provider, context) : undefined;
      if (message) {
        context.report({ at: value, message });
      }
    },
  },
});
