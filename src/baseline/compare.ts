import { existsSync } from 'node:fs';
import { resolvePath } from '../util/files/paths';
import type { Finding, RelatedLocation } from '../model/finding';
import type { JudgedFinding } from '../model/verdict';
import type { Baseline } from './baseline-file';
import { type Entry, entryOf } from './entry';
import { type Match, matchBaseline } from './match';

const MAX_TWINS_SHOWN = 3;

/** A run's findings set against a baseline. */
export interface Comparison extends Match {
  readonly findings: readonly JudgedFinding[];
  /** The entry of each finding that can have one. */
  readonly entries: ReadonlyMap<Entry, Finding>;
}

export function compareWithBaseline(
  findings: readonly Finding[],
  baseline: Baseline,
  workspaceRoot: string,
): Comparison {
  const own = findings.map(entryOf);
  const entries = new Map<Entry, Finding>();
  own.forEach((entry, index) => entry && entries.set(entry, findings[index] as Finding));
  const match = matchBaseline([...entries.keys()], baseline.entries, (file) =>
    existsSync(resolvePath(workspaceRoot, file)),
  );
  const judged = findings.map((finding, index): JudgedFinding => {
    const entry = own[index];
    const twins = ((entry && match.twins.get(entry)) ?? []).slice(0, MAX_TWINS_SHOWN);
    return {
      ...finding,
      baselined: entry !== undefined && match.accepted.has(entry),
      related:
        twins.length > 0
          ? [...finding.related, ...twins.map((twin) => twinNote(entries.get(twin) as Finding))]
          : finding.related,
    };
  });
  return { ...match, findings: judged, entries };
}

function twinNote({ file, line, column, endLine, endColumn }: Finding): RelatedLocation {
  const message =
    'The baseline accepts fewer of these than there are. This one may be the new one:';
  return { file, line, column, endLine, endColumn, message };
}
