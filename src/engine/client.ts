import * as path from 'node:path';
import { Worker } from 'node:worker_threads';
import { SnapshotStore } from '../cache/store';
import type { EmitHashesByFile } from '../model/emit-hashes';
import type { Finding } from '../model/finding';
import type {
  Inspection,
  Job,
  Overlay,
  ProgramRequest,
  Progress,
  Partition,
} from '../model/request';
import type { CheckResult } from '../model/result';
import { computeLazily } from '../util/collections';
import { Crash, getErrorStack } from '../util/crash';
import { TrackedFiles } from '../util/files/tracked-files';
import { getMemoryMb } from '../util/machine';
import { getErrorCode, UserError } from '../util/user-error';
import type { PartitionResult } from './parallel/partition-run';
import type {
  ClientMessage,
  Command,
  ReleasedProgram,
  Reply,
  ProgramSetup,
  WorkerMessage,
  WorkerSetup,
} from './protocol';
import { toCheckResult } from './result';

export interface CompilerEvents {
  onProgress?(progress: Progress): void;
  /** Is called in watch mode when a file may have changed. */
  onFileChanged?(): void;
  /** Is called when the worker has ended without being closed. It no longer watches any file. */
  onWorkerDied?(): void;
}

/**
 * The part of the machine's memory that a worker's heap may use. Node's default limit is 4 GB at
 * most, however much memory the machine has.
 */
const HEAP_FRACTION = 0.8;

/**
 * The compilers create many short-lived objects. With a larger young generation, V8 collects
 * garbage less often.
 */
const YOUNG_HEAP_MB = 192;

function formatOutOfMemoryMessage(): string {
  const flag = /--max[-_]old[-_]space[-_]size[= ](\d+)/.exec(
    `${process.execArgv.join(' ')} ${process.env['NODE_OPTIONS'] ?? ''}`,
  );
  return flag
    ? `The compiler ran out of memory, of which --max-old-space-size allows it ${flag[1] ?? ''} MB. Raise that in NODE_OPTIONS, or remove it.`
    : `The compiler ran out of memory, of which this machine has ${Math.round(getMemoryMb())} MB. Set --workers 1, split the check with --shard, or use a larger machine.`;
}

function getFailureReason(reply: Reply): string {
  return reply.kind === 'crashed' ? reply.reason : 'The compiler gave no result.';
}

/**
 * Runs the compiler in a worker thread, so that it neither blocks the bundler nor ends the process
 * when it crashes. One command runs at a time.
 */
export class CompilerClient {
  private worker: Worker | undefined;
  private closedWorker: Worker | undefined;
  private resolveReply: ((reply: Reply) => void) | undefined;
  private lastResult: CheckResult | undefined;

  constructor(
    private setup: WorkerSetup,
    private readonly events: CompilerEvents = {},
    private readonly youngHeapMb = YOUNG_HEAP_MB,
  ) {}

  /** Reads the configuration, and throws a `UserError` if it is invalid. */
  async prepare(): Promise<void> {
    // A crash is ignored here. `run` will hit it again and report it.
    if (!this.getCachedResult()) {
      await this.send({ kind: 'prepare' });
    }
  }

  /** Runs a job. If no input has changed, it returns the same object as the previous call. */
  async run(job: Job, overlay?: Overlay): Promise<CheckResult> {
    const result = this.getCachedResult();
    const reply: Reply = result
      ? { kind: 'result', result }
      : await this.send({ kind: 'run', job, overlay });
    if (reply.kind === 'result') {
      this.lastResult = reply.result;
    } else if (reply.kind !== 'unchanged' || !this.lastResult) {
      const incomplete = [getFailureReason(reply)];
      this.lastResult = { findings: [], fileCount: 0, incomplete, hasCrashed: true };
    }
    return this.lastResult;
  }

  /** Checks one partition of the program for another worker. Returns undefined on failure. */
  async checkPartition(partition: Partition): Promise<PartitionResult | undefined> {
    const reply = await this.send({ kind: 'check-partition', partition }).catch(() => undefined);
    return reply?.kind === 'partition-checked' ? reply.result : undefined;
  }

  /** Returns the findings of an inspection, or none if the program has not been checked yet. */
  async inspect(inspection: Inspection): Promise<readonly Finding[]> {
    const reply = this.worker && (await this.send({ kind: 'inspect', ...inspection }));
    return reply?.kind === 'inspected' ? reply.findings : [];
  }

  /** Emits the program with the overlay applied. Throws a `Crash` if the worker fails. */
  async emit(overlay: Overlay, only?: readonly string[]): Promise<EmitHashesByFile> {
    const reply = await this.send({ kind: 'emit', overlay, only });
    if (reply.kind !== 'emitted') {
      throw new Crash(getFailureReason(reply));
    }
    return reply.emission;
  }

  /**
   * Drops the program. The worker stays available for `switchProgram`, but does not keep the
   * process alive.
   */
  async releaseProgram(): Promise<ReleasedProgram | undefined> {
    const reply = this.worker && (await this.send({ kind: 'release-program' }));
    this.worker?.unref();
    return reply?.kind === 'program-released' ? reply : undefined;
  }

  /** Assigns another program to the worker. Call `releaseProgram` first. */
  switchProgram(programSetup: ProgramSetup): this {
    this.setup = { ...programSetup, watch: undefined };
    this.lastResult = undefined;
    this.worker?.ref();
    this.worker?.postMessage({ kind: 'switch-program', programSetup } satisfies ClientMessage);
    return this;
  }

  /** Frees the compiler's memory. A later command starts it again. */
  async close(): Promise<void> {
    this.closedWorker = this.worker;
    await this.worker?.terminate();
  }

  /** Returns the cached result if no input has changed. This needs no worker and no compiler. */
  private readonly getCachedResult = computeLazily((): CheckResult | undefined => {
    const { cacheFolder, request, watch } = this.setup;
    const store =
      cacheFolder === undefined || watch ? undefined : new SnapshotStore(cacheFolder, request);
    const snapshot = store?.load((states) => new TrackedFiles().isUnchangedSince(states));
    return snapshot && toCheckResult(snapshot);
  });

  private async send(command: Command): Promise<Reply> {
    const reply = await new Promise<Reply>((resolve) => {
      this.resolveReply = resolve;
      (this.worker ??= this.start()).postMessage(command);
    });
    if (reply.kind === 'user-error') {
      throw new UserError(...reply.error);
    }
    return reply;
  }

  private start(): Worker {
    let reason = 'The compiler was stopped.';
    // The compilers are recursive. This stack is enough for any code within our nesting limits.
    const resourceLimits = {
      stackSizeMb: 64,
      maxOldGenerationSizeMb: Math.floor(getMemoryMb() * HEAP_FRACTION),
      maxYoungGenerationSizeMb: this.youngHeapMb,
    };
    const stdout = this.setup.settings?.redirectsOutput === true;
    const worker = new Worker(path.join(__dirname, 'worker.js'), {
      workerData: this.setup,
      resourceLimits,
      stdout,
    });
    if (stdout) {
      worker.stdout.pipe(process.stderr);
    }
    return worker
      .on('message', (message: WorkerMessage) => {
        if (message.kind === 'progress') {
          this.events.onProgress?.(message.progress);
        } else if (message.kind === 'file-changed') {
          this.events.onFileChanged?.();
        } else {
          this.resolveReply?.(message);
        }
      })
      .on('error', (error) => {
        const isOutOfMemory = getErrorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY';
        // The compilers are synchronous, so the worker catches all of their exceptions.
        reason = isOutOfMemory
          ? formatOutOfMemoryMessage()
          : `An uncaught exception ended the check. This is a bug in ng-strict or in a plugin: ${getErrorStack(error)}`;
      })
      .on('exit', () => {
        this.worker = undefined;
        this.resolveReply?.({ kind: 'crashed', reason });
        if (worker !== this.closedWorker) {
          this.events.onWorkerDied?.();
        }
      });
  }
}

/** Checks a program once, in a new worker. */
export async function checkOnce(request: ProgramRequest): Promise<CheckResult> {
  const client = new CompilerClient({ request, watch: undefined });
  try {
    return await client.run({ kind: 'check' });
  } finally {
    await client.close();
  }
}
