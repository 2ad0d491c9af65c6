import type { Finding } from './finding';

/** The names of the flags and checks, grouped by whether they report errors, warn or are off. */
export interface Strictness {
  readonly enforced: readonly string[];
  readonly warned: readonly string[];
  readonly off: readonly string[];
  /** The flags that the strict tsconfig itself explicitly turns off. */
  readonly refused: readonly string[];
}

/**
 * A template that the compiler skips, fully or in part. It produces no findings to compare, so only
 * its location shows which baseline entries it may hide.
 */
export interface BlindSpot {
  /** The name of the component. */
  readonly owner: string;
  /** The file that contains the component's template. */
  readonly file: string;
  /** A regular expression for the hidden codes. An empty string matches every code. */
  readonly codes: string;
  /** The setting that turns checking off: `jit: true` or `NO_ERRORS_SCHEMA`. */
  readonly cause: string;
}

/** A finding that a comment keeps out of the report. */
export interface HiddenFinding extends Finding {
  readonly cause: string;
}

/** What a run did not check or report. It distinguishes a hidden finding from a fixed finding. */
export interface Coverage {
  /**
   * The shard's sources and templates, and a hash of the code that all shards must have in common.
   * Absent unless the run is a shard.
   */
  readonly shard?: { readonly files: readonly string[]; readonly digest: string } | undefined;
  readonly strictness: Strictness;
  readonly hidden: readonly HiddenFinding[];
  /**
   * The errors that TypeScript leaves out because it reports a union that cannot be iterated only at
   * the first place. Each appears, with this code and identity, once the places before it are fixed.
   */
  readonly unreported: readonly Finding[];
  readonly blindSpots: readonly BlindSpot[];
  /**
   * The checks whose warnings do not count toward `maxWarnings`, such as checks that an upgrade
   * added and that the tsconfig does not name yet.
   */
  readonly uncounted: readonly string[];
  /** The versions of Angular and TypeScript, as a baseline records them. */
  readonly compilers: string;
  /** The workspace's tsconfigs and plugin modules on which the run depends. */
  readonly setUpBy: readonly string[];
  /** The names of all top-level declarations in the program, separated by spaces. */
  readonly topLevelNames: string;
}
