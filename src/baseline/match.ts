import { groupBy } from '../util/collections';
import { type Entry, exactly, keyOf, scopePath } from './entry';
import { findRenames } from './renames';

/** Beyond this many identical leftovers, wrapped elements are not looked for: that is quadratic. */
const MAX_COMPARED = 50;

/** How the findings of a run line up with a baseline. */
export interface Match {
  /** For each accepted finding, the entry that accepts it. */
  readonly accepted: ReadonlyMap<Entry, Entry>;
  /** The entries that accept nothing any more. */
  readonly stale: readonly Entry[];
  /** For a new finding, accepted ones so like it that any of them may be the new one. */
  readonly twins: ReadonlyMap<Entry, readonly Entry[]>;
}

const inScope = (entry: Entry): string => scopePath(entry).join('>');
/** From the surest sign that two findings with one key are the same finding to the weakest. */
const LIKENESSES: readonly ((entry: Entry) => string)[] = [
  (entry) => inScope(entry) + entry.hint,
  (entry) => inScope(entry) + entry.hint.slice(0, entry.hint.indexOf('.')),
  (entry) => inScope(entry) + entry.hint.slice(entry.hint.indexOf('.')),
];

/**
 * Pairs findings with entries, one to one, in linear time.
 *
 * @param exists Whether a file is still there. Only one that is not can have been renamed.
 */
export function matchBaseline(
  findings: readonly Entry[],
  entries: readonly Entry[],
  exists: (file: string) => boolean,
): Match {
  const found = groupBy(findings, ({ file }) => file);
  const known = groupBy(entries, ({ file }) => file);
  const renames = findRenames(
    new Map([...known].filter(([file]) => !found.has(file) && !exists(file))),
    new Map([...found].filter(([file]) => !known.has(file))),
  );
  const matcher = new Matcher();
  for (const [file, inFile] of found) {
    matcher.matchFile(inFile, known.get(renames.get(file) ?? file) ?? []);
  }
  const { accepted, used, twins } = matcher;
  return { accepted, twins, stale: entries.filter((entry) => !used.has(entry)) };
}

class Matcher {
  readonly accepted = new Map<Entry, Entry>();
  readonly used = new Set<Entry>();
  readonly twins = new Map<Entry, Entry[]>();

  matchFile(findings: readonly Entry[], entries: readonly Entry[]): void {
    this.pairBy(exactly, findings, entries);
    const open = findings.filter((finding) => !this.accepted.has(finding));
    if (open.length === 0 || entries.length === 0) {
      return;
    }
    const unused = groupBy(
      entries.filter((entry) => !this.used.has(entry)),
      keyOf,
    );
    for (const [key, alike] of groupBy(open, keyOf)) {
      const candidates = unused.get(key) ?? [];
      if (
        alike.length === 1 &&
        candidates.length === 1 &&
        alike[0]?.scope === candidates[0]?.scope
      ) {
        this.pair(alike[0], candidates[0]);
      } else if (candidates.length > 0) {
        [...LIKENESSES, inScope].forEach((likeness) => this.pairBy(likeness, alike, candidates));
        this.pairWrapped(alike, candidates);
      }
    }
    if (open.some((finding) => !this.accepted.has(finding))) {
      this.findTwins(findings);
    }
  }

  private pair(finding: Entry | undefined, entry: Entry | undefined): void {
    if (finding && entry) {
      this.accepted.set(finding, entry);
      this.used.add(entry);
    }
  }

  private pairBy(
    likeness: (entry: Entry) => string,
    findings: readonly Entry[],
    entries: readonly Entry[],
  ): void {
    const unused = groupBy(
      entries.filter((entry) => !this.used.has(entry)),
      likeness,
    );
    for (const finding of unused.size > 0 ? findings : []) {
      if (!this.accepted.has(finding)) {
        this.pair(finding, unused.get(likeness(finding))?.pop());
      }
    }
  }

  /** Wrapping markup in an element or a block, or unwrapping it, does not make its findings new. */
  private pairWrapped(findings: readonly Entry[], entries: readonly Entry[]): void {
    const open = findings.filter((finding) => !this.accepted.has(finding));
    const unused = open.length > 0 ? entries.filter((entry) => !this.used.has(entry)) : [];
    for (const finding of unused.length > MAX_COMPARED ? [] : open) {
      const path = scopePath(finding);
      const isNested = (other: string[]): boolean =>
        isSubsequence(path, other) || isSubsequence(other, path);
      this.pair(
        finding,
        unused.find((entry) => !this.used.has(entry) && isNested(scopePath(entry))),
      );
    }
  }

  private findTwins(findings: readonly Entry[]): void {
    for (const alike of groupBy(
      findings,
      (finding) => keyOf(finding) + inScope(finding),
    ).values()) {
      const old = alike.filter((finding) => this.accepted.has(finding));
      const byHint = groupBy(old, ({ hint }) => hint);
      const guessed = old.filter((finding) => this.accepted.get(finding)?.hint !== finding.hint);
      const guessedByStatement = groupBy(guessed, ({ hint }) => hint.split('.')[0]);
      const unknown = guessed.filter(
        (finding) => !sharesPart(finding.hint, this.accepted.get(finding)?.hint),
      );
      for (const finding of alike.filter((item) => !this.accepted.has(item))) {
        const twins =
          byHint.get(finding.hint) ?? guessedByStatement.get(finding.hint.split('.')[0]) ?? unknown;
        if (twins.length > 0) {
          this.twins.set(finding, twins);
        }
      }
    }
  }
}

function sharesPart(hint: string, other = ''): boolean {
  const parts = other.split('.');
  return hint.split('.').some((part, index) => part === parts[index]);
}

function isSubsequence(short: readonly string[], long: readonly string[]): boolean {
  return (
    long.reduce((index, item) => (item === short[index] ? index + 1 : index), 0) === short.length
  );
}
