import type { Coverage } from './coverage';
import type { Finding } from './finding';

/** What one run of the compiler found. */
export interface CheckResult {
  /** The findings, sorted by file and position. */
  readonly findings: readonly Finding[];
  /** How many source files were checked, not counting declaration files. */
  readonly fileCount: number;
  /** The reasons why findings may be missing. Empty if the compiler checked everything. */
  readonly incomplete: readonly string[];
  /** Set if the compiler's thread threw, ran out of memory or was stopped. See `incomplete`. */
  readonly hasCrashed?: true;
  /** Messages for the user about how the check ran. */
  readonly notes?: readonly string[];
  /** Each source file of the workspace that the program has, followed by its templates. Only `--fix` gets it. */
  readonly sources?: readonly (readonly string[])[];
  /** What the run did not check or report. Absent if the compiler crashed. */
  readonly coverage?: Coverage;
}

export const NOTHING_CHECKED: CheckResult = { findings: [], fileCount: 0, incomplete: [] };
