import { defineCheck } from '../../model/check';
import { listDirectiveComments } from '../../ngtsc/private-api/comment-directives';
import { getMetadataProperty, getDeclarationName } from '../../ngtsc/syntax';

const ADVICE = {
  '@ts-nocheck':
    'turns off type checking for this whole file, new code too. Remove it: the baseline can hold the old errors.',
  '@ts-ignore':
    "hides every error on the next line, and stays when there is none. Fix the error, or write '@ts-expect-error' with a reason.",
};

export const tsSuppression = defineCheck({
  name: 'tsSuppression',
  docs: { group: 'correctness', description: '`@ts-nocheck`, `@ts-ignore` or `jit: true`.' },
  isLocal: true,
  visitor: {
    source(node, context) {
      const { ts } = context;
      for (const { name, start } of ts.isSourceFile(node) ? listDirectiveComments(node) : []) {
        if (name !== '@ts-expect-error') {
          context.report({
            at: { start, end: start + name.length },
            message: `'${name}' ${ADVICE[name]}`,
          });
        }
      }
      const jit = ts.isClassDeclaration(node) && getMetadataProperty(ts, node, 'jit');
      if (jit) {
        context.report({
          at: jit.parent,
          message: `'jit' leaves ${getDeclarationName(node) || 'this class'} to be compiled in the browser, so nothing in its template or metadata is checked. Remove it.`,
        });
      }
    },
  },
});
