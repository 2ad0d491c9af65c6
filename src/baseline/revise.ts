import { isDeepStrictEqual } from 'node:util';
import type { Coverage } from '../model/coverage';
import type { Finding } from '../model/finding';
import {
  type Baseline,
  EMPTY_BASELINE,
  FORMAT_VERSION,
  printBaseline,
  updateHeader,
} from './baseline-file';
import type { Comparison } from './compare';
import { isEntryUpToDate } from './entry';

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
export interface RevisionPolicy {
  /** Whether to add a new finding to the baseline. */
  readonly accepts: (finding: Finding) => boolean;
  /** Whether to drop hidden entries too, and to record the current flags as the enforced flags. */
  readonly isFullUpdate: boolean;
}

export const PRUNE_POLICY: RevisionPolicy = { accepts: () => false, isFullUpdate: false };
export const UPDATE_POLICY: RevisionPolicy = { accepts: () => true, isFullUpdate: true };

/** Computes the new text of a baseline. An entry's line changes only if its own finding has. */
export function reviseBaseline(
  baseline: Baseline,
  { accepted, stale, hidden, entries }: Comparison,
  coverage: Coverage | undefined,
  { accepts, isFullUpdate }: RevisionPolicy,
): Revision {
  const added = [...entries].filter(([entry, finding]) => !accepted.has(entry) && accepts(finding));
  const dropped = [...stale, ...(isFullUpdate ? hidden.keys() : [])];
  const outdated = [...accepted].filter(([finding, entry]) => !isEntryUpToDate(entry, finding));
  const enforcedNow = coverage?.strictness.enforced;
  const extendsEnforced = added.length > 0 && baseline.enforced !== undefined;
  const enforced = isFullUpdate
    ? enforcedNow
    : extendsEnforced
      ? [...new Set([...baseline.enforced, ...(enforcedNow ?? [])])]
      : undefined;
  const isOlderFormat = baseline.version < FORMAT_VERSION;
  const revised = updateHeader(baseline, { enforced, compilers: coverage?.compilers });
  const isNeeded =
    added.length + dropped.length + outdated.length > 0 ||
    baseline === EMPTY_BASELINE ||
    ((isFullUpdate || !isOlderFormat) && !isDeepStrictEqual(revised.lines, baseline.lines));
  const unreported = new Set(coverage?.unreported);
  const rewritten = isOlderFormat ? [...accepted] : outdated;
  return {
    text: isNeeded
      ? printBaseline(
          revised,
          new Set([...dropped, ...rewritten.map(([, entry]) => entry)]),
          [...added, ...rewritten].map(([entry]) => entry),
        )
      : undefined,
    added: added.map(([, finding]) => finding).filter((finding) => !unreported.has(finding)),
    droppedCount: stale.length,
    hiddenCount: dropped.length - stale.length,
  };
}
