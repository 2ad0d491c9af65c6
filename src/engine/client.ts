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
  /** In watch mode: a file may have changed. */
  onTouched?(): void;
}

/** Node's own limit is 4 GB at most, however much the machine has. */
const HEAP_SHARE = 0.8;

/** The compilers make much that dies young, and collect it less often with room for it. */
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
 * The compiler, in a worker thread: it neither blocks the bundler nor takes the process down
 * with it. One command runs at a time.
 */
export class CompilerClient {
  private worker: Worker | undefined;
  private answer: ((reply: Reply) => void) | undefined;
  private lastResult: CheckResult | undefined;

  constructor(
    private setup: WorkerSetup,
    private readonly events: CompilerEvents = {},
  ) {}

  /** Reads the configuration, and throws a `UserError` for a fault in it. */
  async prepare(): Promise<void> {
    // A crash is left for `run` to meet again and report.
    if (!this.cached()) {
      await this.send({ kind: 'prepare' });
    }
  }

  /** Gives the very same object as last time when no input has changed. */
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

  /** Checks a part of the program for another worker. Gives `undefined` where that fails. */
  async share(share: Share): Promise<PartitionResult | undefined> {
    const reply = await this.send({ kind: 'share', share }).catch(() => undefined);
    return reply?.kind === 'shared' ? reply.result : undefined;
  }

  /** Gives nothing where no run has come before. */
  async inspect(inspection: Inspection): Promise<readonly Finding[]> {
    const reply = this.worker && (await this.send({ kind: 'inspect', ...inspection }));
    return reply?.kind === 'inspected' ? reply.findings : [];
  }

  /** Gives `undefined` where the compiler crashes. */
  async emit(overlay: Overlay, only?: readonly string[]): Promise<Emission | undefined> {
    const reply = await this.send({ kind: 'emit', overlay, only });
    return reply.kind === 'emitted' ? reply.emission : undefined;
  }

  /** Drops the program. The worker stays for `turnTo`, and does not keep the process alive. */
  async leave(): Promise<Remains | undefined> {
    const reply = this.worker && (await this.send({ kind: 'leave' }));
    this.worker?.unref();
    return reply?.kind === 'left' ? reply : undefined;
  }

  /** Takes up another program, after `leave`. */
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

  /** The stored result where nothing has changed, which takes no compiler to tell. */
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
    // The compilers recurse, and this is room for all that is within our limits on nesting.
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

/** Checks a program once, in a worker of its own. */
export async function checkOnce(request: ProgramRequest): Promise<CheckResult> {
  const client = new CompilerClient({ request, watch: undefined });
  try {
    return await client.run({ kind: 'check' });
  } finally {
    await client.close();
  }
}
