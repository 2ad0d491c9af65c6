import { askModel } from '../../analysis/built-in-tools';
import { listLateCode } from '../../analysis/stale-views/late-code';
import { findLateWrites } from '../../analysis/stale-views/late-writes';
import { describeWrite, isOnPush } from '../../analysis/stale-views/readiness';
import { readShownState } from '../../analysis/stale-views/shown-state';
import { defineCheck } from '../../model/check';

const MAY_RUN_LATE = /\b(subscribe|then|await|set(Timeout|Interval)|request\w+|addEventListener)\b/;

export const staleView = defineCheck({
  name: 'staleView',
  docs: {
    group: 'correctness',
    description:
      'Shown state that changes later, with OnPush or without a zone, and nothing tells Angular.',
  },
  isLocal: true,
  visitor: {
    directive({ declaration: owner, isComponent }, context) {
      if (!isComponent || !MAY_RUN_LATE.test(owner.getText())) {
        return;
      }
      const reason = isOnPush(owner, context)
        ? 'this component is OnPush'
        : askModel(context, 'isZoneless') && 'the app has no zone';
      const runs = reason ? listLateCode(context, owner, new Set(), ({ isSure }) => isSure) : [];
      if (reason && runs.length > 0) {
        const shown = readShownState(context, owner);
        for (const write of findLateWrites(context, owner, shown, runs).filter(
          ({ isSure }) => isSure,
        )) {
          const report = describeWrite(
            context,
            owner,
            write,
            shown,
            `the view stays as it was, because ${reason}`,
          );
          context.report({ ...report, isLikelyBug: true });
        }
      }
    },
  },
});
