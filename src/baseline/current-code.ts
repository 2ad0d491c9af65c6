import { extractTokens, hashStatement, isName } from '../model/identity';
import { groupBy, indexBy, memoize, uniqueBy } from '../util/collections';
import {
  type ComparableEntry,
  getFlaggedKey,
  hasSamePrevious,
  listNameTokens,
  toComparableEntry,
} from './comparable-entry';
import type { Entry } from './entry';
import { areEqualOrWrapped, isSamePlace, type ParsedScope, parseScope } from './parsed-scope';
import type { SourceReader } from './sources';

/** What {@link rateLikeness} adds for a statement in the same member, or on the same tag. */
const SAME_PLACE_RATING = 0.6;

/** A statement or template binding, reduced to what a fix usually leaves as it is. */
interface StatementSummary extends ParsedScope {
  readonly names: readonly string[];
  readonly previousHash: string;
}

interface ParsedStatement extends StatementSummary {
  readonly previous: string;
  readonly isInTemplate: boolean;
  /** Whether it is the opening of an element or block, which repeats the names of its bindings. */
  readonly isTag: boolean;
}

/** Answers questions about today's code, by which a moved finding is told from a fixed one. */
export class CurrentCode {
  /** @param getFindings Returns all current findings of a file. */
  constructor(
    private readonly sources: SourceReader,
    private readonly getFindings: (file: string) => readonly Entry[],
  ) {}

  /** Whether the class or other top-level declaration of an entry is no longer in its file. */
  isOwnerGone({ file, owner }: ComparableEntry): boolean {
    if (!this.sources.exists(file)) {
      return true;
    }
    const { owners } = this.parseFile(file);
    // A template file does not name its component.
    return /\.[cm]?[jt]sx?$/.test(file)
      ? owner !== '' && !owners.has(owner)
      : !this.sources.isDeclaredAnywhere(owner);
  }

  /** Whether a file declares a member, given as the names that lead to it: `['Cart', 'save']`. */
  declares(file: string, names: readonly string[]): boolean {
    return this.parseFile(file).declarations.has(names.join('\t'));
  }

  declaresAtTopLevel(name: string): boolean {
    return this.sources.isDeclaredAnywhere(name);
  }

  /** Whether a template binds a value to an input, as in `[input]="value"`. */
  bindsValueToInput(file: string, value: string, input: string): boolean {
    return (this.parseFile(file).byName.get(value) ?? []).some(({ binding }) => binding === input);
  }

  /** Whether a template has an element with this tag. */
  hasElement(file: string, tag: string): boolean {
    return this.parseFile(file).tags.has(tag);
  }

  /**
   * Whether an entry's statement seems to have been fixed where it was, so that `finding` is another
   * one. That is so if a statement of the entry's declaration no longer has such a finding, and
   * resembles the entry at least as much as the statement of `finding` does.
   *
   * @param finding Without it, any statement in the entry's place that has half of its names counts.
   */
  isFixedInPlace(entry: ComparableEntry, finding?: ComparableEntry): boolean {
    const wanted = summarize(entry);
    const { byName, owners } = this.parseFile(entry.file);
    const isTag = /^« [<@]/.test(entry.text);
    const isOwn = ({ owner }: ParsedScope): boolean =>
      owner === entry.owner || !owners.has(entry.owner);
    const statements = (byName.get(getFlaggedName(entry)) ?? []).filter(
      (item) =>
        isOwn(item) &&
        item.isTag === isTag &&
        item.isInTemplate === (finding?.entry.context?.isInTemplate ?? item.isInTemplate) &&
        (item.isInTemplate || areEqualOrWrapped(item.path, entry.path)),
    );
    const flagged = this.listFlaggedStatements(entry.file).get(getFlaggedKey(entry)) ?? [];
    const threshold = finding ? rateLikeness(wanted, summarize(finding)) : SAME_PLACE_RATING + 0.4;
    const countSimilar = (items: readonly StatementSummary[]): number =>
      items.filter((item) => isOwn(item) && rateLikeness(wanted, item) >= threshold).length;
    const similarCount = countSimilar(statements);
    // The statement of `finding` is one of them.
    return similarCount > (finding ? 1 : 0) && similarCount > countSimilar(flagged);
  }

  /**
   * Works like {@link isFixedInPlace}, for a finding that has other names than the entry.
   *
   * @param renames Pairs of an old and a new name.
   */
  isFixedInPlaceAndRenamed(
    entry: ComparableEntry,
    finding: ComparableEntry,
    renames: readonly (readonly [string, string])[],
  ): boolean {
    const renamed = { ...entry, text: finding.text, statement: finding.statement };
    if (!this.isFixedInPlace(renamed, finding)) {
      return false;
    }
    // The previous statement may break the tie, but the renames may have changed its hash.
    const restoreName = (word: string): string =>
      renames.find(([, name]) => name === word)?.[0] ?? word;
    const statements = this.parseFile(entry.file).byName.get(getFlaggedName(finding)) ?? [];
    const { previousHash } =
      statements.find(
        ({ previous }) =>
          hashStatement(previous.replace(/[\p{L}\p{N}_$]+/gu, restoreName)) === entry.previousHash,
      ) ?? entry;
    return this.isFixedInPlace({ ...renamed, previousHash }, finding);
  }

  private readonly parseFile = memoize((file: string) => {
    const hashPrevious = memoize(hashStatement);
    const all = this.sources
      .listStatements(file)
      .map(({ scope, statement, previous, isInTemplate }): ParsedStatement => ({
        ...parseScope(scope),
        names: extractTokens(statement).filter(isName),
        previous,
        previousHash: hashPrevious(previous),
        isInTemplate,
        isTag: isInTemplate && /^[<@]/.test(statement),
      }));
    const inSource = all.filter(({ isInTemplate }) => !isInTemplate);
    return {
      byName: indexBy(uniqueBy(all, getSummaryKey), ({ names }) => [...new Set(names)]),
      owners: new Set(inSource.map(({ owner }) => owner)),
      declarations: new Set(inSource.map(({ owner, path }) => [owner, ...path].join('\t'))),
      tags: new Set(all.filter(({ isTag }) => isTag).map(({ innermost }) => innermost)),
    };
  });

  /** Groups the statements of a file that have a finding by that finding's `getFlaggedKey`. */
  private readonly listFlaggedStatements = memoize((file: string) => {
    const groups = groupBy(this.getFindings(file).map(toComparableEntry), getFlaggedKey);
    return new Map(
      [...groups].map(([key, group]) => [key, uniqueBy(group.map(summarize), getSummaryKey)]),
    );
  });
}

/** Returns the last name of the flagged text. It is the one that a fix is the least likely to remove. */
function getFlaggedName({ text }: ComparableEntry): string {
  return listNameTokens(text).at(-1) ?? '';
}

function summarize(item: ComparableEntry): StatementSummary {
  return { ...item, names: listNameTokens(item.statement ?? item.text) };
}

function getSummaryKey({ owner, path, binding, names, previousHash }: StatementSummary): string {
  return JSON.stringify([owner, path, binding, names, previousHash]);
}

/**
 * Rates how likely a statement is an old one after a fix. A fix such as `a?.b`, `a ?? 0` or a guard
 * keeps all names, which rates 1. A fix through an alias or a local keeps fewer, so being in the same
 * member or on the same tag adds more than half as much. The rest breaks ties: the same previous
 * statement outweighs the one or two names that a fix adds, but no more.
 */
function rateLikeness(old: StatementSummary, other: StatementSummary): number {
  const keptNames = old.names.filter((name) => other.names.includes(name));
  const addedCount = Math.max(0, other.names.length - old.names.length);
  // Many statements are the first of their block, so that says less than a shared neighbour.
  const positionRating = hasSamePrevious(old, other)
    ? 0.05
    : old.previousHash === other.previousHash
      ? 0.005
      : 0;
  return (
    keptNames.length / Math.max(1, old.names.length) +
    (isSamePlace(old, other) ? SAME_PLACE_RATING : 0) +
    positionRating -
    Math.min(addedCount, 4) * 0.02 +
    (old.path.join() === other.path.join() ? 0.01 : 0)
  );
}
