import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { FileRecord, Snapshot } from '../../cache/snapshot';
import type { ProgramRequest } from '../../model/request';
import { uniqueBy } from '../../util/collections';
import { findFilesByName } from '../../util/files/paths';
import { countAvailableCores, getMemoryMb } from '../../util/machine';
import type { WorkerSettings } from '../protocol';
import type { PartitionResult } from './partition-run';

/** Each worker parses and analyses the whole program, so more workers than this gain little. */
const MAX_WORKERS = 4;
/** Starting a worker pays off only if each worker gets at least this much code. */
const MIN_MEGABYTES_PER_WORKER = 0.75;

/** Matches source files and templates, but not specs or declaration files. */
const CODE_FILE = /(?<!\.spec|\.d)\.(ts|html)$/;

/** Decides how many workers to use for a whole run. */
export function chooseWorkerCount(
  request: ProgramRequest,
  { workers, sharesMachine }: WorkerSettings,
): number {
  // V8 keeps one core busy with garbage collection and JIT compilation, so a second worker gains
  // nothing on two cores.
  const cores = sharesMachine ? Math.floor(countAvailableCores() / 2) : countAvailableCores() - 1;
  if (workers !== undefined || cores < 2) {
    return workers ?? 1;
  }
  const megabytes = measureCodeMegabytes(dirname(request.tsConfig));
  // A worker is assumed to need 500 MB, plus 350 MB for each megabyte of code.
  const maxByMemory = (getMemoryMb() * (sharesMachine ? 0.5 : 0.75)) / (500 + 350 * megabytes);
  const maxByCodeSize = megabytes / MIN_MEGABYTES_PER_WORKER / (request.shard?.count ?? 1);
  return Math.max(1, Math.floor(Math.min(MAX_WORKERS, cores, maxByMemory, maxByCodeSize)));
}

/**
 * Measures the code in a folder, in megabytes. This stands in for the size of the program, because
 * the workers have to start before the program is loaded.
 */
function measureCodeMegabytes(folder: string): number {
  try {
    return (
      findFilesByName(folder, CODE_FILE).reduce((sum, file) => sum + statSync(file).size, 0) / 1e6
    );
  } catch {
    return 0;
  }
}

/**
 * Merges the results of all partitions into one snapshot. Returns undefined if a worker stopped
 * early or if the workers saw different files. A single worker must then repeat the check.
 */
export function mergePartitionResults(
  results: readonly (PartitionResult | undefined)[],
): Snapshot | undefined {
  const [first] = results;
  const completeSnapshots = results.flatMap((part) =>
    part?.snapshot.incomplete.length === 0 ? part.snapshot : [],
  );
  const states = Object.assign(
    {},
    ...completeSnapshots.map((part) => part.states),
  ) as Snapshot['states'];
  const records = Object.assign({}, ...completeSnapshots.map((part) => part.files)) as Record<
    string,
    FileRecord
  >;
  const areConsistent =
    completeSnapshots.length === results.length &&
    completeSnapshots.every((part) =>
      Object.entries(part.states).every(([key, state]) => states[key] === state),
    ) &&
    [...(first?.sideEffectHashes.keys() ?? [])].every((file) => file in records);
  return first && areConsistent
    ? {
        ...first.snapshot,
        states,
        files: Object.fromEntries(
          [...first.sideEffectHashes].map(([file, module]) => [
            file,
            { ...(records[file] as FileRecord), module },
          ]),
        ),
        generalFindings: uniqueBy(
          completeSnapshots.flatMap(({ generalFindings }) => generalFindings),
          (finding) => JSON.stringify(finding),
        ),
        supportsIncrementalUpdate: completeSnapshots.every(
          ({ supportsIncrementalUpdate }) => supportsIncrementalUpdate,
        ),
      }
    : undefined;
}
