import type { FileFacts } from '../model/check';
import type { Coverage } from '../model/coverage';
import type { Finding } from '../model/finding';
import type { FileResult, SuppressionRules } from '../model/suppression';
import type { ModuleRequest } from '../ngtsc/private-api/module-resolution';
import { remembered } from '../util/collections';
import type { FileStates } from '../util/files/tracked-files';

/** Digests of the parts of a source file that other files can depend on. */
export interface Outline {
  /** Of all that is written of its exports' types. */
  readonly shape: string;
  /** Of that, and of what its NgModules declare and import. */
  readonly scope: string;
  /** Of all that only a check of the whole program can judge. */
  readonly reach: string;
  /** The strings in its shape, among which are the specifiers of the modules that it needs. */
  readonly shapeStrings: readonly string[];
  /** The further ones in its scope. */
  readonly scopeStrings: readonly string[];
  /** Whether a `/// <reference>` of its own names a path. */
  readonly refersToPaths: boolean;
}

/** What is known of one file of the program. Paths are absolute. */
export interface FileRecord extends FileResult {
  /** From specifier to file, as TypeScript resolved it. */
  readonly imports: Readonly<Record<string, readonly string[]>>;
  /** Each specifier that a file of the workspace could come to answer, with its mode. */
  readonly requests: readonly ModuleRequest[];
  /** A file of a package, or one in JavaScript, has none: a change there needs a whole run. */
  readonly outline: Outline | undefined;
  readonly isGlobal: boolean;
  /** Whether it is global or refers to what may be, so that each part of the program needs it. */
  readonly isAmbient: boolean;
  readonly isSource: boolean;
  /** Its components' templates and stylesheets. */
  readonly resources: readonly string[];
  /** A digest of what only the compilers can tell of its exports: inferred results, and slots. */
  readonly derived: string;
  /** The files of the NgModules that declare its components. */
  readonly owners: readonly string[];
  readonly facts: FileFacts;
  /** The names that it declares at the top level, with spaces between. */
  readonly names: string;
  /** A digest of what decides its fate in a bundle, where `sideEffects` gives it one. */
  readonly module: string;
  /** How many milliseconds its check took, where the work was shared out. */
  readonly cost?: number | undefined;
}

/** A run, in enough detail to be brought up to date. Plain data. */
export interface Snapshot {
  readonly states: FileStates;
  readonly rootNames: readonly string[];
  readonly builtNames: readonly string[];
  readonly settings: Pick<Coverage, 'strictness' | 'uncounted' | 'compilers' | 'setUpBy'>;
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
  /** Where it is of a shard. */
  readonly shard?: Coverage['shard'];
}

const imported = new WeakMap<FileRecord, readonly string[]>();

/** The files that a record's imports lead to. Each update asks this of every record, several times. */
export function importedBy(record: FileRecord | undefined): readonly string[] {
  return record ? remembered(imported, record, () => Object.values(record.imports).flat()) : [];
}
