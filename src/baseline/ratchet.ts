import { isDeepStrictEqual } from 'node:util';
import type { Coverage } from '../model/coverage';
import type { Finding } from '../model/finding';
import {
  type Baseline,
  EMPTY_BASELINE,
  FORMAT_VERSION,
  printBaseline,
  withHeader,
} from './baseline-file';
import type { Comparison } from './compare';
import { describes } from './entry';

/** The new text of a baseline, and a summary of the changes. */
export interface Revision {
  /** The new text, or undefined if the file needs no change. */
  readonly text: string | undefined;
  readonly added: readonly Finding[];
  readonly droppedCount: number;
  /** How many entries were dropped although their findings were only hidden. */
  readonly hiddenCount: number;
}

/** How to update a baseline after a run. The entries of fixed findings are always dropped. */
export interface Policy {
  /** Whether to add a new finding to the baseline. */
  readonly accepts: (finding: Finding) => boolean;
  /** Whether to drop hidden entries too, and to record the current flags as the enforced flags. */
  readonly isWhole: boolean;
}

export const PRUNE: Policy = { accepts: () => false, isWhole: false };
export const UPDATE: Policy = { accepts: () => true, isWhole: true };

/** Computes the new text of a baseline. An entry's line changes only if its own finding has. */
export function reviseBaseline(
  baseline: Baseline,
  { accepted, stale, hidden, entries }: Comparison,
  coverage: Coverage | undefined,
  { accepts, isWhole }: Policy,
): Revision {
  const added = [...entries].filter(([entry, finding]) => !accepted.has(entry) && accepts(finding));
  const gone = [...stale, ...(isWhole ? hidden.keys() : [])];
  const outdated = [...accepted].filter(([finding, entry]) => !describes(entry, finding));
  const now = coverage?.strictness.enforced;
  const isWidened = added.length > 0 && baseline.enforced !== undefined;
  const enforced = isWhole
    ? now
    : isWidened
      ? [...new Set([...baseline.enforced, ...(now ?? [])])]
      : undefined;
  const isOlder = baseline.version < FORMAT_VERSION;
  const revised = withHeader(baseline, { enforced, compilers: coverage?.compilers });
  const isNeeded =
    added.length + gone.length + outdated.length > 0 ||
    baseline === EMPTY_BASELINE ||
    ((isWhole || !isOlder) && !isDeepStrictEqual(revised.lines, baseline.lines));
  const rewritten = isOlder ? [...accepted] : outdated;
  return {
    text: isNeeded
      ? printBaseline(
          revised,
          new Set([...gone, ...rewritten.map(([, entry]) => entry)]),
          [...added, ...rewritten].map(([entry]) => entry),
        )
      : undefined,
    added: added.map(([, finding]) => finding),
    droppedCount: stale.length,
    hiddenCount: gone.length - stale.length,
  };
}
