/** Hashes of what the compiler emits for one source file. */
export interface EmitHashes {
  /** A hash of the emitted JavaScript. `a.b` and `a['b']` count as the same. Empty if there is none. */
  readonly code: string;
  /** Whether the compiler adds `"use strict"` to the file. That is left out of `code`. */
  readonly addsUseStrict: boolean;
  /** A hash of the file's i18n messages and their ids. */
  readonly messages: string;
  /** A hash of the declarations that a library exports from the file. */
  readonly api: string;
  /** The paths of the file itself and its templates, relative to the workspace root. */
  readonly inputs: readonly string[];
}

/** The emit hashes of each source file, keyed by its path relative to the workspace root. */
export type EmitHashesByFile = Readonly<Record<string, EmitHashes>>;
