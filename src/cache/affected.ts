import type { Finding } from '../model/finding';
import { indexBy, memoized } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import type { Changes } from './changes';
import { type FileRecord, importedBy, type Snapshot } from './snapshot';

/** A part of the program: the files to check, and the root files that load all they need. */
export interface Selection {
  readonly files: ReadonlySet<string>;
  readonly roots: readonly string[];
}

export interface Affected {
  readonly files: ReadonlySet<string>;
  /** The files whose exported types may have changed. Files that import them are affected too. */
  readonly reshaped: ReadonlySet<string>;
}

/** If more than this fraction of the source files is affected, a whole run is just as fast. */
const MAX_SHARE = 0.7;

/**
 * Finds the files whose findings the changes can affect. Returns undefined if a whole run is
 * needed, because any file may be affected or too many are.
 */
export function affectedBy(
  snapshot: Snapshot,
  changes: Changes,
  workspaceRoot: string,
): Affected | undefined {
  const { edited, deleted, rescoped } = changes;
  const records = new Map(Object.entries(snapshot.files));
  const isEdited = memoized((file: string) => edited.has(resolvePath(workspaceRoot, file)));
  const mentions = (findings: readonly Finding[]): boolean =>
    findings.some((finding) =>
      [finding, ...finding.related, ...(finding.fix?.edits ?? [])].some(({ file }) =>
        isEdited(file),
      ),
    );
  const shapeUsers = indexBy(changes.reshaped.size > 0 ? records : [], ([, record]) =>
    record.outline
      ? record.outline.shapeStrings.flatMap((text) => record.imports[text] ?? [])
      : importedBy(record),
  );
  const reshaped = new Set(changes.reshaped);
  // `forEach` also visits the files that it adds, so this follows the imports transitively.
  reshaped.forEach((file) => shapeUsers.get(file)?.forEach(([user]) => reshaped.add(user)));
  if (mentions(snapshot.general) || [...reshaped].some((file) => records.get(file)?.isGlobal)) {
    return undefined;
  }

  const seesChange = memoized(
    (file: string): boolean =>
      reshaped.has(file) || importedBy(records.get(file)).some((other) => reshaped.has(other)),
  );
  const isAffected = ([file, { owners, reads, findings }]: [string, FileRecord]): boolean =>
    edited.has(file) ||
    seesChange(file) ||
    owners.some((owner) => rescoped.has(owner) || seesChange(owner)) ||
    reads.some((other) => edited.has(other)) ||
    // A related location or a fix in an edited file may have moved, even if no type has changed.
    mentions(findings.filter(({ related, fix }) => related.length > 0 || fix));
  const files = new Set(
    [...records]
      .filter(isAffected)
      .map(([file]) => file)
      .filter((file) => !deleted.has(file)),
  );
  const sourceCount = [...records.values()].filter(({ isSource }) => isSource).length;
  return files.size > Math.max(sourceCount * MAX_SHARE, 50) ? undefined : { files, reshaped };
}

/**
 * Lists the root files of a program that can check the given files: the files themselves, their
 * NgModules, and all ambient files.
 */
export function rootsFor(snapshot: Snapshot, files: ReadonlySet<string>): string[] {
  const needed = new Set(
    [...files].flatMap((file) => [file, ...(snapshot.files[file]?.owners ?? [])]),
  );
  return Object.entries(snapshot.files)
    .filter(([file, { isAmbient }]) => isAmbient || needed.has(file))
    .map(([file]) => file);
}
