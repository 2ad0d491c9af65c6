import type { Finding } from '../model/finding';
import { indexBy } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import type { FileRecord, Outline, Snapshot } from './snapshot';

/** A part of the program: the files to check, and the roots that bring in what they need. */
export interface Selection {
  readonly files: ReadonlySet<string>;
  /** Those among them whose users are checked too. */
  readonly reshaped: ReadonlySet<string>;
  readonly roots: readonly string[];
}

export interface Changes {
  /** The keys whose state has changed. */
  readonly keys: readonly string[];
  /** Files that have changed for their users, whatever their outline says. */
  readonly reshaped: readonly string[];
  /** Reads a source file as it is now. A global or missing one has no outline. */
  readonly outlineOf: (file: string) => Outline | undefined;
}

/** Past this share of the sources, a whole run is as quick. */
const MAX_SHARE = 0.6;

/** The files whose findings some changes can affect, or `undefined` where that may be any. */
export function affectedBy(
  snapshot: Snapshot,
  changes: Changes,
  workspaceRoot: string,
): Selection | undefined {
  const records = new Map(Object.entries(snapshot.files));
  const usersBy = (targetsOf: (record: FileRecord) => readonly string[]): Map<string, string[]> =>
    indexBy(records.keys(), (file) => targetsOf(records.get(file) as FileRecord));
  const users = usersBy(({ resources }) => resources);
  const edited = new Set(
    changes.keys.flatMap((key) => [
      ...(records.has(key) || !users.has(key) ? [key] : []),
      ...(users.get(key) ?? []),
    ]),
  );
  const mentions = (findings: readonly Finding[]): boolean =>
    findings.some(({ file, related, fix }) =>
      [file, ...[...related, ...(fix?.edits ?? [])].map((item) => item.file)].some((name) =>
        edited.has(resolvePath(workspaceRoot, name)),
      ),
    );
  const sourceCount = [...records.values()].filter(({ isSource }) => isSource).length;
  const limit = Math.max(sourceCount * MAX_SHARE, 50);
  if (!snapshot.isDivisible || edited.size > limit || mentions(snapshot.general)) {
    return undefined;
  }

  const reshaped = new Set(changes.reshaped);
  let isRescoped = false;
  for (const file of edited) {
    const { outline: was, isGlobal } = records.get(file) ?? {};
    const now = was && !isGlobal ? changes.outlineOf(file) : undefined;
    if (!now || now.reach !== was?.reach || now.hasNgModule !== was.hasNgModule) {
      return undefined;
    }
    isRescoped ||= now.scope !== was.scope;
    if (now.shape !== was.shape) {
      reshaped.add(file);
    }
  }
  const shapeUsers = usersBy(({ outline, imports }) =>
    outline
      ? outline.shapeStrings.flatMap((text) => imports[text] ?? [])
      : Object.values(imports).flat(),
  );
  for (const file of reshaped) {
    const record = records.get(file);
    if (record?.isGlobal || (isRescoped && record?.outline?.hasNgModule)) {
      return undefined;
    }
    shapeUsers.get(file)?.forEach((user) => reshaped.add(user));
  }

  const files = new Set([...edited, ...reshaped]);
  for (const [file, { imports, owners, reads, findings }] of records) {
    if (
      [...Object.values(imports).flat(), ...owners].some((other) => reshaped.has(other)) ||
      reads.some((other) => edited.has(other)) ||
      // A note in an edited file may have moved, even where no type has changed.
      mentions(findings.filter(({ related, fix }) => related.length > 0 || fix))
    ) {
      files.add(file);
    }
  }
  return files.size > limit ? undefined : { files, reshaped, roots: rootsFor(snapshot, files) };
}

/** What a program must start from to check some files: their NgModules, and all that is global. */
export function rootsFor(snapshot: Snapshot, files: ReadonlySet<string>): string[] {
  const needed = new Set(
    [...files].flatMap((file) => [file, ...(snapshot.files[file]?.owners ?? [])]),
  );
  return Object.entries(snapshot.files)
    .filter(([file, { isAmbient }]) => isAmbient || needed.has(file))
    .map(([file]) => file);
}
