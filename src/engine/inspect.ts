import { rootsFor } from '../cache/affected';
import type { Snapshot } from '../cache/snapshot';
import { analyse } from './analysis';
import type { Run } from './run';

/**
 * Runs a job on the sources that are, or that use, some files, in a program of those alone.
 *
 * @returns Their records and no others, so that no later run can build on it.
 */
export function inspect(run: Run, snapshot: Snapshot, wanted: readonly string[]): Snapshot {
  const isWanted = new Set(wanted);
  const files = new Set(
    Object.entries(snapshot.files)
      .filter(([name, { resources }]) => [name, ...resources].some((file) => isWanted.has(file)))
      .map(([name]) => name),
  );
  const selection = { files, roots: rootsFor(snapshot, files) };
  const next =
    files.size > 0
      ? analyse({ ...run, isKept: false }, { snapshot, selection }).snapshot
      : snapshot;
  return {
    ...next,
    files: Object.fromEntries(Object.entries(next.files).filter(([name]) => files.has(name))),
    isDivisible: false,
  };
}
