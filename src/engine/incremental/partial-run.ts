import { isDeepStrictEqual } from 'node:util';
import type { Selection } from '../../cache/affected';
import { Horizon } from '../../cache/import-pruner';
import { ownersOf } from '../../cache/records';
import type { Snapshot } from '../../cache/snapshot';
import { staticClosure } from '../../cache/static-closure';
import { hasPlugin } from '../../checks/plugins';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import type { NgOptions } from '../../ngtsc/toolchain';
import { moduleDigests } from '../../side-effects/findings';
import { packageScopes } from '../../side-effects/package-scope';
import { isInNodeModules } from '../../util/files/paths';
import { CheckedProgram, type RunScope } from '../checked-program';
import { createSnapshot } from '../create-snapshot';
import { ProgramLoader } from '../program-loader';
import type { Run } from '../run';

export interface PartialResult {
  /** The earlier snapshot, with new records for the files that were checked. */
  readonly snapshot: Snapshot;
  /** Maps each unchecked file whose classes have moved to another NgModule to that module's files. */
  readonly newOwners: ReadonlyMap<string, readonly string[]>;
}

/** A program of only the files to check, and of what they import. */
interface PartialProgram extends RunScope {
  /** The selected files, followed by `newFiles`. */
  readonly files: ReadonlySet<string>;
  /** The files that the earlier run did not have. */
  readonly newFiles: readonly string[];
  /** The files that Angular analyses. */
  readonly analysedFiles: ReadonlySet<string>;
  readonly pruner: Horizon | undefined;
}

/** Checks the selected files, and keeps the results of an earlier run for all other files. */
export function checkSelectedFiles(
  run: Run,
  earlier: Snapshot,
  selection: Selection,
): PartialResult {
  const partial = loadPartialProgram(run, earlier, selection);
  const checked = new CheckedProgram(run, partial);
  const files = [...checked.results.keys()];
  Object.entries(earlier.files).forEach(([file, { facts }]) => checked.facts.set(file, facts));
  checked.collectFacts(files);
  const modules =
    earlier.hasDroppable && checked.isComplete
      ? moduleDigests(checked.program, files, run.request.workspaceRoot)
      : undefined;
  checked.runOwnChecks();
  const snapshot = createSnapshot(checked, { findings: earlier.general, modules }, earlier.files);
  const isDivisible =
    snapshot.isDivisible &&
    // The code that Angular generates for a template can import a file that was left out.
    !partial.pruner?.widensTo(partial.program.current) &&
    !hasNewFileThatAffectsOthers(run, partial);
  return {
    snapshot: { ...snapshot, isDivisible },
    newOwners:
      run.recordsDependencies && checked.isComplete ? findNewOwners(partial, earlier) : new Map(),
  };
}

function loadPartialProgram(run: Run, earlier: Snapshot, selection: Selection): PartialProgram {
  const pruner = canPruneImports(run, earlier) ? new Horizon(earlier, selection) : undefined;
  const loader = new ProgramLoader(run, pruner, selection.roots);
  const load = (changedOptions?: NgOptions): Compilation => {
    const loaded = loader.load(changedOptions);
    return pruner?.widensTo(loaded.original) ? load(changedOptions) : loaded;
  };
  const program = load();
  const newFiles = program.fileNames().filter((file) => !(file in earlier.files));
  const analysedFiles = staticClosure(run.toolchain.ts, program.original, [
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
    earlier.hasDroppable && Object.values(earlier.files).some(({ owners }) => owners.length > 0);
  // A fix follows values into the bodies of other files, and so may a plugin.
  return !needsCycles && job.kind !== 'fix' && !hasPlugin(checks);
}

/** Whether a new file may conflict with the compiler options, or may be dropped by a bundler. */
function hasNewFileThatAffectsOthers(
  { request }: Run,
  { newFiles, program, loader }: PartialProgram,
): boolean {
  const scopeOf = packageScopes(request.workspaceRoot, (file) => loader.host.readFile(file));
  return (
    newFiles.length > 0 &&
    (program.original.getOptionsDiagnostics().length > 0 ||
      newFiles.some((file) => !isInNodeModules(file) && scopeOf(file)?.drops(file)))
  );
}

/** Finds the unchecked files whose classes are now declared by other NgModules than before. */
function findNewOwners(
  { program, files, analysedFiles }: PartialProgram,
  earlier: Snapshot,
): Map<string, string[]> {
  const hasCheckedNgModule = [...files].some((name) =>
    program.original.getSourceFile(name)?.text.includes('NgModule'),
  );
  const ownersByFile = [...(hasCheckedNgModule ? analysedFiles : [])]
    .filter((name) => !files.has(name))
    .flatMap((name) => program.original.getSourceFile(name) ?? [])
    .map((file): [string, string[]] => [file.fileName, ownersOf(program, file)]);
  // An earlier NgModule that this program does not analyse still declares the class. Otherwise its
  // file would have been selected.
  return new Map(
    ownersByFile.filter(([name, owners]) => {
      const earlierOwners = earlier.files[name]?.owners.filter((owner) => analysedFiles.has(owner));
      return owners.length > 0 && !isDeepStrictEqual(owners, earlierOwners);
    }),
  );
}
