import { findLikelyFlag } from '../../config/blame';
import type { Flag } from '../../config/flag';
import { hasSharedCodes } from '../../config/presets';
import { isCompilerCode } from '../../model/code-families';
import type { Finding } from '../../model/finding';
import { groupBy } from '../../util/collections';
import { createProgramRequest } from '../../workspace/program-request';
import type { ProjectProgram } from '../../workspace/programs';
import type { FixHost } from '../fix/fix-program';
import { DraftErrorFinder } from '../flags/draft-error-finder';
import type { FlagPromotion } from '../flags/promotion';

/** What it costs to turn on each flag that the ordinary build lacks. */
export interface FlagCosts {
  readonly free: readonly Flag[];
  readonly errorsByFlag: ReadonlyMap<Flag, readonly Finding[]>;
  readonly isMeasured: boolean;
}

/** Measures the costs as `strict-config` does, by compiling every program that inherits the flags. */
export async function measureFlagCosts(
  promotion: FlagPromotion,
  flags: readonly Flag[],
  { workspaceRoot, programs }: { workspaceRoot: string; programs: readonly ProjectProgram[] },
  { compilers, onStep }: Pick<FixHost, 'compilers' | 'onStep'>,
): Promise<FlagCosts> {
  let rounds = 0;
  const finder = new DraftErrorFinder(
    // A strict tsconfig has these flags on already.
    programs.filter(({ role }) => role !== 'gate'),
    promotion.currentConfig,
    ({ tsConfig, build, skipsTemplates }, job, overlay) => {
      const request = { ...createProgramRequest(workspaceRoot, tsConfig, build), skipsTemplates };
      const client = compilers.take({ request });
      return client.run(job, overlay).finally(() => compilers.release(client));
    },
  );
  const search = promotion.createSearch(flags, (draft) => {
    onStep(`measuring what each flag costs (round ${++rounds} of about 6)`);
    return finder.findNewErrors(draft);
  });
  await search.run();
  return { free: search.accepted, errorsByFlag: search.errorsByFlag, isMeasured: true };
}

/** Estimates the costs from the findings of the strict check, without compiling again. */
export function estimateFlagCosts(flags: readonly Flag[], findings: readonly Finding[]): FlagCosts {
  const byFlag = groupBy(
    findings.filter(({ code }) => isCompilerCode(code)),
    (finding) => findLikelyFlag(finding)?.flag,
  );
  const untraced = [...byFlag].flatMap(([flag, errors]) =>
    flag === undefined || flag.name === 'strictTemplates' ? errors : [],
  );
  const mayCauseUntraced = (flag: Flag): boolean =>
    (hasSharedCodes(flag) || flag.name === 'strictNullChecks') &&
    (flag.section === 'compilerOptions' ? byFlag.has(undefined) : untraced.length > 0);
  const isFree = (flag: Flag): boolean =>
    !byFlag.has(flag) &&
    !mayCauseUntraced(flag) &&
    flags.every(
      (other) =>
        !(flag.requires?.includes(other.name) === true || flag.memberOf === other.name) ||
        isFree(other),
    );
  return {
    free: flags.filter(isFree),
    errorsByFlag: new Map(
      flags.flatMap((flag) =>
        byFlag.has(flag) && !mayCauseUntraced(flag) ? [[flag, byFlag.get(flag) ?? []]] : [],
      ),
    ),
    isMeasured: false,
  };
}
