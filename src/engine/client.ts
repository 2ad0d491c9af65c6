import * as path from 'node:path';
import { Worker } from 'node:worker_threads';
import { Store } from '../cache/store';
import type { Emission } from '../model/emitted';
import type { Finding } from '../model/finding';
import type { Inspection, Job, Overlay, ProgramRequest, Progress, Share } from '../model/request';
import type { CheckResult } from '../model/result';
import { lazy } from '../util/collections';
import { TrackedFiles } from '../util/files/tracked-files';
import { memoryMb } from '../util/machine';
import { codeOf, messageOf, UserError } from '../util/user-error';
import type { PartitionResult } from './parallel/partition-run';
import type {
  ClientMessage,
  Command,
  Remains,
  Reply,
  Subject,
  WorkerMessage,
  WorkerSetup,
} from './protocol';
import { resultOf } from './result';

export interface CompilerEvents {
  onProgress?(progress: Progress): void;
  /** Is called in watch mode when a file may have changed. */
  onTouched?(): void;
}

/**
 * The part of the machine's memory that a worker's heap may use. Node's default limit is 4 GB at
 * most, however much memory the machine has.
 */
const HEAP_SHARE = 0.8;

/**
 * The compilers create many short-lived objects. With a larger young generation, V8 collects
 * garbage less often.
 */
const YOUNG_HEAP_MB = 192;

function outOfMemory(): string {
  const flag = /--max[-_]old[-_]space[-_]size[= ](\d+)/.exec(
    `${process.execArgv.join(' ')} ${process.env['NODE_OPTIONS'] ?? ''}`,
  );
  return flag
    ? `The compiler ran out of memory, of which --max-old-space-size allows it ${flag[1] ?? ''} MB. Raise that in NODE_OPTIONS, or remove it.`
    : `The compiler ran out of memory, of which this machine has ${Math.round(memoryMb())} MB. Set --workers 1, split the check with --shard, or use a larger machine.`;
}

/**
 * Runs the compiler in a worker thread, so that it neither blocks the bundler nor ends the process
 * when it crashes. One command runs at a time.
 */
export class CompilerClient {
  private worker: Worker | undefined;
  private answer: ((reply: Reply) => void) | undefined;
  private lastResult: CheckResult | undefined;

  constructor(
    private setup: WorkerSetup,
    private readonly events: CompilerEvents = {},
  ) {}

  /** Reads the configuration, and throws a `UserError` if it is invalid. */
  async prepare(): Promise<void> {
    // A crash is ignored here. `run` will hit it again and report it.
    if (!this.cached()) {
      await this.send({ kind: 'prepare' });
    }
  }

  /** Runs a job. If no input has changed, it returns the same object as the previous call. */
  async run(job: Job, overlay?: Overlay): Promise<CheckResult> {
    const result = this.cached();
    const reply: Reply = result
      ? { kind: 'result', result }
      : await this.send({ kind: 'run', job, overlay });
    if (reply.kind === 'result') {
      this.lastResult = reply.result;
    } else if (reply.kind !== 'unchanged' || !this.lastResult) {
      const reason = reply.kind === 'crashed' ? reply.reason : 'The compiler gave no result.';
      this.lastResult = { findings: [], fileCount: 0, incomplete: [reason], hasCrashed: true };
    }
    return this.lastResult;
  }

  /** Checks one partition of the program for another worker. Returns undefined on failure. */
  async share(share: Share): Promise<PartitionResult | undefined> {
    const reply = await this.send({ kind: 'share', share }).catch(() => undefined);
    return reply?.kind === 'shared' ? reply.result : undefined;
  }

  /** Returns the findings of an inspection, or none if the program has not been checked yet. */
  async inspect(inspection: Inspection): Promise<readonly Finding[]> {
    const reply = this.worker && (await this.send({ kind: 'inspect', ...inspection }));
    return reply?.kind === 'inspected' ? reply.findings : [];
  }

  /** Emits the program with the overlay applied. Returns undefined if the compiler crashes. */
  async emit(overlay: Overlay, only?: readonly string[]): Promise<Emission | undefined> {
    const reply = await this.send({ kind: 'emit', overlay, only });
    return reply.kind === 'emitted' ? reply.emission : undefined;
  }

  /**
   * Drops the program. The worker stays available for `switchProgram`, but does not keep the
   * process alive.
   */
  async leave(): Promise<Remains | undefined> {
    const reply = this.worker && (await this.send({ kind: 'leave' }));
    this.worker?.unref();
    return reply?.kind === 'left' ? reply : undefined;
  }

  /** Assigns another program to the worker. Call `releaseProgram` first. */
  turnTo(subject: Subject): this {
    this.setup = { ...subject, watch: undefined };
    this.lastResult = undefined;
    this.worker?.ref();
    this.worker?.postMessage({ kind: 'turn', subject } satisfies ClientMessage);
    return this;
  }

  /** Frees the compiler's memory. A later command starts it again. */
  async close(): Promise<void> {
    await this.worker?.terminate();
  }

  /** Returns the cached result if no input has changed. This needs no worker and no compiler. */
  private readonly cached = lazy((): CheckResult | undefined => {
    const { cacheFolder, request, watch } = this.setup;
    const store = cacheFolder === undefined || watch ? undefined : new Store(cacheFolder, request);
    const snapshot = store?.load((states) => new TrackedFiles().holds(states));
    return snapshot && resultOf(snapshot);
  });

  private async send(command: Command): Promise<Reply> {
    const reply = await new Promise<Reply>((resolve) => {
      this.answer = resolve;
      (this.worker ??= this.start()).postMessage(command);
    });
    if (reply.kind === 'refused') {
      throw new UserError(...reply.error);
    }
    return reply;
  }

  private start(): Worker {
    let reason = 'The compiler was stopped.';
    // The compilers are recursive. This stack is enough for any code within our nesting limits.
    const resourceLimits = {
      stackSizeMb: 64,
      maxOldGenerationSizeMb: Math.floor(memoryMb() * HEAP_SHARE),
      maxYoungGenerationSizeMb: YOUNG_HEAP_MB,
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
        } else if (message.kind === 'touched') {
          this.events.onTouched?.();
        } else {
          this.answer?.(message);
        }
      })
      .on('error', (error) => {
        const isOutOfMemory = codeOf(error) === 'ERR_WORKER_OUT_OF_MEMORY';
        reason = isOutOfMemory ? outOfMemory() : `The compiler crashed: ${messageOf(error)}`;
      })
      .on('exit', () => {
        this.worker = undefined;
        this.answer?.({ kind: 'crashed', reason });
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
