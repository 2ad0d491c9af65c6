import { defineCheck } from '../../model/check';
import { findRowRenderings } from '../../analysis/table-rows';

export const rowContextMismatch = defineCheck({
  name: 'rowContextMismatch',
  docs: {
    group: 'correctness',
    description: 'A misuse of the row in a cell of a Material or CDK table.',
  },
  isLocal: true,
  retypes: findRowRenderings,
  visitor: {
    template(context) {
      const renderings = findRowRenderings(context);
      context.retype(renderings, ({ errors }) => {
        for (const error of errors) {
          const source = renderings.get(error.template)?.[0]?.context;
          context.report({
            at: error,
            message: error.message,
            // The compiler suggests a name only if a similar name exists, which points to a typo.
            isLikelyBug: error.message.includes('Did you mean'),
            related: source
              ? [{ at: source, message: 'The rows come from this data source:' }]
              : [],
          });
        }
      });
    },
  },
});
