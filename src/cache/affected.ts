import { indexBy } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import type { FileRecord, Outline, Snapshot } from './snapshot';

/** A part of the program: the files to check, and the roots that bring in what they need. */
export interface Selection {
  readonly files: ReadonlySet<string>;
  readonly roots: readonly string[];
}

/** Past this share of the sources, a whole run is as quick. */
const MAX_SHARE = 0.6;

/**
 * The files whose findings some changes can affect, or `undefined` where that may be any.
 *
 * @param outlineOf Reads a source file as it is now. A global or missing one has no outline.
 */
export function affectedBy(
  snapshot: Snapshot,
  changes: readonly string[],
  workspaceRoot: string,
  outlineOf: (file: string, record: FileRecord) => Outline | undefined,
): Selection | undefined {
  const records = new Map(Object.entries(snapshot.files));
  const usersBy = (targetsOf: (record: FileRecord) => readonly string[]): Map<string, string[]> =>
    indexBy(records.keys(), (file) => targetsOf(records.get(file) as FileRecord));
  const users = usersBy(({ resources }) => resources);
  const edited = new Set(
    changes.flatMap((key) => [
      ...(records.has(key) || !users.has(key) ? [key] : []),
      ...(users.get(key) ?? []),
    ]),
  );
  const mentions = (findings: FileRecord['findings']): boolean =>
    findings.some(({ file, related, fix }) =>
      [file, ...[...related, ...(fix?.edits ?? [])].map((item) => item.file)].some((name) =>
        edited.has(resolvePath(workspaceRoot, name)),
      ),
    );
  if (
    !snapshot.isDivisible ||
    edited.size > records.size * MAX_SHARE ||
    mentions(snapshot.general)
  ) {
    return undefined;
  }

  const reshaped = new Set<string>();
  let isRescoped = false;
  for (const file of edited) {
    const record = records.get(file);
    const now = record?.outline && !record.isGlobal ? outlineOf(file, record) : undefined;
    if (
      !now ||
      now.reach !== record?.outline?.reach ||
      now.hasNgModule !== record.outline.hasNgModule
    ) {
      return undefined;
    }
    isRescoped ||= now.scope !== record.outline.scope;
    if (now.shape !== record.outline.shape) {
      reshaped.add(file);
    }
  }
  const shapeUsers = usersBy(({ outline, imports }) =>
    outline
      ? outline.shapeImports.flatMap((specifier) => imports[specifier] ?? [])
      : Object.values(imports),
  );
  for (const file of reshaped) {
    const record = records.get(file);
    if (record?.isGlobal || (isRescoped && record?.outline?.hasNgModule)) {
      return undefined;
    }
    shapeUsers.get(file)?.forEach((user) => reshaped.add(user));
  }

  const files = new Set([...edited, ...reshaped]);
  for (const [file, { imports, owners, findings }] of records) {
    // A note in an edited file may have moved, even where no type has changed.
    if (
      [...Object.values(imports), ...owners].some((other) => reshaped.has(other)) ||
      mentions(findings.filter(({ related, fix }) => related.length > 0 || fix))
    ) {
      files.add(file);
    }
  }
  const needed = new Set(
    [...files].flatMap((file) => [file, ...(records.get(file)?.owners ?? [])]),
  );
  const sourceCount = [...records.values()].filter(({ isSource }) => isSource).length;
  const roots = [...records]
    .filter(([file, { isGlobal }]) => isGlobal || needed.has(file))
    .map(([file]) => file);
  return files.size > Math.max(sourceCount * MAX_SHARE, 50) ? undefined : { files, roots };
}

/** Whether two snapshots have the same files, and agree on what checks know of other files. */
export function isSameProgram(before: Snapshot, after: Snapshot): boolean {
  const reachable = ({ rootNames, files }: Snapshot): Set<string> => {
    const found = new Set(rootNames);
    for (const file of found) {
      Object.values(files[file]?.imports ?? {}).forEach((target) => found.add(target));
    }
    return found;
  };
  const factsOf = ({ files }: Snapshot): string => {
    const facts = Object.values(files).map((record) => record.facts);
    return JSON.stringify([
      facts.flatMap(({ directives }) => directives),
      facts.some(({ importsRouter }) => importsRouter),
    ]);
  };
  const [was, is] = [reachable(before), reachable(after)];
  return (
    was.size === is.size &&
    [...was].every((file) => is.has(file)) &&
    factsOf(before) === factsOf(after)
  );
}
