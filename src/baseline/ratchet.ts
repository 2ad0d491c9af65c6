import type { Finding } from '../model/finding';
import { type Baseline, printBaseline, withEnforced } from './baseline-file';
import type { Comparison } from './compare';
import { type Entry, lineOf } from './entry';

/** A baseline's next text, and how it differs. */
export interface Revision {
  readonly text: string;
  readonly added: readonly Finding[];
  readonly droppedCount: number;
  /** How many entries were dropped that were only hidden. */
  readonly hiddenCount?: number;
}

/** Drops what is fixed. It accepts nothing new, but the entries of a moved file move with it. */
export function pruneBaseline(baseline: Baseline, { accepted, stale }: Comparison): Revision {
  const moved = [...accepted].filter(([finding, entry]) => finding.file !== entry.file);
  const dropped = new Set([...stale, ...moved.map(([, entry]) => entry)]);
  const added = moved.map(([{ file }, entry]) => ({ ...entry, file }));
  return { text: printBaseline(baseline, dropped, added), added: [], droppedCount: stale.length };
}

/** Drops what is fixed, and accepts the rest of the comparison without rewriting what still matches. */
export function carryBaseline(
  baseline: Baseline,
  { accepted, stale, entries }: Comparison,
): string {
  return printBaseline(
    baseline,
    new Set(stale),
    [...entries.keys()].filter((entry) => !accepted.has(entry)),
  );
}

/** Accepts all that was found, and nothing else. */
export function updateBaseline(
  baseline: Baseline,
  { accepted, stale, hidden, entries }: Comparison,
  enforced: readonly string[],
): Revision {
  const dropped = new Set([...stale, ...hidden.keys()]);
  const written: Entry[] = [];
  const added: Finding[] = [];
  for (const [entry, finding] of entries) {
    const old = accepted.get(entry);
    if (!old) {
      added.push(finding);
      written.push(entry);
    } else if (lineOf(old) !== lineOf(entry)) {
      dropped.add(old);
      written.push(entry);
    }
  }
  const text = printBaseline(withEnforced(baseline, enforced), dropped, written);
  return { text, added, droppedCount: stale.length, hiddenCount: hidden.size };
}
