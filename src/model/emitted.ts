/** Digests of what a compiler writes for one source file. */
export interface Emitted {
  /** Of its JavaScript, in which `a.b` and `a['b']` are the same. */
  readonly code: string;
  /** Of its i18n messages, with their ids. */
  readonly messages: string;
  /** Of the declarations that a library exports from it. */
  readonly api: string;
  /** The file itself and its templates, from the workspace root. */
  readonly inputs: readonly string[];
}

/** By the file's path from the workspace root. */
export type Emission = Readonly<Record<string, Emitted>>;
