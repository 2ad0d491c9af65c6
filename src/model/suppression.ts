import type { BlindSpot, HiddenFinding } from './coverage';
import type { Finding, Location, Severity } from './finding';

/** An `ng-strict-ignore` comment. The inherited `Location` fields locate the comment itself. */
export interface Suppression extends Location {
  /** The codes that the comment names. An empty list means every code that can be suppressed. */
  readonly codes: readonly string[];
  /** Whether the comment has some text after a colon. */
  readonly hasReason: boolean;
  /** The ranges in which the comment suppresses findings. */
  readonly covers: readonly Location[];
}

/** What makes the errors of a file depend on the files that TypeScript has checked before it. */
export interface OrderDependence {
  /** A hash for each place that iterates a union in vain. Only a union's first place is reported. */
  readonly iteratedTypes: readonly string[];
  /**
   * The importers that can reach such a place before the file's own check does, by making
   * TypeScript infer a type. That is all of them under `@ts-nocheck`.
   */
  readonly iteratesForImporters?: 'earlier' | 'all';
  readonly iteratesInTemplate: boolean;
  /** Whether a type depends on itself. Which types get the error depends on which is needed first. */
  readonly isCircular: boolean;
}

/** What was found in a source file and in its components' templates. */
export interface FileResult {
  readonly findings: Finding[];
  readonly suppressions: Suppression[];
  readonly hidden: HiddenFinding[];
  readonly unreported: Finding[];
  readonly blindSpots: BlindSpot[];
  orderDependence?: OrderDependence | undefined;
  /** The other files whose text the checks have read. */
  readonly reads: string[];
  /** The checks' questions about the whole app, mapped to the answers. Both are JSON strings. */
  readonly answers: Record<string, string>;
}

/** The settings that decide what comments can suppress, and how unused comments are reported. */
export interface SuppressionRules {
  /** The codes of all built-in and plugin checks. */
  readonly known: readonly string[];
  /** The codes of the checks that ran. */
  readonly running: readonly string[];
  /** The severity of `unusedSuppression`, or `undefined` if unused comments are not reported. */
  readonly severity: Severity | undefined;
  /** The severity of `unexplainedSuppression`, or `undefined` if a comment needs no reason. */
  readonly reasonSeverity: Severity | undefined;
}
