import type { Snapshot } from '../cache/snapshot';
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
import type { UserError } from '../util/user-error';
import type { PartitionResult } from './parallel/partition-run';

export interface WatchSettings {
  /** Files to watch besides the program's own, such as the baseline. */
  readonly extraFiles: readonly string[];
  /** The polling interval in milliseconds, for systems that report no file events. */
  readonly poll: number | undefined;
}

/** The program that a worker is to compile. */
export interface ProgramSetup {
  readonly request: ProgramRequest;
  /** Whether more checks will follow, though nothing is watched. */
  readonly willRunAgain?: boolean | undefined;
  /** The snapshot that an earlier worker made of the same program. */
  readonly earlier?: Snapshot | undefined;
}

/** How a worker behaves. The builder, command or language server that starts it sets these. */
export interface WorkerSettings {
  /** The number of workers for a whole run. The default depends on the machine and code size. */
  readonly workers?: number | undefined;
  /** Whether a bundler or an editor needs some of the machine's cores and memory. */
  readonly sharesMachine?: boolean;
  /** Whether other threads get the processor first. */
  readonly hasLowPriority?: boolean;
  /** Whether the worker writes nothing, not even the cache. */
  readonly isReadOnly?: boolean;
  /** Whether an edit that does not compile ends the check, instead of causing a whole run. */
  readonly expectsUnfinishedEdits?: boolean;
  /** Whether what a plugin prints goes to standard error, because a protocol uses standard output. */
  readonly redirectsOutput?: boolean;
}

/** What a worker is started with. */
export interface WorkerSetup extends ProgramSetup {
  readonly watch: WatchSettings | undefined;
  /** The folder in which snapshots are kept between processes. */
  readonly cacheFolder?: string | undefined;
  readonly settings?: WorkerSettings;
}

/**
 * A request to the worker. `prepare` only reads the configuration, so that a mistake in it is
 * reported before anything is built. `inspect` checks a few files more closely for an editor, and
 * `emit` hashes the JavaScript that the program compiles to, for `--fix` to compare.
 */
export type Command =
  | { readonly kind: 'prepare' }
  | { readonly kind: 'release-program' }
  | { readonly kind: 'check-partition'; readonly partition: Partition }
  | ({ readonly kind: 'inspect' } & Inspection)
  | {
      readonly kind: 'emit';
      readonly overlay: Overlay;
      readonly only: readonly string[] | undefined;
    }
  | { readonly kind: 'run'; readonly job: Job; readonly overlay: Overlay | undefined };

/** What a worker returns when it drops its program. */
export interface ReleasedProgram {
  readonly snapshot: Snapshot | undefined;
  readonly heapMb: number;
}

/** Any message from `CompilerClient` to its worker. Only `switch-program` gets no reply. */
export type ClientMessage =
  Command | { readonly kind: 'switch-program'; readonly programSetup: ProgramSetup };

/** The worker's reply to a command. Each command gets exactly one. */
export type Reply =
  | { readonly kind: 'prepared' }
  | ({ readonly kind: 'program-released' } & ReleasedProgram)
  | { readonly kind: 'result'; readonly result: CheckResult }
  | { readonly kind: 'emitted'; readonly emission: EmitHashesByFile }
  | { readonly kind: 'inspected'; readonly findings: readonly Finding[] }
  | { readonly kind: 'partition-checked'; readonly result: PartitionResult }
  | { readonly kind: 'unchanged' }
  | { readonly kind: 'user-error'; readonly error: ConstructorParameters<typeof UserError> }
  | { readonly kind: 'crashed'; readonly reason: string };

export type WorkerMessage =
  | Reply
  | { readonly kind: 'progress'; readonly progress: Progress }
  | { readonly kind: 'file-changed' };
