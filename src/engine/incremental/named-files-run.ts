import { rootsFor } from '../../cache/affected';
import type { Snapshot } from '../../cache/snapshot';
import type { Run } from '../run';
import { checkSelectedFiles } from './partial-run';

/**
 * Checks only some sources, or the components of some templates, whatever else has changed.
 *
 * @returns A snapshot with their records and no others. No later run can build on it.
 */
export function checkNamedFiles(run: Run, earlier: Snapshot, names: readonly string[]): Snapshot {
  const wanted = new Set(names);
  const files = new Set(
    Object.entries(earlier.files)
      .filter(([name, { resources }]) => [name, ...resources].some((file) => wanted.has(file)))
      .map(([name]) => name),
  );
  const selection = { files, roots: rootsFor(earlier, files) };
  const next =
    files.size > 0
      ? checkSelectedFiles({ ...run, recordsDependencies: false }, earlier, selection).snapshot
      : earlier;
  return {
    ...next,
    files: Object.fromEntries(Object.entries(next.files).filter(([name]) => files.has(name))),
    isDivisible: false,
  };
}
