import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { FileRecord, Snapshot } from '../../cache/snapshot';
import type { ProgramRequest } from '../../model/request';
import { uniqueBy } from '../../util/collections';
import { filesNamed } from '../../util/files/paths';
import { availableCores, memoryMb } from '../../util/machine';
import type { WorkerSettings } from '../protocol';
import type { PartitionResult } from './partition-run';

/** Each worker parses and analyses the whole program, so more workers than this gain little. */
const MAX_WORKERS = 4;
/** Starting a worker pays off only if each worker gets at least this much code. */
const MIN_MEGABYTES = 0.75;

/** Matches source files and templates, but not specs or declaration files. */
const CODE = /(?<!\.spec|\.d)\.(ts|html)$/;

/** Decides how many workers to use for a whole run. */
export function workerCount(
  request: ProgramRequest,
  { workers, sharesMachine }: WorkerSettings,
): number {
  // V8 keeps one core busy with garbage collection and JIT compilation, so a second worker gains
  // nothing on two cores.
  const cores = sharesMachine ? Math.floor(availableCores() / 2) : availableCores() - 1;
  if (workers !== undefined || cores < 2) {
    return workers ?? 1;
  }
  const megabytes = sizeOfCode(dirname(request.tsConfig));
  // A worker is assumed to need 500 MB, plus 350 MB for each megabyte of code.
  const room = (memoryMb() * (sharesMachine ? 0.5 : 0.75)) / (500 + 350 * megabytes);
  const worth = megabytes / MIN_MEGABYTES / (request.shard?.count ?? 1);
  return Math.max(1, Math.floor(Math.min(MAX_WORKERS, cores, room, worth)));
}

/**
 * Measures the code in a folder, in megabytes. This stands in for the size of the program, because
 * the workers have to start before the program is loaded.
 */
function sizeOfCode(folder: string): number {
  try {
    return filesNamed(folder, CODE).reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
  } catch {
    return 0;
  }
}

/**
 * Merges the results of all partitions into one snapshot. Returns undefined if a worker stopped
 * early or if the workers saw different files. A single worker must then repeat the check.
 */
export function joined(all: readonly (PartitionResult | undefined)[]): Snapshot | undefined {
  const [first] = all;
  const parts = all.flatMap((part) =>
    part?.snapshot.incomplete.length === 0 ? part.snapshot : [],
  );
  const states = Object.assign({}, ...parts.map((part) => part.states)) as Snapshot['states'];
  const records = Object.assign({}, ...parts.map((part) => part.files)) as Record<
    string,
    FileRecord
  >;
  const isAgreed =
    parts.length === all.length &&
    parts.every((part) =>
      Object.entries(part.states).every(([key, state]) => states[key] === state),
    ) &&
    [...(first?.modules.keys() ?? [])].every((file) => file in records);
  return first && isAgreed
    ? {
        ...first.snapshot,
        states,
        files: Object.fromEntries(
          [...first.modules].map(([file, module]) => [
            file,
            { ...(records[file] as FileRecord), module },
          ]),
        ),
        general: uniqueBy(
          parts.flatMap(({ general }) => general),
          (finding) => JSON.stringify(finding),
        ),
        isDivisible: parts.every(({ isDivisible }) => isDivisible),
      }
    : undefined;
}
