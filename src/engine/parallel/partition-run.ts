import type { FileRecord, Snapshot } from '../../cache/snapshot';
import type { Finding } from '../../model/finding';
import type { Partition } from '../../model/request';
import type { Compilation } from '../../ngtsc/private-api/compilation';
import type { NgOptions } from '../../ngtsc/toolchain';
import { CheckedProgram, type RunScope } from '../checked-program';
import { createSnapshot } from '../create-snapshot';
import { ProgramLoader } from '../program-loader';
import { checkProject } from '../project-checks';
import type { Run } from '../run';
import { checkWholeProgram } from '../whole-run';
import {
  type PartitionFiles,
  selectPartitionFiles,
  guessOtherPartitionsSources,
} from './partition';

/** What one of several workers has found. */
export interface PartitionResult {
  /** A snapshot with records for this worker's files only. */
  readonly snapshot: Snapshot;
  /** Maps every file of the program, in order, to the side-effects hash for its `FileRecord`. */
  readonly sideEffectHashes: ReadonlyMap<string, string>;
}

/** Checks the files of the request's shard, on this thread. */
export function checkShard(run: Run): Snapshot {
  return checkPartition(run, { index: 0, count: 1 }).snapshot;
}

/** Checks one worker's partition of the program, or of the request's shard. */
export function checkPartition(run: Run, partition: Partition): PartitionResult {
  const { scope, shard } = loadPartition(run, partition);
  const checked = new CheckedProgram(run, scope);
  // Whether a template's iteration is reported depends on the templates of the other partitions.
  const needsWholeRun = [...checked.results.values()].some(
    ({ orderDependence }) => orderDependence?.iteratesInTemplate,
  );
  const { snapshot, sideEffectHashes } = needsWholeRun
    ? checkAllPartitions(run)
    : finishPartition(checked, partition);
  // The first shard reports the findings that lie in no shard's files, such as in a tsconfig.
  const isInThisShard = ({ file }: Finding): boolean =>
    !shard ||
    shard.ownFiles.has(file) ||
    (run.request.shard?.index === 0 && !shard.otherFiles.has(file));
  const timedRecords = Object.entries(snapshot.files)
    .filter(([file]) => scope.files?.has(file))
    .map(([file, record]): [string, FileRecord] => [
      file,
      { ...record, cost: checked.costs.get(file) },
    ]);
  return {
    snapshot: {
      ...snapshot,
      files: Object.fromEntries(timedRecords),
      generalFindings: snapshot.generalFindings.filter(
        (finding) => isInThisShard(finding) || checked.generalFindings.includes(finding),
      ),
      ...(shard && { shard: { files: [...shard.ownFiles], digest: shard.digest } }),
    },
    sideEffectHashes,
  };
}

/** Runs our own checks on a partition. The first partition also runs those of the whole project. */
function finishPartition(checked: CheckedProgram, { index }: Partition): PartitionResult {
  checked.collectFacts();
  const project = index === 0 ? checkProject(checked) : { findings: [] };
  checked.runOwnChecks();
  return {
    snapshot: createSnapshot(checked, project),
    sideEffectHashes: new Map(
      checked.program
        .listFileNames()
        .map((file) => [file, project.sideEffectHashes?.get(file) ?? '']),
    ),
  };
}

/** Checks the whole program in the place of a partition. */
function checkAllPartitions(run: Run): PartitionResult {
  const snapshot = checkWholeProgram(run);
  const records = Object.entries(snapshot.files);
  return {
    snapshot,
    sideEffectHashes: new Map(records.map(([file, { module }]) => [file, module])),
  };
}

/** Loads the whole program, but leaves out the templates that other partitions check. */
function loadPartition(
  run: Run,
  partition: Partition,
): { scope: RunScope; shard: PartitionFiles['shard'] } {
  let otherSources: ReadonlySet<string> = new Set();
  const loader = new ProgramLoader(run, {
    omits: () => false,
    skipsTemplateAnalysis: (file) => otherSources.has(file),
  });
  const limitAnalysis = (loaded: Compilation): Compilation =>
    loader.limitAnalysis(
      loaded,
      otherSources.size > 0 ? new Set(loaded.listFileNames()) : undefined,
    );
  const recompile = (changedOptions?: NgOptions): Compilation =>
    limitAnalysis(loader.load(changedOptions));

  let program = loader.load();
  otherSources = guessOtherPartitionsSources(run, partition, program, loader.host);
  const { files, shard } = selectPartitionFiles(run, partition, limitAnalysis(program));
  // The guess can be wrong if only Angular can evaluate a component's `templateUrl`.
  if ([...files].some((file) => otherSources.has(file))) {
    otherSources = new Set();
    program = recompile();
  }
  const isInOtherPartition = (file: string): boolean =>
    !files.has(file) && program.original.getSourceFile(file) !== undefined;
  return { scope: { loader, program, recompile, files, isInOtherPartition }, shard };
}
