import { defineCheck } from '../../model/check';
import { listDirectiveComments } from '../../ngtsc/private-api/comment-directives';

export const tsExpectError = defineCheck({
  name: 'tsExpectError',
  docs: { group: 'escapes', description: 'A `@ts-expect-error` comment.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      for (const { name, start } of context.ts.isSourceFile(node)
        ? listDirectiveComments(node)
        : []) {
        if (name === '@ts-expect-error') {
          context.report({
            at: { start, end: start + name.length },
            message: `'${name}' hides every error on the next line, new ones too. Fix the error, and remove the comment.`,
          });
        }
      }
    },
  },
});
