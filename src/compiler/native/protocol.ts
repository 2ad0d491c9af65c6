import type { MessagePort } from 'node:worker_threads';

/** What the native compiler's thread is started with. */
export interface NativeSetup {
  /** The module `typescript-native/sync`. */
  readonly api: string;
  readonly cwd: string;
  /** A tsconfig that is not on disk, and its content but for `files`. */
  readonly tsConfig: string;
  readonly compilerOptions: object;
  readonly rootNames: readonly string[];
  /** Files to see in place of those on disk. */
  readonly files: Readonly<Record<string, string>>;
  readonly port: MessagePort;
  /** Counts the answers on the port: one for the sources, then one for the generated files. */
  readonly signal: Int32Array;
}

/** The files that Angular generated, which the thread gets once they exist. */
export type Generated = Readonly<Record<string, string>>;

/** The files with errors, and all the files that were checked. */
export type NativeAnswer =
  | { readonly dirty: readonly string[]; readonly seen: readonly string[] }
  | { readonly failure: string };
