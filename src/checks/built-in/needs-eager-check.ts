import { isOnPush, listOnPushRisks } from '../../analysis/stale-views/readiness';
import { defineCheck } from '../../model/check';

export const needsEagerCheck = defineCheck({
  name: 'needsEagerCheck',
  docs: {
    group: 'opt-in',
    description: 'A view that may become stale if its component is made OnPush.',
  },
  isLocal: true,
  yieldsTo: ['staleView'],
  visitor: {
    directive(directive, context) {
      if (directive.isComponent && !isOnPush(directive.declaration, context)) {
        listOnPushRisks(context, directive).forEach((report) => context.report(report));
      }
    },
  },
});
