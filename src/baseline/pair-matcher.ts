import { groupBy } from '../util/collections';

/** At most this many entries are tried for each finding. Trying all would take quadratic time. */
const MAX_ENTRIES_TRIED = 50;

/** One rule for deciding that an entry and a finding are the same. */
export interface MatchPass<T> {
  /** Returns the key that an entry and a finding must share, or undefined to skip the item. */
  readonly getKey: (item: T) => string | undefined;
  /** A further condition for an entry and a finding that have the same key. */
  readonly fits: (entry: T, finding: T) => boolean;
  readonly onPaired?: (entry: T, finding: T) => void;
}

/** Pairs findings with entries, one to one. */
export class PairMatcher<T> {
  /** Maps each paired finding to its entry. */
  readonly accepted = new Map<T, T>();
  readonly used = new Set<T>();

  run(
    { getKey, fits, onPaired }: MatchPass<T>,
    findings: readonly T[],
    entries: readonly T[],
  ): void {
    const unpaired = findings.filter((finding) => !this.accepted.has(finding));
    const unused = groupBy(
      unpaired.length > 0 ? entries.filter((entry) => !this.used.has(entry)) : [],
      getKey,
    );
    unused.delete(undefined);
    for (const finding of unused.size > 0 ? unpaired : []) {
      const group = unused.get(getKey(finding)) ?? [];
      for (
        let index = group.length - 1;
        index >= Math.max(0, group.length - MAX_ENTRIES_TRIED);
        index--
      ) {
        const entry = group[index] as T;
        if (fits(entry, finding)) {
          group.splice(index, 1);
          this.accepted.set(finding, entry);
          this.used.add(entry);
          onPaired?.(entry, finding);
          break;
        }
      }
    }
  }
}
