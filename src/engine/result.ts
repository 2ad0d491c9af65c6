import type { Snapshot } from '../cache/snapshot';
import { applySuppressions, IGNORE_MARK } from '../checks/suppressions';
import { compareFindings, type Finding } from '../model/finding';
import type { CheckResult } from '../model/result';
import { uniqueBy } from '../util/collections';
import { compareText } from '../util/words';

/** What a snapshot adds up to. */
export function resultOf({
  files,
  general,
  rules,
  incomplete,
  notes,
  settings,
  shard,
}: Snapshot): CheckResult {
  // An update keeps the files in the order of the run before it.
  const records = Object.entries(files)
    .sort(([a], [b]) => compareText(a, b))
    .map(([, record]) => record);
  const all = [...general, ...records.flatMap(({ findings }) => findings)];
  const { kept, ignored } = applySuppressions(
    all,
    records.flatMap(({ suppressions }) => suppressions),
    rules,
  );
  // Angular repeats an expression in the code it generates, and with it the error.
  const keyOf = (finding: Finding): string =>
    JSON.stringify([
      finding.file,
      finding.line,
      finding.column,
      finding.endColumn,
      finding.code,
      finding.message,
      finding.related.at(-1),
    ]);
  return {
    findings: uniqueBy(kept, keyOf).sort(compareFindings),
    fileCount: records.filter(({ isSource }) => isSource).length,
    incomplete,
    coverage: {
      ...settings,
      ...(shard && { shard }),
      hidden: [
        ...ignored.map((finding) => ({ ...finding, cause: IGNORE_MARK })),
        ...records.flatMap(({ hidden }) => hidden),
      ],
      topLevelNames: records.map(({ names }) => names).join(' '),
      blindSpots: records.flatMap(({ blindSpots }) => blindSpots),
    },
    ...(notes.length > 0 && { notes }),
  };
}
