import { groupBy } from '../util/collections';

/** Beyond this many candidates, the rest of a group is not tried: that would be quadratic. */
const MAX_TRIED = 50;

/** One way to tell that a finding is the one that an entry stands for. */
export interface Pass<T> {
  /** The two must share this. Without one, an item takes no part. */
  readonly keyOf: (item: T) => string | undefined;
  readonly fits?: (entry: T, finding: T) => boolean;
  readonly onPaired?: (entry: T, finding: T) => void;
}

/** Pairs findings with entries, one to one. */
export class Pairs<T> {
  /** From finding to entry. */
  readonly accepted = new Map<T, T>();
  readonly used = new Set<T>();

  run(
    { keyOf, fits = () => true, onPaired }: Pass<T>,
    findings: readonly T[],
    entries: readonly T[],
  ): void {
    const open = findings.filter((finding) => !this.accepted.has(finding));
    const unused = groupBy(
      open.length > 0 ? entries.filter((entry) => !this.used.has(entry)) : [],
      keyOf,
    );
    unused.delete(undefined);
    for (const finding of unused.size > 0 ? open : []) {
      const group = unused.get(keyOf(finding)) ?? [];
      for (let index = group.length - 1; index >= Math.max(0, group.length - MAX_TRIED); index--) {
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
