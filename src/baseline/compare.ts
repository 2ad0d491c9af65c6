import { type Finding, placeOf } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import type { CheckResult } from '../model/result';
import type { JudgedFinding } from '../model/verdict';
import type { Baseline } from './baseline-file';
import { type Entry, entryOf } from './entry';
import { findHidden } from './hidden';
import { type Match, matchBaseline } from './match';
import { sourcesOf } from './sources';

const MAX_TWINS_SHOWN = 3;
const TWIN = 'The baseline accepts fewer of these than there are. This one may be the new one:';

/** The result of comparing a run's findings with a baseline. */
export interface Comparison extends Match {
  readonly findings: readonly JudgedFinding[];
  /** The unmatched entries whose finding may only be hidden, not fixed, each with the cause. */
  readonly hidden: ReadonlyMap<Entry, string>;
  /** Maps the entry created for each current finding to that finding. Some findings have none. */
  readonly entries: ReadonlyMap<Entry, Finding>;
}

export function compareWithBaseline(
  { findings, coverage }: Pick<CheckResult, 'findings' | 'coverage'>,
  baseline: Baseline,
  request: ProgramRequest,
): Comparison {
  const own = findings.map(entryOf);
  const entries = new Map<Entry, Finding>();
  own.forEach((entry, index) => entry && entries.set(entry, findings[index] as Finding));
  const surroundings = {
    sources: sourcesOf(request, coverage?.topLevelNames),
    isUpgraded: baseline.compilers !== coverage?.compilers,
  };
  const match = matchBaseline([...entries.keys()], baseline.entries, surroundings);
  const hidden = coverage
    ? findHidden(match.stale, baseline, coverage, surroundings)
    : new Map<Entry, string>();
  const stale = match.stale.filter((entry) => !hidden.has(entry));
  const judged = findings.map((finding, index): JudgedFinding => {
    const entry = own[index];
    const twins = ((entry && match.twins.get(entry)) ?? []).slice(0, MAX_TWINS_SHOWN);
    const notes = twins.map((twin) => ({
      ...placeOf(entries.get(twin) as Finding),
      message: TWIN,
    }));
    return {
      ...finding,
      baselined: entry !== undefined && match.accepted.has(entry),
      related: notes.length > 0 ? [...finding.related, ...notes] : finding.related,
    };
  });
  return { ...match, stale, hidden, findings: judged, entries };
}
