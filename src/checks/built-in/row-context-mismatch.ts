import { distance } from 'fastest-levenshtein';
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
            isLikelyBug: isTypo(error.message),
            related: source
              ? [{ at: source, message: 'The rows come from this data source:' }]
              : [],
          });
        }
      });
    },
  },
});

/**
 * Whether the compiler suggests a name that is one letter away. A name that is further away, such as
 * `minimumAge` for `maximumAge`, more often means that the row's type lacks a member.
 */
function isTypo(message: string): boolean {
  const [, written, suggested] = /^Property '(.+?)' .* Did you mean '(.+)'\?/s.exec(message) ?? [];
  return !!written && !!suggested && distance(written.toLowerCase(), suggested.toLowerCase()) <= 1;
}
