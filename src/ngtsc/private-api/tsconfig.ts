import type * as ts from 'typescript';
import type { TrackedFiles } from '../../util/files/tracked-files';
import type { Ts } from '../toolchain';

/** The internal exports of the `typescript` module that are used to read a tsconfig. */
interface Hidden {
  matchFiles?(...parameters: unknown[]): string[];
  readonly optionDeclarations?: readonly { readonly name: string }[];
}
const hidden = (owner: object): Hidden => owner;

/**
 * Creates a `readDirectory` that expands `include` and `exclude` with TypeScript's own matcher, and
 * records in `files` each folder that it reads.
 */
export function directoryReader(ts: Ts, files: TrackedFiles): ts.ParseConfigHost['readDirectory'] {
  return (root, extensions, excludes, includes, depth) =>
    hidden(ts).matchFiles?.(
      ...[root, extensions, excludes, includes, ts.sys.useCaseSensitiveFileNames, root, depth],
      (folder: string) => files.entries(folder),
      (folder: string) => files.realPath(folder),
    ) ?? (files.noteUnknown(), ts.sys.readDirectory(root, extensions, excludes, includes, depth));
}

export function compilerOptionNames(ts: Ts): string[] {
  return (hidden(ts).optionDeclarations ?? []).map(({ name }) => name);
}
