import type { CheckResult, Finding } from './finding';

/** A finding, and whether the baseline accepts it. */
export interface JudgedFinding extends Finding {
  readonly baselined: boolean;
}

/** The outcome of a check, as reporters see it. */
export interface Verdict extends CheckResult {
  readonly findings: readonly JudgedFinding[];
  readonly success: boolean;
  /** Whether the findings were compared with a baseline. */
  readonly hasBaseline: boolean;
  /** How many entries of the baseline are fixed. */
  readonly staleCount: number;
  /** Why the check failed, other than for new errors or an incomplete run. */
  readonly failures: readonly string[];
  /** What else the user should know. */
  readonly notes: readonly string[];
}
