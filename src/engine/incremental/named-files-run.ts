import { findOwningSources, listRootFiles } from '../../cache/affected';
import type { Snapshot } from '../../cache/snapshot';
import type { Run } from '../run';
import { checkSelectedFiles } from './partial-run';

/**
 * Checks only the named source files and the components of the named templates, regardless of what
 * else has changed.
 *
 * @returns A snapshot with records for these files only. No later run can update it.
 */
export function checkNamedFiles(run: Run, earlier: Snapshot, names: readonly string[]): Snapshot {
  const files = findOwningSources(earlier, names);
  const selection = { files, roots: listRootFiles(earlier, files) };
  const next =
    files.size > 0
      ? checkSelectedFiles({ ...run, recordsDependencies: false }, earlier, selection).snapshot
      : earlier;
  return {
    ...next,
    files: Object.fromEntries(Object.entries(next.files).filter(([name]) => files.has(name))),
    supportsIncrementalUpdate: false,
  };
}
