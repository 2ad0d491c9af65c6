import type { Emission } from '../model/emitted';
import type { Finding } from '../model/finding';
import type { Inspection, Job, Overlay, ProgramRequest, Progress, Share } from '../model/request';
import type { CheckResult } from '../model/result';
import type { Analysis } from './analysis';

export interface WatchSettings {
  /** Files to watch besides the program's own, such as the baseline. */
  readonly extraFiles: readonly string[];
  /** Poll at this interval in milliseconds, where the system reports no file events. */
  readonly poll: number | undefined;
}

/** What a worker is started with. */
export interface WorkerSetup {
  readonly request: ProgramRequest;
  readonly watch: WatchSettings | undefined;
  /** Where snapshots are kept between processes. */
  readonly cacheFolder?: string | undefined;
  /** Whether it serves an editor: it writes no file, and standard output is not its to use. */
  readonly isEditor?: boolean | undefined;
  /** Whether more checks will follow, though nothing is watched. */
  readonly isRepeated?: boolean | undefined;
  /** How many workers share a whole run. By default, the machine and the size of the code decide. */
  readonly workers?: number | undefined;
  /** Whether a bundler runs beside it. */
  readonly sharesMachine?: boolean | undefined;
  /** Leave the processor to others first. */
  readonly isBackground?: boolean | undefined;
}

/** `prepare` only reads the configuration, so that a fault in it shows before anything is built. */
export type Command =
  | { readonly kind: 'prepare' }
  | { readonly kind: 'share'; readonly share: Share }
  | ({ readonly kind: 'inspect' } & Inspection)
  | {
      readonly kind: 'emit';
      readonly overlay: Overlay;
      readonly only: readonly string[] | undefined;
    }
  | { readonly kind: 'run'; readonly job: Job; readonly overlay: Overlay | undefined };

/** The one answer that each command gets. */
export type Reply =
  | { readonly kind: 'prepared' }
  | { readonly kind: 'result'; readonly result: CheckResult }
  | { readonly kind: 'emitted'; readonly emission: Emission }
  | { readonly kind: 'inspected'; readonly findings: readonly Finding[] }
  | { readonly kind: 'shared'; readonly analysis: Analysis }
  | { readonly kind: 'unchanged' }
  | { readonly kind: 'refused'; readonly error: readonly [string, string, string] }
  | { readonly kind: 'crashed'; readonly reason: string };

export type WorkerMessage =
  Reply | { readonly kind: 'progress'; readonly progress: Progress } | { readonly kind: 'touched' };
