import type { Coverage } from './coverage';
import type { Finding } from './finding';

/** What one run of the compiler found. */
export interface CheckResult {
  /** Sorted by file and position. */
  readonly findings: readonly Finding[];
  /** How many source files were checked, declaration files aside. */
  readonly fileCount: number;
  /** Why findings may be missing. Empty when the compiler saw everything. */
  readonly incomplete: readonly string[];
  /** Set if the compiler's thread threw, ran out of memory or was stopped. `incomplete` says which. */
  readonly hasCrashed?: true;
  /** What the user should know of how it ran. */
  readonly notes?: readonly string[];
  /** Absent where the compiler crashed. */
  readonly coverage?: Coverage;
}

export const NOTHING_CHECKED: CheckResult = { findings: [], fileCount: 0, incomplete: [] };
