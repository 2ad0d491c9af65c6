import { tokensOf } from '../model/identity';
import { groupBy } from '../util/collections';
import { type Entry, exactly, keyOf, scopePath } from './entry';
import { Evidence } from './evidence';
import { Pairs, type Pass } from './pairs';
import { areNested } from './place';
import { commonFirst, refactoringPasses } from './refactorings';
import { findRenames } from './renames';
import type { Sources } from './sources';
import { type Subject, subjectOf } from './subject';

/** The pairing of a run's findings with a baseline's entries. */
export interface Match {
  /** Maps each accepted finding to the entry that accepts it. */
  readonly accepted: ReadonlyMap<Entry, Entry>;
  /** The entries that no longer match any finding. */
  readonly stale: readonly Entry[];
  /** Maps a new finding to accepted findings so similar that any of them may be the new one. */
  readonly twins: ReadonlyMap<Entry, readonly Entry[]>;
}

/** What matching needs to know besides the findings and the entries. */
export interface Surroundings {
  readonly sources: Sources;
  /** Whether the compiler versions may differ from the versions that recorded the baseline. */
  readonly isUpgraded: boolean;
}

const inScope = (entry: Entry): string => scopePath(entry).join('>');
/**
 * The passes that pair findings and entries with the same key, from most to least certain. A hint
 * is `<hash of the statement>.<hash of the previous statement>`.
 */
const LIKENESSES: readonly Pass<Entry>[] = [
  { keyOf: (entry) => inScope(entry) + entry.hint },
  { keyOf: (entry) => inScope(entry) + entry.hint.slice(0, entry.hint.indexOf('.')) },
  { keyOf: (entry) => entry.statement && inScope(entry) + tokensOf(entry.statement).join(' ') },
  { keyOf: (entry) => inScope(entry) + entry.hint.slice(entry.hint.indexOf('.')) },
  { keyOf: inScope },
  // Wrapping markup in an element or a block, or unwrapping it, does not make its findings new.
  { keyOf: ({ hint }) => hint, fits: (a, b) => areNested(scopePath(a), scopePath(b)) },
  { keyOf: () => '', fits: (a, b) => areNested(scopePath(a), scopePath(b)) },
];

/** Pairs findings with entries, one to one, in passes from exact to loose and in linear time. */
export function matchBaseline(
  findings: readonly Entry[],
  entries: readonly Entry[],
  { sources, isUpgraded }: Surroundings,
): Match {
  const found = groupBy(findings, ({ file }) => file);
  const known = groupBy(entries, ({ file }) => file);
  const renames = findRenames(
    new Map([...known].filter(([file]) => !found.has(file) && !sources.exists(file))),
    new Map([...found].filter(([file]) => !known.has(file))),
  );
  const pairs = new Pairs<Entry>();
  for (const [file, inFile] of found) {
    pairInPlace(pairs, inFile, known.get(renames.get(file) ?? file) ?? []);
  }
  const { accepted, used } = pairs;
  const open = findings.filter((finding) => !accepted.has(finding));
  const unused = open.length > 0 ? entries.filter((entry) => !used.has(entry)) : [];
  if (unused.length > 0) {
    const newNames = new Map([...renames].map(([to, from]) => [from, to]));
    const subjects = commonFirst(open.map((finding) => subjectOf(finding)));
    const candidates = unused.map((entry) => subjectOf(entry, newNames.get(entry.file)));
    const loose = new Pairs<Subject>();
    const evidence = new Evidence(sources, (file) => found.get(file) ?? []);
    refactoringPasses(evidence, loose, isUpgraded).forEach((pass) =>
      loose.run(pass, subjects, candidates),
    );
    for (const [finding, { entry }] of loose.accepted) {
      accepted.set(finding.entry, entry);
      used.add(entry);
    }
  }
  const failing = new Set(open.filter((finding) => !accepted.has(finding)).map(({ file }) => file));
  const twins = new Map(
    [...failing].flatMap((file) => [...twinsIn(found.get(file) ?? [], accepted)]),
  );
  return { accepted, twins, stale: entries.filter((entry) => !used.has(entry)) };
}

/** Pairs the findings of one file whose scope and flagged text are essentially unchanged. */
function pairInPlace(
  pairs: Pairs<Entry>,
  findings: readonly Entry[],
  entries: readonly Entry[],
): void {
  pairs.run({ keyOf: exactly }, findings, entries);
  const open = entries.length > 0 ? findings.filter((finding) => !pairs.accepted.has(finding)) : [];
  const unused = groupBy(
    open.length > 0 ? entries.filter((entry) => !pairs.used.has(entry)) : [],
    keyOf,
  );
  for (const [key, alike] of groupBy(unused.size > 0 ? open : [], keyOf)) {
    const candidates = unused.get(key) ?? [];
    const isPlain =
      alike.length === 1 && candidates.length === 1 && alike[0]?.scope === candidates[0]?.scope;
    for (const pass of isPlain ? [{ keyOf: () => '' }] : candidates.length > 0 ? LIKENESSES : []) {
      pairs.run(pass, alike, candidates);
    }
  }
}

/**
 * Finds, for each new finding of a file, the accepted findings that could be the new one instead.
 */
function twinsIn(findings: readonly Entry[], accepted: Match['accepted']): Map<Entry, Entry[]> {
  const found = new Map<Entry, Entry[]>();
  for (const alike of groupBy(findings, (finding) => keyOf(finding) + inScope(finding)).values()) {
    const old = alike.filter((finding) => accepted.has(finding));
    const byHint = groupBy(old, ({ hint }) => hint);
    const guessed = old.filter((finding) => accepted.get(finding)?.hint !== finding.hint);
    const guessedByStatement = groupBy(guessed, ({ hint }) => hint.split('.')[0]);
    const unknown = guessed.filter(
      (finding) => !sharesPart(finding.hint, accepted.get(finding)?.hint),
    );
    for (const finding of alike.filter((item) => !accepted.has(item))) {
      const twins =
        byHint.get(finding.hint) ?? guessedByStatement.get(finding.hint.split('.')[0]) ?? unknown;
      if (twins.length > 0) {
        found.set(finding, twins);
      }
    }
  }
  return found;
}

/** Whether two hints agree on the statement, or on the previous statement. */
function sharesPart(hint: string, other = ''): boolean {
  const parts = other.split('.');
  return hint.split('.').some((part, index) => part === parts[index]);
}
