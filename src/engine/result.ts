import type { Snapshot } from '../cache/snapshot';
import { applySuppressions, IGNORE_MARK } from '../checks/suppressions';
import { compareFindings, type Finding } from '../model/finding';
import type { CheckResult } from '../model/result';
import { STYLESHEET } from '../ngtsc/host';
import { uniqueBy } from '../util/collections';
import { getRelativePath, isInNodeModules } from '../util/files/paths';
import { compareText } from '../util/words';

/** Builds the result of a check from a snapshot, applying suppressions and removing duplicates. */
export function toCheckResult({
  files,
  generalFindings,
  rules,
  incomplete,
  notes,
  settings,
  shard,
}: Snapshot): CheckResult {
  // Sort by name, because an incremental run keeps the file order of the run before it.
  const records = Object.entries(files)
    .sort(([a], [b]) => compareText(a, b))
    .map(([, record]) => record);
  const all = [...generalFindings, ...records.flatMap(({ findings }) => findings)];
  const { kept, ignored } = applySuppressions(
    all,
    records.flatMap(({ suppressions }) => suppressions),
    rules,
  );
  // Angular can repeat an expression in the code it generates, which duplicates its errors.
  const getDuplicateKey = (finding: Finding): string =>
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
    findings: uniqueBy(kept, getDuplicateKey).sort(compareFindings),
    fileCount: records.filter(({ isSource }) => isSource).length,
    incomplete,
    coverage: {
      ...settings,
      ...(shard && { shard }),
      hidden: [
        ...ignored.map((finding) => ({ ...finding, cause: IGNORE_MARK })),
        ...records.flatMap(({ hidden }) => hidden),
      ],
      unreported: records.flatMap(({ unreported }) => unreported),
      topLevelNames: records.map(({ topLevelNames }) => topLevelNames).join(' '),
      blindSpots: records.flatMap(({ blindSpots }) => blindSpots),
    },
    ...(notes.length > 0 && { notes }),
  };
}

/** Lists each of the workspace's source files in a snapshot, followed by its templates. */
export function listSources({ files }: Snapshot, workspaceRoot: string): string[][] {
  return Object.entries(files)
    .filter(([name]) => !isInNodeModules(name))
    .map(([name, { resources }]) =>
      [name, ...resources.filter((file) => !STYLESHEET.test(file))].map((file) =>
        getRelativePath(workspaceRoot, file),
      ),
    );
}
