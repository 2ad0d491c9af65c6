import { groupBy } from '../util/collections';
import {
  type ComparableEntry,
  getFlaggedKey,
  getNamelessKey,
  maskNames,
  toComparableEntry,
} from './comparable-entry';
import { CurrentCode } from './current-code';
import { acceptsMismatch, type Entry, getExactKey } from './entry';
import { followMovedDeclarations } from './moved-declarations';
import { type MatchPass, PairMatcher } from './pair-matcher';
import { createPasses, sortCommonNamesFirst } from './passes';
import type { SourceReader } from './sources';

/** The pairing of a run's findings with a baseline's entries. */
export interface BaselineMatch {
  /** Maps each accepted finding to the entry that accepts it. */
  readonly accepted: ReadonlyMap<Entry, Entry>;
  /** The entries that no longer match any finding. */
  readonly stale: readonly Entry[];
  /** Maps a new finding to a stale entry that it may have come from, without enough evidence. */
  readonly possibleMoves: ReadonlyMap<Entry, Entry>;
}

/** What matching needs to know besides the findings and the entries. */
export interface MatchContext {
  readonly sources: SourceReader;
  /** Whether the compiler versions may differ from the versions that recorded the baseline. */
  readonly isUpgraded: boolean;
}

/**
 * Pairs findings with entries, one to one. It pairs the unchanged ones first, then follows the
 * declarations that have moved, and then allows for edits inside each declaration.
 */
export function matchBaseline(
  findings: readonly Entry[],
  entries: readonly Entry[],
  { sources, isUpgraded }: MatchContext,
): BaselineMatch {
  const exact = new PairMatcher<Entry>();
  const findingsByFile = groupBy(findings, ({ file }) => file);
  const entriesByFile = groupBy(entries, ({ file }) => file);
  findingsByFile.forEach((inFile, file) =>
    exact.run(
      { getKey: getExactKey, fits: acceptsMismatch },
      inFile,
      entriesByFile.get(file) ?? [],
    ),
  );
  const { accepted, used } = exact;
  const listStale = (): Entry[] => entries.filter((entry) => !used.has(entry));
  if (accepted.size === findings.length || used.size === entries.length) {
    return { accepted, stale: listStale(), possibleMoves: new Map() };
  }

  const code = new CurrentCode(sources, (file) => findingsByFile.get(file) ?? []);
  const unmatched = sortCommonNamesFirst(
    findings.filter((finding) => !accepted.has(finding)).map(toComparableEntry),
  );
  const acceptedNearby = [...new Set(unmatched.map(({ file }) => file))]
    .flatMap((file) => findingsByFile.get(file) ?? [])
    .filter((finding) => accepted.has(finding))
    .map(toComparableEntry);
  const unused = followMovedDeclarations(
    listStale().map(toComparableEntry),
    unmatched,
    acceptedNearby,
    code,
  );
  const matcher = new PairMatcher<ComparableEntry>();
  /** Runs some passes, and returns the pairs that they add. */
  const runPasses = (passes: readonly MatchPass<ComparableEntry>[]): Map<Entry, Entry> => {
    const earlierCount = matcher.accepted.size;
    for (const pass of passes) {
      const fits = (entry: ComparableEntry, finding: ComparableEntry): boolean =>
        acceptsMismatch(entry.entry, finding.entry) && pass.fits(entry, finding);
      matcher.run({ ...pass, fits }, unmatched, unused);
    }
    return new Map(
      [...matcher.accepted]
        .slice(earlierCount)
        .map(([finding, { entry }]) => [finding.entry, entry]),
    );
  };
  runPasses(createPasses(code, isUpgraded)).forEach((entry, finding) => {
    accepted.set(finding, entry);
    used.add(entry);
  });
  return { accepted, stale: listStale(), possibleMoves: runPasses(createGuessingPasses(code)) };
}

/** Creates passes that only suggest where a new finding may have come from. They accept nothing. */
function createGuessingPasses(code: CurrentCode): MatchPass<ComparableEntry>[] {
  return [
    { getKey: getFlaggedKey, fits: (entry) => !code.isFixedInPlace(entry) },
    {
      getKey: (item) => `${getNamelessKey(item)}\t${maskNames(item.statement ?? '')}`,
      fits: (entry, { entry: { context } }) =>
        context?.isInTemplate
          ? code.isOwnerGone(entry)
          : !code.declares(entry.file, [entry.owner, ...entry.path]),
    },
  ];
}
