import { isDeepStrictEqual } from 'node:util';
import type { FileSelection } from '../../cache/affected';
import { ImportPruner } from '../../cache/import-pruner';
import { findNgModuleFiles } from '../../cache/records';
import type { Snapshot } from '../../cache/snapshot';
import { collectStaticImports } from '../../cache/static-imports';
import { hasPluginCheck } from '../../checks/plugins';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import type { NgOptions } from '../../ngtsc/toolchain';
import { hashModules } from '../../side-effects/findings';
import { createPackageScopeFinder } from '../../side-effects/package-scope';
import { isInNodeModules } from '../../util/files/paths';
import { CheckedProgram, type RunScope } from '../checked-program';
import { createSnapshot } from '../create-snapshot';
import { ProgramLoader } from '../program-loader';
import type { Run } from '../run';

export interface PartialResult {
  /** The earlier snapshot, with new records for the files that were checked. */
  readonly snapshot: Snapshot;
  /** Maps each unchecked file whose classes have moved to another NgModule to that module's files. */
  readonly newNgModuleFiles: ReadonlyMap<string, readonly string[]>;
}

/** A program of only the files to check, and of what they import. */
interface PartialProgram extends RunScope {
  /** The selected files, followed by `newFiles`. */
  readonly files: ReadonlySet<string>;
  /** The files that the earlier run did not have. */
  readonly newFiles: readonly string[];
  /** The files that Angular analyses. */
  readonly analysedFiles: ReadonlySet<string>;
  readonly pruner: ImportPruner | undefined;
}

/** Checks the selected files, and keeps the results of an earlier run for all other files. */
export function checkSelectedFiles(
  run: Run,
  earlier: Snapshot,
  selection: FileSelection,
): PartialResult {
  const partial = loadPartialProgram(run, earlier, selection);
  const checked = new CheckedProgram(run, partial);
  const files = [...checked.results.keys()];
  Object.entries(earlier.files).forEach(([file, { facts }]) => checked.facts.set(file, facts));
  checked.collectFacts(files);
  const sideEffectHashes =
    earlier.hasDroppableModules && checked.isComplete
      ? hashModules(checked.program, files, run.request.workspaceRoot)
      : undefined;
  checked.runOwnChecks();
  const snapshot = createSnapshot(
    checked,
    { findings: earlier.generalFindings, sideEffectHashes },
    earlier.files,
  );
  const supportsIncrementalUpdate =
    snapshot.supportsIncrementalUpdate &&
    // The code that Angular generates for a template can import a file that was left out.
    !partial.pruner?.addMissingImports(partial.program.current) &&
    !hasNewFileThatAffectsOthers(run, partial);
  return {
    snapshot: { ...snapshot, supportsIncrementalUpdate },
    newNgModuleFiles:
      run.recordsDependencies && checked.isComplete
        ? findNewNgModuleFiles(partial, earlier)
        : new Map(),
  };
}

function loadPartialProgram(run: Run, earlier: Snapshot, selection: FileSelection): PartialProgram {
  const pruner = canPruneImports(run, earlier) ? new ImportPruner(earlier, selection) : undefined;
  const loader = new ProgramLoader(run, pruner, selection.roots);
  const load = (changedOptions?: NgOptions): Compilation => {
    const loaded = loader.load(changedOptions);
    return pruner?.addMissingImports(loaded.original) ? load(changedOptions) : loaded;
  };
  const program = load();
  const newFiles = program.listFileNames().filter((file) => !(file in earlier.files));
  const analysedFiles = collectStaticImports(run.toolchain.ts, program.original, [
    ...selection.roots,
    ...newFiles,
  ]);
  return {
    loader,
    program: loader.limitAnalysis(program, analysedFiles),
    recompile: (changedOptions) => loader.limitAnalysis(load(changedOptions), analysedFiles),
    files: new Set([...selection.files, ...newFiles]),
    newFiles,
    analysedFiles,
    pruner,
  };
}

/** Whether we may skip the imports that only the function bodies of unchecked files need. */
function canPruneImports({ job, checks }: Run, earlier: Snapshot): boolean {
  // What Angular emits for an NgModule depends on import cycles, which can pass through any file.
  const needsCycles =
    earlier.hasDroppableModules &&
    Object.values(earlier.files).some(({ ngModuleFiles }) => ngModuleFiles.length > 0);
  // A fix follows values into the bodies of other files, and so may a plugin.
  return !needsCycles && job.kind !== 'fix' && !hasPluginCheck(checks);
}

/** Whether a new file may conflict with the compiler options, or may be dropped by a bundler. */
function hasNewFileThatAffectsOthers(
  { request }: Run,
  { newFiles, program, loader }: PartialProgram,
): boolean {
  const findPackageScope = createPackageScopeFinder(request.workspaceRoot, (file) =>
    loader.host.readFile(file),
  );
  return (
    newFiles.length > 0 &&
    (program.original.getOptionsDiagnostics().length > 0 ||
      newFiles.some(
        (file) => !isInNodeModules(file) && findPackageScope(file)?.allowsDropping(file),
      ))
  );
}

/** Finds the unchecked files whose classes are now declared by other NgModules than before. */
function findNewNgModuleFiles(
  { program, files, analysedFiles }: PartialProgram,
  earlier: Snapshot,
): Map<string, string[]> {
  const hasCheckedNgModule = [...files].some((name) =>
    program.original.getSourceFile(name)?.text.includes('NgModule'),
  );
  const ngModuleFilesByFile = [...(hasCheckedNgModule ? analysedFiles : [])]
    .filter((name) => !files.has(name))
    .flatMap((name) => program.original.getSourceFile(name) ?? [])
    .map((file): [string, string[]] => [file.fileName, findNgModuleFiles(program, file)]);
  // An earlier NgModule that this program does not analyse still declares the class. Otherwise its
  // file would have been selected.
  return new Map(
    ngModuleFilesByFile.filter(([name, ngModuleFiles]) => {
      const earlierNgModuleFiles = earlier.files[name]?.ngModuleFiles.filter((ngModuleFile) =>
        analysedFiles.has(ngModuleFile),
      );
      return ngModuleFiles.length > 0 && !isDeepStrictEqual(ngModuleFiles, earlierNgModuleFiles);
    }),
  );
}
