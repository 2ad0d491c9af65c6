import type { Finding } from '../model/finding';
import { indexBy, memoize } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import type { FileChanges } from './changes';
import {
  type FileRecord,
  listImportedFiles,
  listImportsForExports,
  type Snapshot,
} from './snapshot';

/** A part of the program: the files to check, and the root files that load all they need. */
export interface FileSelection {
  readonly files: ReadonlySet<string>;
  readonly roots: readonly string[];
}

export interface AffectedFiles {
  readonly files: ReadonlySet<string>;
  /** The files whose exported types may have changed. Files that import them are affected too. */
  readonly exportsChanged: ReadonlySet<string>;
}

/** If more than this fraction of the source files is affected, a whole run is just as fast. */
const MAX_AFFECTED_FRACTION = 0.7;

/**
 * Finds the files whose findings the changes can affect. Returns undefined if a whole run is
 * needed, because any file may be affected or too many are.
 */
export function findAffectedFiles(
  snapshot: Snapshot,
  changes: FileChanges,
  workspaceRoot: string,
): AffectedFiles | undefined {
  const { editedOrDeleted, deleted, ngModuleScopeChanged } = changes;
  const records = new Map(Object.entries(snapshot.files));
  const isEdited = memoize((file: string) => editedOrDeleted.has(resolvePath(workspaceRoot, file)));
  const refersToEditedFile = (findings: readonly Finding[]): boolean =>
    findings.some((finding) =>
      [finding, ...finding.related, ...(finding.fix?.edits ?? [])].some(({ file }) =>
        isEdited(file),
      ),
    );
  const dependentsByFile = indexBy(changes.exportsChanged.size > 0 ? records : [], ([, record]) =>
    listImportsForExports(record),
  );
  const exportsChanged = new Set(changes.exportsChanged);
  // `forEach` also visits the files that it adds, so this follows the imports transitively.
  exportsChanged.forEach((file) =>
    dependentsByFile.get(file)?.forEach(([user]) => exportsChanged.add(user)),
  );
  if (
    refersToEditedFile(snapshot.generalFindings) ||
    [...exportsChanged].some((file) => records.get(file)?.isGlobal)
  ) {
    return undefined;
  }

  const seesChangedExports = memoize(
    (file: string): boolean =>
      exportsChanged.has(file) ||
      listImportedFiles(records.get(file)).some((other) => exportsChanged.has(other)),
  );
  const isAffected = ([file, { ngModuleFiles, reads, findings }]: [string, FileRecord]): boolean =>
    editedOrDeleted.has(file) ||
    seesChangedExports(file) ||
    ngModuleFiles.some(
      (ngModuleFile) => ngModuleScopeChanged.has(ngModuleFile) || seesChangedExports(ngModuleFile),
    ) ||
    reads.some((other) => editedOrDeleted.has(other)) ||
    // A related location or a fix in an edited file may have moved, even if no type has changed.
    refersToEditedFile(findings.filter(({ related, fix }) => related.length > 0 || fix));
  const files = new Set(
    [...records]
      .filter(isAffected)
      .map(([file]) => file)
      .filter((file) => !deleted.has(file)),
  );
  const sourceCount = [...records.values()].filter(({ isSource }) => isSource).length;
  return files.size > Math.max(sourceCount * MAX_AFFECTED_FRACTION, 50)
    ? undefined
    : { files, exportsChanged };
}

/**
 * Lists the root files of a program that can check the given files: the files themselves, their
 * NgModules, and all ambient files.
 */
export function listRootFiles(snapshot: Snapshot, files: ReadonlySet<string>): string[] {
  const needed = new Set(
    [...files].flatMap((file) => [file, ...(snapshot.files[file]?.ngModuleFiles ?? [])]),
  );
  return Object.entries(snapshot.files)
    .filter(([file, { isAmbient }]) => isAmbient || needed.has(file))
    .map(([file]) => file);
}

/** Finds the source files that are among the given paths, or whose templates are. */
export function findOwningSources({ files }: Snapshot, paths: readonly string[]): Set<string> {
  const wanted = new Set(paths);
  return new Set(
    Object.entries(files)
      .filter(([name, { resources }]) => [name, ...resources].some((file) => wanted.has(file)))
      .map(([name]) => name),
  );
}
