import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { FileRecord, Snapshot } from '../../cache/snapshot';
import type { ProgramRequest } from '../../model/request';
import { uniqueBy } from '../../util/collections';
import { filesNamed } from '../../util/files/paths';
import { availableCores, memoryMb } from '../../util/machine';
import type { WorkerSettings } from '../protocol';
import type { PartitionResult } from './partition-run';

/** Each worker parses and analyses everything, so more than this gain little. */
const MAX_WORKERS = 4;
/** Less code than this, for each worker, is not worth starting one for. */
const MIN_MEGABYTES = 0.75;

/** Sources and templates, without specs. */
const CODE = /(?<!\.spec|\.d)\.(ts|html)$/;

/** How many workers share a whole run. */
export function workerCount(
  request: ProgramRequest,
  { workers, sharesMachine }: WorkerSettings,
): number {
  // V8 keeps a core busy with collecting and compiling, so that a second worker on two gains nothing.
  const cores = sharesMachine ? Math.floor(availableCores() / 2) : availableCores() - 1;
  if (workers !== undefined || cores < 2) {
    return workers ?? 1;
  }
  const megabytes = sizeOfCode(dirname(request.tsConfig));
  const room = (memoryMb() * (sharesMachine ? 0.5 : 0.75)) / (500 + 350 * megabytes);
  const worth = megabytes / MIN_MEGABYTES / (request.shard?.count ?? 1);
  return Math.max(1, Math.floor(Math.min(MAX_WORKERS, cores, room, worth)));
}

/** The program is not known before it is read, and the workers have to start before that. */
function sizeOfCode(folder: string): number {
  try {
    return filesNamed(folder, CODE).reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
  } catch {
    return 0;
  }
}

/**
 * The shares of a run as one. Gives `undefined` where one has stopped early or has seen other
 * files than the first, and a single worker has to say what holds.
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
