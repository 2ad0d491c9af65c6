import { constants, setPriority } from 'node:os';
import * as path from 'node:path';
import { getHeapStatistics } from 'node:v8';
import { parentPort, workerData } from 'node:worker_threads';
import type { Snapshot } from '../cache/snapshot';
import { SnapshotStore } from '../cache/store';
import { preloadPlugins } from '../checks/plugins';
import type { Job, Overlay, Progress } from '../model/request';
import type { CheckResult } from '../model/result';
import { ParsedFiles } from '../ngtsc/parsed-files';
import { loadToolchain, preloadAngular } from '../ngtsc/toolchain';
import { cacheCompiledCode } from '../util/compile-cache';
import { toCrash } from '../util/crash';
import { readText } from '../util/files/text';
import { Watcher } from '../util/files/watcher';
import { collectGarbage } from '../util/machine';
import { UserError } from '../util/user-error';
import { CompilerClient } from './client';
import type { ClientMessage, Command, Reply, WorkerMessage, WorkerSetup } from './protocol';
import { CompilerSession } from './session';
import { mergePartitionResults, chooseWorkerCount } from './parallel/workers';

const PROGRESS_INTERVAL_MS = 100;
const SAVE_DELAY_MS = 2000;

const setup = workerData as WorkerSetup;
const { watch, cacheFolder, settings = {} } = setup;
let { request, willRunAgain, earlier } = setup;
const codeFolder =
  cacheFolder === undefined || settings.isReadOnly ? undefined : path.join(cacheFolder, 'v8');
const saveCompiledCode = codeFolder === undefined ? undefined : cacheCompiledCode(codeFolder);
if (settings.hasLowPriority && process.platform === 'linux') {
  // Only on Linux does this affect a single thread. Elsewhere it would slow the dev server too.
  setPriority(constants.priority.PRIORITY_LOW);
}
const post = (message: WorkerMessage): void => parentPort?.postMessage(message);
const watcher = watch && new Watcher(() => post({ kind: 'file-changed' }), watch.poll);

const parsedFiles = new ParsedFiles();
let session: CompilerSession | undefined;
let saveTimer: NodeJS.Timeout | undefined;
let lastResult: CheckResult | undefined;
let lastProgressTime = 0;

function postProgress(progress: Progress): void {
  if (!progress.done || Date.now() - lastProgressTime >= PROGRESS_INTERVAL_MS) {
    lastProgressTime = Date.now();
    post({ kind: 'progress', progress });
  }
}

function execute(command: Exclude<Command, { kind: 'run' }>): Reply {
  if (command.kind === 'emit') {
    return { kind: 'emitted', emission: getSession().emit(command.overlay, command.only) };
  }
  if (command.kind === 'release-program') {
    const snapshot = willRunAgain ? session?.snapshot : undefined;
    [session, lastResult, earlier] = [undefined, undefined, undefined];
    return {
      kind: 'program-released',
      snapshot,
      heapMb: getHeapStatistics().total_heap_size / 2 ** 20,
    };
  }
  if (command.kind === 'prepare') {
    getSession().readConfig();
    return { kind: 'prepared' };
  }
  return command.kind === 'inspect'
    ? { kind: 'inspected', findings: getSession().inspect(command) }
    : {
        kind: 'partition-checked',
        result: getSession().runPartition({ kind: 'check' }, () => undefined, command.partition),
      };
}

function getSession(): CompilerSession {
  return (session ??= new CompilerSession(loadToolchain(path.dirname(request.tsConfig)), request, {
    ...settings,
    willRunAgain: watch !== undefined || willRunAgain,
    earlier,
    parsedFiles,
    store:
      cacheFolder === undefined
        ? undefined
        : new SnapshotStore(cacheFolder, request, settings.isReadOnly),
  }));
}

/**
 * Checks the whole program on `count` workers, including this one. Returns undefined if the results
 * are incomplete or cannot be merged.
 */
async function checkInParallel(
  count: number,
  overlay: Overlay | undefined,
): Promise<Snapshot | undefined> {
  const costs = getSession().getCheckTimes();
  const otherWorkers = Array.from(
    { length: count - 1 },
    () =>
      new CompilerClient({
        request: { ...request, overlay: overlay ?? request.overlay },
        watch: undefined,
        settings,
        willRunAgain: watch !== undefined || willRunAgain === true || cacheFolder !== undefined,
      }),
  );
  try {
    const otherResults = otherWorkers.map((otherWorker, index) =>
      otherWorker
        .checkPartition({ index: index + 1, count, costs })
        .finally(() => void otherWorker.close()),
    );
    const ownResult = getSession().runPartition({ kind: 'check' }, postProgress, {
      index: 0,
      count,
      costs,
    });
    return ownResult.snapshot.incomplete.length > 0
      ? undefined
      : mergePartitionResults([ownResult, ...(await Promise.all(otherResults))]);
  } finally {
    otherWorkers.forEach((otherWorker) => void otherWorker.close());
  }
}

async function check(job: Job, overlay: Overlay | undefined): Promise<CheckResult> {
  const isDiskUnchanged = watcher?.isUnchangedSinceLastCall();
  const result = getSession().runIncrementally(job, overlay, postProgress, isDiskUnchanged);
  const count = !result && job.kind === 'check' ? chooseWorkerCount(request, settings) : 1;
  const parallelSnapshot = count > 1 ? await checkInParallel(count, overlay) : undefined;
  return (
    result ??
    getSession().commitSnapshot(parallelSnapshot ?? getSession().runWhole(job, postProgress), job)
  );
}

async function run(job: Job, overlay: Overlay | undefined): Promise<Reply> {
  const previous = lastResult;
  lastResult = await check(job, overlay);
  if (lastResult === previous) {
    return { kind: 'unchanged' };
  }
  // In watch mode, save later so that the result does not wait for the disk. A single run must save
  // now, because the worker is terminated after its reply.
  clearTimeout(saveTimer);
  if (watch) {
    saveTimer = setTimeout(() => session?.save(), SAVE_DELAY_MS);
  } else {
    session?.save();
  }
  saveCompiledCode?.();
  return { kind: 'result', result: lastResult };
}

function toFailureReply(error: unknown): Reply {
  lastResult = undefined;
  if (error instanceof UserError) {
    return { kind: 'user-error', error: [error.where, error.problem, error.remedy, error.kind] };
  }
  return { kind: 'crashed', reason: toCrash(error).message };
}

/** Imports the ES modules that a command needs, because the command itself is synchronous. */
async function preloadModules(command: Command): Promise<void> {
  await preloadAngular(path.dirname(request.tsConfig));
  if (command.kind === 'run' || command.kind === 'check-partition') {
    const overlay = (command.kind === 'run' ? command.overlay : undefined) ?? request.overlay;
    await preloadPlugins(
      request.workspaceRoot,
      request.tsConfig,
      (file) => overlay?.[file] ?? readText(file),
    );
  }
}

async function handleCommand(command: Command): Promise<void> {
  const reply = await preloadModules(command)
    .then(() => (command.kind === 'run' ? run(command.job, command.overlay) : execute(command)))
    .catch(toFailureReply);
  post(reply);
  if (
    !watch &&
    (command.kind === 'emit' || (command.kind === 'run' && command.job.kind === 'fix'))
  ) {
    collectGarbage();
  }
  if (command.kind === 'run') {
    watcher?.watch([...(session?.listInputPaths() ?? []), ...(watch?.extraFiles ?? [])]);
  }
}

parentPort?.on('message', (message: ClientMessage) => {
  if (message.kind === 'switch-program') {
    ({ request, willRunAgain, earlier } = message.programSetup);
  } else {
    void handleCommand(message);
  }
});
