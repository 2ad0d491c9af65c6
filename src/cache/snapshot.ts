import type { FileFacts } from '../model/check';
import type { Coverage } from '../model/coverage';
import type { Finding } from '../model/finding';
import type { FileResult, SuppressionRules } from '../model/suppression';
import type { ModuleRequest } from '../ngtsc/private-api/module-resolution';
import { getOrCompute } from '../util/collections';
import type { FileStates } from '../util/files/tracked-files';

/** Hashes of the parts of a source file that other files can depend on. */
export interface Outline {
  /** A hash of the source text that determines the types of the file's exports. */
  readonly exportsHash: string;
  /**
   * A hash of that same text, plus the `declarations`, `imports` and `schemas` of its NgModules.
   */
  readonly ngModuleScopeHash: string;
  /** A hash of the `/// <reference>` directives. A change forces a whole run. */
  readonly referencesHash: string;
  /**
   * The string literals in the code that determines the exported types. They include the specifiers
   * of the modules that these types need.
   */
  readonly importsForExports: readonly string[];
  /** The additional string literals that the scopes of the file's NgModules need. */
  readonly importsForNgModuleScope: readonly string[];
  /** Whether the file has a `/// <reference>` that names a path. */
  readonly refersToPaths: boolean;
}

/** The findings and dependencies of one file of the program. Paths are absolute. */
export interface FileRecord extends FileResult {
  /** Maps each import specifier to the files that TypeScript resolved it to. */
  readonly imports: Readonly<Record<string, readonly string[]>>;
  /** The imports that a new file in the workspace could resolve, each with its resolution mode. */
  readonly importSpecifiers: readonly ModuleRequest[];
  /**
   * The file's outline. JavaScript and package files have none, so changing one forces a whole run.
   */
  readonly outline: Outline | undefined;
  /** Whether the file declares something that other files see without importing it. */
  readonly isGlobal: boolean;
  /**
   * Whether the file is global or has a `/// <reference>`, so that every partial program needs it.
   */
  readonly isAmbient: boolean;
  /** Whether the file is not a declaration file. */
  readonly isSource: boolean;
  /** The templates and stylesheets of the file's components. */
  readonly resources: readonly string[];
  /** A hash of what the compilers infer: function return types and `<ng-content>` selectors. */
  readonly inferredApiHash: string;
  /** The files of the NgModules that declare this file's classes. */
  readonly ngModuleFiles: readonly string[];
  readonly facts: FileFacts;
  /** The names that the file declares at the top level, separated by spaces. */
  readonly topLevelNames: string;
  /**
   * A hash of the imports and side effects that decide whether a bundler may drop the file. It is
   * empty unless `sideEffects` in some package.json allows dropping modules.
   */
  readonly module: string;
  /** How many milliseconds the file took to check. Only a partitioned run records it. */
  readonly cost?: number | undefined;
}

/** The outcome of a run as plain data, in enough detail for a later run to update it. */
export interface Snapshot {
  readonly states: FileStates;
  readonly rootNames: readonly string[];
  /** The root files of the tsconfig that the build compiles. */
  readonly builtNames: readonly string[];
  readonly settings: Pick<Coverage, 'strictness' | 'uncounted' | 'compilers' | 'setUpBy'>;
  /** The record of each file, in the order of the program. */
  readonly files: Readonly<Record<string, FileRecord>>;
  /** The findings that do not belong to a single file. */
  readonly generalFindings: readonly Finding[];
  readonly rules: SuppressionRules;
  /** The reasons why findings may be missing. */
  readonly incomplete: readonly string[];
  readonly notes: readonly string[];
  /** Whether every finding depends only on its own file and on what that file imports. */
  readonly supportsIncrementalUpdate: boolean;
  /** Whether some package.json lets the bundler drop modules. */
  readonly hasDroppableModules: boolean;
  /** The shard's files and hash, if the run checked only one shard. */
  readonly shard?: Coverage['shard'];
}

export type RecordedImports = Pick<FileRecord, 'imports' | 'outline'>;

const importedFilesCache = new WeakMap<RecordedImports, readonly string[]>();

/** Lists the files that a file imports. It is cached, because each update asks several times. */
export function listImportedFiles(record: RecordedImports | undefined): readonly string[] {
  return record
    ? getOrCompute(importedFilesCache, record, () => Object.values(record.imports).flat())
    : [];
}

const importsForExportsCache = new WeakMap<RecordedImports, readonly string[]>();

/** Lists the imported files that the types of a file's exports can depend on. */
export function listImportsForExports(record: RecordedImports | undefined): readonly string[] {
  return record
    ? getOrCompute(
        importsForExportsCache,
        record,
        () =>
          record.outline?.importsForExports.flatMap((text) => record.imports[text] ?? []) ??
          listImportedFiles(record),
      )
    : [];
}
