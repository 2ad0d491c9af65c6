import type { Finding } from '../../model/finding';
import {
  listFindingFiles,
  listRevertibleChanges,
  type RevertibleChange,
} from './new-finding-tracer';
import type { ProgramVerifier } from './program-verifier';
import type { FixTrial } from './trial';

/** A new finding, and the changes that may have caused it, with the likeliest first. */
export interface Suspicion {
  readonly finding: Finding;
  readonly changes: readonly RevertibleChange[];
}

/**
 * Asks the compiler which changes cause some new findings. For each finding it looks for the fewest
 * changes from the start of the list whose reverting clears it, and returns those. The last one is
 * certainly a cause. It returns none for a finding that stays when every change is reverted. All the
 * searches share the same compiler runs.
 */
export async function bisectChanges(
  suspicions: readonly Suspicion[],
  trial: FixTrial,
  verifier: ProgramVerifier,
): Promise<Suspicion[]> {
  // Reverting `tooFew` changes keeps the finding, and reverting `enough` clears it.
  const searches = suspicions.map((item) => ({
    ...item,
    tooFew: 0,
    enough: item.changes.length + 1,
  }));
  const listOpen = (): typeof searches =>
    searches.filter(({ tooFew, enough }) => enough - tooFew > 1);
  for (let open = listOpen(); open.length > 0; open = listOpen()) {
    // The cause is most often near the start, so the first attempts are small.
    const attempts = open.map((search) => ({
      search,
      count: Math.min((search.tooFew + 1) * 4, (search.tooFew + search.enough) >> 1),
    }));
    const reverted = new Set(
      attempts.flatMap(({ search, count }) => search.changes.slice(0, count).map(({ key }) => key)),
    );
    const reduced = trial.withFixes(
      trial.candidates.filter(
        (fix) => !listRevertibleChanges(fix).some(({ key }) => reverted.has(key)),
      ),
    );
    const { newFindings } = await verifier.verify(reduced, {
      only: open.flatMap(({ finding }) => listFindingFiles(finding)),
    });
    const remaining = new Set(newFindings.map((finding) => reduced.getLocationKey(finding)));
    for (const { search, count } of attempts) {
      search[remaining.has(trial.getLocationKey(search.finding)) ? 'tooFew' : 'enough'] = count;
    }
  }
  return searches.map(({ finding, changes, enough }) => ({
    finding,
    changes: enough > changes.length ? [] : changes.slice(0, enough),
  }));
}
