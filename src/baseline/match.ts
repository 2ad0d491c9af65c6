import { extractTokens } from '../model/identity';
import { groupBy } from '../util/collections';
import { type Entry, getExactKey, getLooseKey, splitScope } from './entry';
import { RefactoringEvidence } from './evidence';
import { PairMatcher, type MatchPass } from './pair-matcher';
import { areNested } from './parsed-scope';
import { sortCommonNamesFirst, createRefactoringPasses } from './refactorings';
import { findRenamedFiles } from './renames';
import type { SourceReader } from './sources';
import { type ComparableEntry, toComparableEntry } from './comparable-entry';

/** The pairing of a run's findings with a baseline's entries. */
export interface BaselineMatch {
  /** Maps each accepted finding to the entry that accepts it. */
  readonly accepted: ReadonlyMap<Entry, Entry>;
  /** The entries that no longer match any finding. */
  readonly stale: readonly Entry[];
  /** Maps a new finding to accepted findings so similar that any of them may be the new one. */
  readonly lookalikes: ReadonlyMap<Entry, readonly Entry[]>;
}

/** What matching needs to know besides the findings and the entries. */
export interface MatchContext {
  readonly sources: SourceReader;
  /** Whether the compiler versions may differ from the versions that recorded the baseline. */
  readonly isUpgraded: boolean;
}

const getScopeKey = (entry: Entry): string => splitScope(entry).join('>');
/**
 * The passes that pair findings and entries with the same key, from most to least certain. A hint
 * is `<hash of the statement>.<hash of the previous statement>`.
 */
const SAME_KEY_PASSES: readonly MatchPass<Entry>[] = [
  { getKey: (entry) => getScopeKey(entry) + entry.hint },
  { getKey: (entry) => getScopeKey(entry) + entry.hint.slice(0, entry.hint.indexOf('.')) },
  {
    getKey: (entry) =>
      entry.statement && getScopeKey(entry) + extractTokens(entry.statement).join(' '),
  },
  { getKey: (entry) => getScopeKey(entry) + entry.hint.slice(entry.hint.indexOf('.')) },
  { getKey: getScopeKey },
  // Wrapping markup in an element or a block, or unwrapping it, does not make its findings new.
  { getKey: ({ hint }) => hint, fits: (a, b) => areNested(splitScope(a), splitScope(b)) },
  { getKey: () => '', fits: (a, b) => areNested(splitScope(a), splitScope(b)) },
];

/** Pairs findings with entries, one to one, in passes from exact to loose and in linear time. */
export function matchBaseline(
  findings: readonly Entry[],
  entries: readonly Entry[],
  { sources, isUpgraded }: MatchContext,
): BaselineMatch {
  const findingsByFile = groupBy(findings, ({ file }) => file);
  const entriesByFile = groupBy(entries, ({ file }) => file);
  const renames = findRenamedFiles(
    new Map(
      [...entriesByFile].filter(([file]) => !findingsByFile.has(file) && !sources.exists(file)),
    ),
    new Map([...findingsByFile].filter(([file]) => !entriesByFile.has(file))),
  );
  const matcher = new PairMatcher<Entry>();
  for (const [file, inFile] of findingsByFile) {
    pairInPlace(matcher, inFile, entriesByFile.get(renames.get(file) ?? file) ?? []);
  }
  const { accepted, used } = matcher;
  const unpaired = findings.filter((finding) => !accepted.has(finding));
  const unused = unpaired.length > 0 ? entries.filter((entry) => !used.has(entry)) : [];
  if (unused.length > 0) {
    const newNames = new Map([...renames].map(([to, from]) => [from, to]));
    const comparableFindings = sortCommonNamesFirst(
      unpaired.map((finding) => toComparableEntry(finding)),
    );
    const candidates = unused.map((entry) => toComparableEntry(entry, newNames.get(entry.file)));
    const refactoringMatcher = new PairMatcher<ComparableEntry>();
    const evidence = new RefactoringEvidence(sources, (file) => findingsByFile.get(file) ?? []);
    createRefactoringPasses(evidence, refactoringMatcher, isUpgraded).forEach((pass) =>
      refactoringMatcher.run(pass, comparableFindings, candidates),
    );
    for (const [finding, { entry }] of refactoringMatcher.accepted) {
      accepted.set(finding.entry, entry);
      used.add(entry);
    }
  }
  const failing = new Set(
    unpaired.filter((finding) => !accepted.has(finding)).map(({ file }) => file),
  );
  const lookalikes = new Map(
    [...failing].flatMap((file) => [...findLookalikes(findingsByFile.get(file) ?? [], accepted)]),
  );
  return { accepted, lookalikes, stale: entries.filter((entry) => !used.has(entry)) };
}

/** Pairs the findings of one file whose scope and flagged text are essentially unchanged. */
function pairInPlace(
  matcher: PairMatcher<Entry>,
  findings: readonly Entry[],
  entries: readonly Entry[],
): void {
  matcher.run({ getKey: getExactKey }, findings, entries);
  const unpaired =
    entries.length > 0 ? findings.filter((finding) => !matcher.accepted.has(finding)) : [];
  const unused = groupBy(
    unpaired.length > 0 ? entries.filter((entry) => !matcher.used.has(entry)) : [],
    getLooseKey,
  );
  for (const [key, alike] of groupBy(unused.size > 0 ? unpaired : [], getLooseKey)) {
    const candidates = unused.get(key) ?? [];
    const isUnambiguous =
      alike.length === 1 && candidates.length === 1 && alike[0]?.scope === candidates[0]?.scope;
    for (const pass of isUnambiguous
      ? [{ getKey: () => '' }]
      : candidates.length > 0
        ? SAME_KEY_PASSES
        : []) {
      matcher.run(pass, alike, candidates);
    }
  }
}

/**
 * Finds, for each new finding of a file, the accepted findings that could be the new one instead.
 */
function findLookalikes(
  findings: readonly Entry[],
  accepted: BaselineMatch['accepted'],
): Map<Entry, Entry[]> {
  const found = new Map<Entry, Entry[]>();
  for (const alike of groupBy(
    findings,
    (finding) => getLooseKey(finding) + getScopeKey(finding),
  ).values()) {
    const old = alike.filter((finding) => accepted.has(finding));
    const byHint = groupBy(old, ({ hint }) => hint);
    const guessed = old.filter((finding) => accepted.get(finding)?.hint !== finding.hint);
    const guessedByStatement = groupBy(guessed, ({ hint }) => hint.split('.')[0]);
    const unknown = guessed.filter(
      (finding) => !sharesHintPart(finding.hint, accepted.get(finding)?.hint),
    );
    for (const finding of alike.filter((item) => !accepted.has(item))) {
      const lookalikes =
        byHint.get(finding.hint) ?? guessedByStatement.get(finding.hint.split('.')[0]) ?? unknown;
      if (lookalikes.length > 0) {
        found.set(finding, lookalikes);
      }
    }
  }
  return found;
}

/** Whether two hints agree on the statement, or on the previous statement. */
function sharesHintPart(hint: string, other = ''): boolean {
  const parts = other.split('.');
  return hint.split('.').some((part, index) => part === parts[index]);
}
