import type { Finding } from './finding';
import type { Plan } from './plan';
import type { CheckResult } from './result';

/** A finding, and whether the baseline accepts it. */
export interface JudgedFinding extends Finding {
  readonly baselined: boolean;
}

/** The outcome of a check, as reporters see it. */
export interface Verdict extends Omit<CheckResult, 'coverage'> {
  readonly findings: readonly JudgedFinding[];
  readonly success: boolean;
  /** Whether the findings were compared with a baseline. */
  readonly hasBaseline: boolean;
  /** How many entries of the baseline are fixed. */
  readonly staleCount: number;
  /** The baseline entries that `staleCount` counts. A silenced one went only because of an escape. */
  readonly stale: readonly {
    readonly file: string;
    readonly code: string;
    readonly scope: string;
    readonly isSilenced: boolean;
  }[];
  /** What to do next. Present only if the `plan` option is set. */
  readonly plan?: Plan;
  /** The baseline entries that match no finding only because a suppression or setting hides it. */
  readonly hidden: readonly {
    readonly file: string;
    readonly code: string;
    readonly cause: string;
  }[];
  /** Why the check failed, other than for new errors or an incomplete run. */
  readonly failures: readonly string[];
  /** The data needed to merge the results of all shards. Present only if the run is a shard. */
  readonly shard?: object;
  /** Other messages for the user. */
  readonly notes: readonly string[];
}
