import { rootsFor } from '../cache/affected';
import type { Snapshot } from '../cache/snapshot';
import type { Finding } from '../model/finding';
import { analyse } from './analysis';
import type { Run } from './run';

/** Runs a job on the sources that are, or that use, some files. The snapshot stays as it is. */
export function inspect(run: Run, snapshot: Snapshot, wanted: readonly string[]): Finding[] {
  const names = Object.entries(snapshot.files)
    .filter(
      ([name, { isSource, resources }]) =>
        isSource && [name, ...resources].some((file) => wanted.includes(file)),
    )
    .map(([name]) => name);
  if (names.length === 0) {
    return [];
  }
  const files = new Set(names);
  const selection = { files, roots: rootsFor(snapshot, files) };
  const records = analyse(run, { snapshot, selection }).snapshot.files;
  return names.flatMap((name) => records[name]?.findings ?? []);
}
