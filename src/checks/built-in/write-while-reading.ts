import type * as ts from 'typescript';
import { getCalledCoreFunction } from '../../analysis/injection-context';
import { listComputedRuns, listViewRuns } from '../../analysis/timing/runs';
import { defineCheck, type SourceContext } from '../../model/check';
import { isSignal } from '../../ngtsc/private-api/checker';
import { listDecoratedClasses } from '../../ngtsc/syntax';

const MAY_HAVE_EFFECT = /\.(set|update)\(|\b(toSignal|effect)\b/;

export const writeWhileReading = defineCheck({
  name: 'writeWhileReading',
  docs: {
    group: 'correctness',
    description:
      'A signal write, `toSignal` or `effect` in a `computed`, or while a template renders (NG0600, NG0602).',
  },
  isLocal: true,
  visitor: {
    source(file, context) {
      const { ts } = context;
      if (!ts.isSourceFile(file) || !MAY_HAVE_EFFECT.test(file.text)) {
        return;
      }
      const places = new Map<ts.Node, string>();
      for (const { steps } of listComputedRuns(ts, file)) {
        steps
          .filter((step) => (step.isCertain || step.isDirect) && !step.isAfterAwait)
          .forEach(({ node }) => places.set(node, 'in a computed'));
      }
      for (const owner of listDecoratedClasses(ts, file)) {
        for (const { name, steps } of listViewRuns(context, owner, 'rendering')) {
          steps
            .filter(
              ({ node, isCertain, isAfterAwait }) =>
                isCertain && !isAfterAwait && !places.has(node),
            )
            .forEach(({ node }) => places.set(node, `while the template reads '${name}'`));
        }
      }
      for (const [node, place] of places) {
        const message = ts.isCallExpression(node) ? describeCall(node, place, context) : undefined;
        if (message) {
          context.report({
            at: (node as ts.CallExpression).expression,
            message,
            isLikelyBug: true,
          });
        }
      }
    },
  },
});

function describeCall(
  call: ts.CallExpression,
  place: string,
  { ts, checker }: SourceContext,
): string | undefined {
  const { expression: callee } = call;
  const name = getCalledCoreFunction(ts, call);
  if (name === 'toSignal' || name === 'effect') {
    return `${name}() throws NG0602 here, because this runs ${place}. Call it once, in a field or the constructor.`;
  }
  const isWrite =
    ts.isPropertyAccessExpression(callee) &&
    /^(set|update)$/.test(callee.name.text) &&
    isSignal(checker.getTypeAtLocation(callee.expression));
  return isWrite
    ? `Writing to a signal throws NG0600 here, because this runs ${place}. Derive the value with computed, or write it in an event handler.`
    : undefined;
}
