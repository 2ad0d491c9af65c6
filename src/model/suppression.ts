import type { BlindSpot, HiddenFinding } from './coverage';
import type { Finding, Location, Severity } from './finding';

/** An `ng-strict-ignore` comment. Its own location is that of the comment. */
export interface Suppression extends Location {
  /** Without any, it covers every code that can be suppressed. */
  readonly codes: readonly string[];
  readonly covers: readonly Location[];
}

/** What was found in a source file and in its components' templates. */
export interface FileResult {
  readonly findings: Finding[];
  readonly suppressions: Suppression[];
  readonly hidden: HiddenFinding[];
  readonly blindSpots: BlindSpot[];
  /** The other files whose text the checks have read. */
  readonly reads: string[];
  /** What the checks have asked about the app as a whole, with the answers. Both are JSON. */
  readonly answers: Record<string, string>;
}

export interface SuppressionRules {
  /** The codes of our checks and the plugins', and which of them ran. */
  readonly known: readonly string[];
  readonly running: readonly string[];
  /** That of `unusedSuppression`, or `undefined` where unused ones are not to be reported. */
  readonly severity: Severity | undefined;
}
