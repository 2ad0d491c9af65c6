import type * as ts from 'typescript';
import type { TrackedFiles } from '../../util/files/tracked-files';
import type { Ts } from '../toolchain';

/** The internal exports of the `typescript` module that are used to read a tsconfig. */
interface TsConfigInternals {
  matchFiles?(...parameters: unknown[]): string[];
  readonly optionDeclarations?: readonly { readonly name: string }[];
}
const asInternal = (owner: object): TsConfigInternals => owner;

/**
 * Creates a `readDirectory` that expands `include` and `exclude` with TypeScript's own matcher, and
 * records in `files` each folder that it reads.
 */
export function createDirectoryReader(
  ts: Ts,
  files: TrackedFiles,
): ts.ParseConfigHost['readDirectory'] {
  return (root, extensions, excludes, includes, depth) =>
    asInternal(ts).matchFiles?.(
      ...[root, extensions, excludes, includes, ts.sys.useCaseSensitiveFileNames, root, depth],
      (folder: string) => files.listEntries(folder),
      (folder: string) => files.getRealPath(folder),
    ) ??
    (files.recordUntrackedRead(),
    ts.sys.readDirectory(root, extensions, excludes, includes, depth));
}

export function listCompilerOptionNames(ts: Ts): string[] {
  return (asInternal(ts).optionDeclarations ?? []).map(({ name }) => name);
}
