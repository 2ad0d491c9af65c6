import type * as ts from 'typescript';
import {
  getCalledCoreFunction,
  getContextAdvice,
  mayLackContext,
} from '../../analysis/injection-context';
import {
  followConstruction,
  listHookRuns,
  listLateRuns,
  listViewRuns,
  type Run,
} from '../../analysis/timing/runs';
import { defineCheck } from '../../model/check';
import { listDecoratedClasses } from '../../ngtsc/syntax';

export const injectAfterConstruction = defineCheck({
  name: 'injectAfterConstruction',
  docs: {
    group: 'correctness',
    description:
      '`inject` or its kin in an event handler, in a callback or after an `await` (NG0203).',
  },
  isLocal: true,
  yieldsTo: ['injectOutsideContext'],
  visitor: {
    source(file, context) {
      const { ts } = context;
      if (!ts.isSourceFile(file) || !mayLackContext(ts, file)) {
        return;
      }
      const classes = listDecoratedClasses(ts, file);
      const inConstruction = new Set<ts.Node>(
        classes.flatMap((owner) => followConstruction(ts, owner).steps.map(({ node }) => node)),
      );
      const places = new Map<ts.Node, string>();
      const add = (
        runs: readonly Run[],
        describe: (name: string) => string,
        isWanted: (node: ts.Node) => boolean = () => true,
      ): void => {
        for (const { name, steps } of runs) {
          // A method that the constructor calls too may need the context only the first time.
          steps
            .filter(
              ({ node, isCertain, isDirect }) =>
                isCertain || (isDirect && !inConstruction.has(node)),
            )
            .filter(({ node }) => isWanted(node) && !places.has(node))
            .forEach(({ node }) => places.set(node, describe(name)));
        }
      };
      add(listLateRuns(context, file), (name) =>
        name === 'await' ? 'after an await' : `in a callback of ${name}`,
      );
      for (const owner of classes) {
        add(listViewRuns(context, owner, 'event'), (name) => `in the event handler ${name}`);
        add(
          listHookRuns(ts, owner),
          (name) => `in ${name} too`,
          (node) => inConstruction.has(node),
        );
      }
      for (const [node, place] of places) {
        const called = getCalledCoreFunction(ts, node);
        const advice = called && getContextAdvice(ts, called, node as ts.CallExpression);
        if (advice) {
          context.report({
            at: (node as ts.CallExpression).expression,
            message: `${called}() throws NG0203 here, because this runs ${place}, outside an injection context. ${advice}`,
            isLikelyBug: true,
          });
        }
      }
    },
  },
});
