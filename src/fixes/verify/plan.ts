import type { Finding } from '../../model/finding';
import type { CandidateFix, GetFileText } from './edit-set';
import type { VerifiedProgram } from './program-verifier';
import type { FixTrial, FormatFile } from './trial';

/** What to fix, and what to verify the fixes against. */
export interface FixPlan {
  /** The program that has the findings to fix. */
  readonly program: VerifiedProgram;
  /** The other programs to which no fix may add a finding, with the likeliest to fail first. */
  readonly otherPrograms: readonly VerifiedProgram[];
  readonly getText: GetFileText;
  /** Selects the fixes to try from the findings of `program`. */
  readonly selectCandidates: (
    findings: readonly Finding[],
  ) => CandidateFix[] | Promise<CandidateFix[]>;
  /** Returns the fixes that change emitted output which they must leave unchanged. */
  readonly findOutputChangingFixes?: (trial: FixTrial) => Promise<CandidateFix[]>;
  readonly format?: FormatFile | undefined;
  /** Whether an earlier run showed that no safe fix is left. */
  readonly skipsSafeFixes?: boolean;
  /** How many programs may be compiled at once. The default is one. */
  readonly concurrency?: number;
  /** Receives a description of each step, to show progress. */
  readonly onStep?: (step: string) => void;
}
