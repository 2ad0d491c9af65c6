import { constants, setPriority } from 'node:os';
import * as path from 'node:path';
import { parentPort, workerData } from 'node:worker_threads';
import { Store } from '../cache/store';
import { emissionOf } from '../fixes/verify/emission';
import type { Progress } from '../model/request';
import type { CheckResult } from '../model/result';
import type { HostState } from '../ngtsc/host';
import { loadToolchain } from '../ngtsc/toolchain';
import { withModules } from '../util/es-modules';
import { Watcher } from '../util/files/watcher';
import { UserError } from '../util/user-error';
import type { Command, Reply, WorkerMessage, WorkerSetup } from './protocol';
import { CompilerSession } from './session';
import { openProgram } from './survey-modules';

const PROGRESS_INTERVAL_MS = 100;
const SAVE_DELAY_MS = 2000;

const { request, watch, isBackground, isRepeated, isEditor, cacheFolder } =
  workerData as WorkerSetup;
if (isBackground && process.platform === 'linux') {
  // Only on Linux does this apply to one thread. Elsewhere it would slow the dev server too.
  setPriority(constants.priority.PRIORITY_LOW);
}
const post = (message: WorkerMessage): void => parentPort?.postMessage(message);
const watcher = watch && new Watcher(() => post({ kind: 'touched' }), watch.poll);

/** The files that have been parsed for emitting. */
const emitted: HostState['sourceFiles'] = new Map();
let session: CompilerSession | undefined;
let saving: NodeJS.Timeout | undefined;
let lastResult: CheckResult | undefined;
let lastProgressTime = 0;

function postProgress(progress: Progress): void {
  if (!progress.done || Date.now() - lastProgressTime >= PROGRESS_INTERVAL_MS) {
    lastProgressTime = Date.now();
    post({ kind: 'progress', progress });
  }
}

function execute(command: Command): Reply {
  if (command.kind === 'emit') {
    const edited = { ...request, overlay: command.overlay };
    const opened = openProgram(loadToolchain(path.dirname(request.tsConfig)), edited, emitted);
    return {
      kind: 'emitted',
      emission: opened ? emissionOf(opened.program, edited, command.only) : {},
    };
  }
  const store = cacheFolder === undefined ? undefined : new Store(cacheFolder, request, isEditor);
  session ??= new CompilerSession(loadToolchain(path.dirname(request.tsConfig)), request, {
    isRepeated: watch !== undefined || isRepeated,
    isEditor,
    store,
  });
  if (command.kind === 'prepare') {
    session.readConfig();
    return { kind: 'prepared' };
  }
  if (command.kind === 'inspect') {
    return { kind: 'inspected', findings: session.inspect(command) };
  }
  const previous = lastResult;
  lastResult = session.run(command.job, command.overlay, postProgress);
  if (lastResult === previous) {
    return { kind: 'unchanged' };
  }
  // A watcher's verdict should not wait for the disk, and a single run ends with its reply.
  clearTimeout(saving);
  if (watch) {
    saving = setTimeout(() => session?.save(), SAVE_DELAY_MS);
  } else {
    session.save();
  }
  return { kind: 'result', result: lastResult };
}

function failure(error: unknown): Reply {
  lastResult = undefined;
  if (error instanceof UserError) {
    return { kind: 'refused', error: [error.where, error.problem, error.remedy] };
  }
  const details =
    error instanceof Error && !(error instanceof RangeError) ? error.stack : undefined;
  return { kind: 'crashed', reason: `The compiler crashed: ${details ?? String(error)}` };
}

async function answer(command: Command): Promise<void> {
  const reply = await withModules(() => execute(command)).catch(failure);
  if (command.kind === 'run') {
    watcher?.watch([...(session?.inputPaths() ?? []), ...(watch?.extraFiles ?? [])]);
  }
  post(reply);
}

parentPort?.on('message', (command: Command) => void answer(command));
