import { distance } from 'fastest-levenshtein';
import { getBuiltInTools } from '../../analysis/built-in-tools';
import { LIFECYCLE_HOOKS, listMemberReads } from '../../analysis/timing/runs';
import { defineCheck } from '../../model/check';
import { findAngularDecorator, getDeclarationName } from '../../ngtsc/syntax';

export const misspeltHook = defineCheck({
  name: 'misspeltHook',
  docs: {
    group: 'correctness',
    description: 'A method that is one slip away from a lifecycle hook, and that nothing calls.',
  },
  isLocal: true,
  visitor: {
    source(node, context) {
      const { ts, checker } = context;
      if (!ts.isMethodDeclaration(node) || !ts.isClassDeclaration(node.parent)) {
        return;
      }
      const [name, owner] = [getDeclarationName(node), node.parent];
      const hook =
        /^ng[a-z]+$/i.test(name) &&
        !LIFECYCLE_HOOKS.includes(name) &&
        LIFECYCLE_HOOKS.find((item) => isSlip(name, item));
      const role = hook && findAngularDecorator(ts, owner)?.name;
      // Angular calls only `ngOnDestroy` on a service or a pipe.
      if (!role || (!/^(Component|Directive)$/.test(role) && hook !== 'ngOnDestroy')) {
        return;
      }
      const mayBeCalled =
        node.getSourceFile().text.split(new RegExp(`[.'"]${name}\\b`)).length > 1 ||
        (ts.getDecorators(node)?.length ?? 0) > 0 ||
        listMemberReads(getBuiltInTools(context).readTemplate(owner)).some(
          (read) => read.name === name,
        ) ||
        checker
          .getTypeAtLocation(owner)
          .getBaseTypes()
          ?.some((base) => base.getProperty(name));
      if (!mayBeCalled) {
        context.report({
          at: node.name,
          message: `Angular never calls '${name}', and nor does this class. Did you mean '${hook}'?`,
          isLikelyBug: true,
        });
      }
    },
  },
});

/** Whether two names differ only in case, in one letter, or in the order of two letters. */
function isSlip(name: string, hook: string): boolean {
  const [a, b] = [name.toLowerCase(), hook.toLowerCase()];
  const sortLetters = (text: string): string => text.split('').sort().join('');
  return distance(a, b) <= (sortLetters(a) === sortLetters(b) ? 2 : 1);
}
