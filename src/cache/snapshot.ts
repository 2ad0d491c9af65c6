import type { FileFacts } from '../model/check';
import type { Finding } from '../model/finding';
import type { Suppression, SuppressionRules } from '../model/suppression';
import type { FileStates } from '../util/files/tracked-files';

/** Digests of the parts of a source file that other files can depend on. */
export interface Outline {
  /** Of all that gives its exports their types. */
  readonly shape: string;
  /** Of all that can say which NgModule declares what. */
  readonly scope: string;
  /** Of all that only a check of the whole program can judge. */
  readonly reach: string;
  /** The specifiers of the imports that its shape mentions. */
  readonly shapeImports: readonly string[];
  readonly hasNgModule: boolean;
}

/** What is known of one file of the program. Paths are absolute. */
export interface FileRecord {
  /** From specifier to file. */
  readonly imports: Readonly<Record<string, string>>;
  /** A file of a package, or one that is no code, has none: a change there needs a whole run. */
  readonly outline: Outline | undefined;
  readonly isGlobal: boolean;
  readonly isSource: boolean;
  /** Its components' templates. */
  readonly resources: readonly string[];
  /** The files of the NgModules that declare its components. */
  readonly owners: readonly string[];
  readonly facts: FileFacts;
  readonly findings: readonly Finding[];
  readonly suppressions: readonly Suppression[];
}

/** A run, in enough detail to be brought up to date. Plain data. */
export interface Snapshot {
  readonly states: FileStates;
  readonly rootNames: readonly string[];
  /** In the order of the program. */
  readonly files: Readonly<Record<string, FileRecord>>;
  /** The findings that belong to no one file. */
  readonly general: readonly Finding[];
  readonly rules: SuppressionRules;
  readonly incomplete: readonly string[];
  readonly notes: readonly string[];
  /** Whether every finding depends only on its file and on what that imports. */
  readonly isDivisible: boolean;
  /** Whether some package.json lets the bundler drop modules. */
  readonly hasDroppable: boolean;
}
