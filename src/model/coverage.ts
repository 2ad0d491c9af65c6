import type { Finding } from './finding';

/** The names of the flags and checks, by what a finding of each does. */
export interface Strictness {
  readonly enforced: readonly string[];
  readonly warned: readonly string[];
  readonly off: readonly string[];
  /** The flags that the strict tsconfig itself turns off by name. */
  readonly refused: readonly string[];
}

/** Code that the compiler does not look at, so that only its place tells what it may hide. */
export interface BlindSpot {
  /** The component's name, and the file of its template. */
  readonly owner: string;
  readonly file: string;
  /** A pattern for the codes that it hides. */
  readonly codes: string;
  readonly cause: string;
}

/** A finding that a comment keeps out of the report. */
export interface HiddenFinding extends Finding {
  readonly cause: string;
}

/** What a run did not look at or report, by which a hidden finding is told from a fixed one. */
export interface Coverage {
  /** For a shard: its sources and templates, and a digest of the code that all shards must have seen. */
  readonly shard?: { readonly files: readonly string[]; readonly digest: string } | undefined;
  readonly strictness: Strictness;
  readonly hidden: readonly HiddenFinding[];
  readonly blindSpots: readonly BlindSpot[];
  /** The checks that came with an upgrade and are not named yet. Their warnings fail nothing. */
  readonly uncounted: readonly string[];
  /** The versions of Angular and TypeScript, as a baseline records them. */
  readonly compilers: string;
  /** The workspace's tsconfigs and plugin modules on which the run depends. */
  readonly setUpBy: readonly string[];
  /** All that the program declares at the top level, with spaces between. */
  readonly topLevelNames: string;
}
