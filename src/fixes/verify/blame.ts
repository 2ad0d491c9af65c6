import { uniqueBy } from '../../util/collections';
import { bisectChanges, type Suspicion } from './bisect-changes';
import type { CandidateFix } from './edit-set';
import { listRevertibleChanges, NewFindingTracer } from './new-finding-tracer';
import type { ProgramVerifier, VerificationResult } from './program-verifier';

/** How often the cause of a new finding is guessed, before the compiler is asked. */
const GUESSES = 2;
/** A guess that names more changes than this would cost too many good fixes. */
const MAX_GUESSED_CHANGES = 12;
/** After this many attempts, a finding has many causes, and they are reverted all at once. */
const PRECISE_ATTEMPTS = 6;

/**
 * Returns the changes to revert for some new findings. A guess is right for most findings and needs
 * no compile, so it comes first.
 *
 * @param trusted Fixes that have passed before. New findings are blamed on the others first.
 * @param attempt How many earlier answers have not cleared the findings.
 */
export async function blameChanges(
  { trial, newFindings }: Pick<VerificationResult, 'trial' | 'newFindings'>,
  verifier: ProgramVerifier,
  trusted: readonly CandidateFix[],
  attempt: number,
): Promise<Suspicion[]> {
  const trustedKeys = new Set(trusted.flatMap(listRevertibleChanges).map(({ key }) => key));
  const allChanges = uniqueBy(trial.candidates.flatMap(listRevertibleChanges), ({ key }) => key);
  const untrusted = allChanges.filter(({ key }) => !trustedKeys.has(key));
  const tracer = new NewFindingTracer(untrusted.length > 0 ? untrusted : allChanges, trial);
  const guesses = (attempt < GUESSES ? newFindings : [])
    .map((finding) => ({ finding, changes: tracer.findLikelyCauses(finding) }))
    .filter(({ changes }) => changes.length > 0 && changes.length <= MAX_GUESSED_CHANGES);
  if (guesses.length > 0) {
    return guesses;
  }
  const tracers = [tracer, new NewFindingTracer(allChanges, trial)];
  // Findings in one file often share their cause, so one of them is searched for at a time.
  const suspicions = uniqueBy(newFindings, ({ file }) => file).map((finding) => ({
    finding,
    changes: [...new Set(tracers.flatMap((item) => item.rankCauses(finding)))],
  }));
  return (await bisectChanges(suspicions, trial, verifier)).map(({ finding, changes }) => ({
    finding,
    changes: attempt < PRECISE_ATTEMPTS ? changes.slice(-1) : changes,
  }));
}
