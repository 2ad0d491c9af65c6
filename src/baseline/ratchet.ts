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

/** A baseline's next text, and how it differs. */
export interface Revision {
  /** `undefined` where nothing is to change. */
  readonly text: string | undefined;
  readonly added: readonly Finding[];
  readonly droppedCount: number;
  /** How many entries were dropped that were only hidden. */
  readonly hiddenCount: number;
}

/** How far a baseline is to follow a run. In any case it drops what is fixed. */
export interface Policy {
  /** The new findings to accept. */
  readonly accepts: (finding: Finding) => boolean;
  /** Whether it gives up what is hidden too, and takes today's flags for those to hold to. */
  readonly isWhole: boolean;
}

export const PRUNE: Policy = { accepts: () => false, isWhole: false };
export const UPDATE: Policy = { accepts: () => true, isWhole: true };

/** The next state of a baseline, in which a line differs only where its own finding does. */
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
