import { listRisks } from '../../analysis/stale-views/readiness';
import { defineCheck } from '../../model/check';

export const needsZone = defineCheck({
  name: 'needsZone',
  docs: { group: 'opt-in', description: 'A view that may become stale if the app has no zone.' },
  isLocal: true,
  yieldsTo: ['staleView'],
  visitor: {
    directive(directive, context) {
      if (directive.isComponent) {
        listRisks(context, directive, 'without a zone').forEach((report) => context.report(report));
      }
    },
  },
});
