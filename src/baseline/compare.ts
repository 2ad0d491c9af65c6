import { type Finding, pickLocation } from '../model/finding';
import type { ProgramRequest } from '../model/request';
import type { CheckResult } from '../model/result';
import type { JudgedFinding } from '../model/verdict';
import { groupBy } from '../util/collections';
import type { Baseline } from './baseline-file';
import { type Entry, toBaselineEntry } from './entry';
import { findHiddenEntries } from './hidden';
import { findLookalikes } from './lookalikes';
import { type BaselineMatch, matchBaseline } from './match';
import { createSourceReader } from './sources';

const MAX_LOOKALIKES_SHOWN = 3;
const LOOKALIKE_MESSAGE =
  'The baseline accepts fewer of these than there are. This one may be the new one:';

/** The result of comparing a run's findings with a baseline. */
export interface Comparison extends BaselineMatch {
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
  const findingEntries = findings.map(toBaselineEntry);
  const entries = new Map<Entry, Finding>();
  findingEntries.forEach((entry, index) => entry && entries.set(entry, findings[index] as Finding));
  // An error that TypeScript does not report yet needs an entry too, for the day on which it does.
  for (const finding of coverage?.unreported ?? []) {
    const entry = toBaselineEntry(finding);
    if (entry) {
      entries.set(entry, finding);
    }
  }
  const matchContext = {
    sources: createSourceReader(request, coverage?.topLevelNames),
    isUpgraded: baseline.compilers !== coverage?.compilers,
  };
  const match = matchBaseline([...entries.keys()], baseline.entries, matchContext);
  const hidden = coverage
    ? findHiddenEntries(match.stale, baseline, coverage, matchContext)
    : new Map<Entry, string>();
  const stale = match.stale.filter((entry) => !hidden.has(entry));
  const lookalikesByFinding = new Map(
    [...groupBy(entries.keys(), ({ file }) => file).values()]
      .filter((inFile) => inFile.some((finding) => !match.accepted.has(finding)))
      .flatMap((inFile) => [...findLookalikes(inFile, match.accepted)]),
  );
  const judged = findings.map((finding, index): JudgedFinding => {
    const entry = findingEntries[index];
    const lookalikes = ((entry && lookalikesByFinding.get(entry)) ?? []).slice(
      0,
      MAX_LOOKALIKES_SHOWN,
    );
    const notes = lookalikes.map((lookalike) => ({
      ...pickLocation(entries.get(lookalike) as Finding),
      message: LOOKALIKE_MESSAGE,
    }));
    return {
      ...finding,
      baselined: entry !== undefined && match.accepted.has(entry),
      related: notes.length > 0 ? [...finding.related, ...notes] : finding.related,
    };
  });
  return { ...match, stale, hidden, findings: judged, entries };
}
