import { NO_BODY_HASH, NO_STATEMENT_HASH } from '../model/identity';
import { groupBy, indexBy, memoize } from '../util/collections';
import {
  type ComparableEntry,
  getFlaggedKey,
  getNamelessKey,
  getOwnerKey,
  isInTemplate,
  maskNames,
} from './comparable-entry';
import type { CurrentCode } from './current-code';

/** If more old declarations than this have the same clue, it cannot tell which one has moved. */
const MAX_DECLARATIONS_PER_CLUE = 20;
/** Limits the search for the position of a field, which would otherwise take quadratic time. */
const MAX_FIELDS_IN_A_ROW = 20;

/** Describes one level of declarations: the top-level ones, or the members inside them. */
interface DeclarationLevel {
  /** Returns a key for the declaration that contains an entry or a finding. */
  readonly getKey: (item: ComparableEntry) => string;
  /**
   * Lists the clues of an entry or a finding. A clue is a text that an old and a new declaration
   * share only if there is evidence that they are the same code.
   */
  readonly listClues: (item: ComparableEntry) => (string | false)[];
  readonly isGone: (entry: ComparableEntry) => boolean;
  readonly relocate: (entry: ComparableEntry, destination: ComparableEntry) => ComparableEntry;
}

/**
 * Follows the classes, functions and members that were moved or renamed. A declaration has moved
 * only if it is gone from its old place, and one that the baseline does not know has the same code.
 *
 * @param entries The entries that have not accepted a finding yet.
 * @param findings The findings that no entry has accepted yet.
 * @param acceptedFindings The other findings. Their declarations have not come from elsewhere.
 * @returns The same entries, each with the file and scope that its declaration has now.
 */
export function followMovedDeclarations(
  entries: readonly ComparableEntry[],
  findings: readonly ComparableEntry[],
  acceptedFindings: readonly ComparableEntry[],
  code: CurrentCode,
): ComparableEntry[] {
  const follow = (
    items: readonly ComparableEntry[],
    level: DeclarationLevel,
  ): ComparableEntry[] => {
    const known = new Set([...items, ...acceptedFindings].map(level.getKey));
    const newcomers = findings.filter((finding) => !known.has(level.getKey(finding)));
    const destinations = findDestinations(items, newcomers, level);
    return items.map((entry) => {
      const destination = destinations.get(level.getKey(entry));
      return destination ? level.relocate(entry, destination) : entry;
    });
  };
  const inTheirOwners = follow(entries, {
    getKey: getOwnerKey,
    listClues: createOwnerClueLister([...entries, ...findings]),
    isGone: (entry) => code.isOwnerGone(entry),
    relocate: (entry, { file, owner }) => ({ ...entry, file, owner }),
  });
  return follow(inTheirOwners, {
    getKey: (item) => [getOwnerKey(item), ...item.path].join('\t'),
    listClues: createMemberClueLister([...inTheirOwners, ...findings]),
    isGone: ({ file, owner, path }) => !code.declares(file, [owner, ...path]),
    relocate: (entry, { file, owner, path, innermost }) => ({
      ...entry,
      ...{ file, owner, path, innermost },
    }),
  });
}

function createOwnerClueLister(all: readonly ComparableEntry[]): DeclarationLevel['listClues'] {
  const getFieldClue = createFieldClueFinder(all, ({ file }) => file);
  return (item) => {
    const { file, owner, path, binding, statementHash } = item;
    const sameName = `name\t${owner}\t${getNamelessKey(item)}`;
    const [fileName = '', folder = '', outerFolder = ''] = file.split('/').reverse();
    return [
      ...listCodeClues(item, file),
      owner !== '' && sameName,
      // These two follow top-level statements, and tell apart many classes of one name.
      `${sameName}\t${fileName}\t${statementHash}`,
      `${sameName}\t${outerFolder}/${folder}\t${statementHash}`,
      // A renamed class keeps its file, and the names of its members and tags.
      (path.length > 0 || file.endsWith('.html')) &&
        ['member', file, path.join(), binding, statementHash, getFlaggedKey(item)].join('\t'),
      path.length === 0 && getFieldClue(item),
    ];
  };
}

function createMemberClueLister(all: readonly ComparableEntry[]): DeclarationLevel['listClues'] {
  const getFieldClue = createFieldClueFinder(all, getOwnerKey);
  return (item) => {
    const [sameBody, ...otherClues] = listCodeClues(item, getOwnerKey(item));
    // The body hash of a field is that of its class, which says nothing about the field.
    const isField = item.entry.context?.isField === true;
    return isInTemplate(item)
      ? []
      : [!isField && (sameBody ?? false), ...otherClues, getFieldClue(item)];
  };
}

/** Lists the clues that come from the code itself: the same body, or the same two statements in a row. */
function listCodeClues(item: ComparableEntry, container: string): (string | false)[] {
  const { body, hint, context } = item.entry;
  return [
    body !== undefined && body !== NO_BODY_HASH && `body\t${body}\t${getNamelessKey(item)}`,
    item.previousHash !== NO_STATEMENT_HASH && `neighbours\t${hint}\t${getFlaggedKey(item)}`,
    // Formats 1 and 2 store no body. For their entries, the same statement nearby has to do.
    (body === undefined || context !== undefined) &&
      `statement\t${container}\t${item.statementHash}\t${getFlaggedKey(item)}`,
  ];
}

/**
 * A field or a constant has no body, so a renamed one is known by its position: it follows the same
 * declaration as before. If that one is unmatched too, the position counts from further back.
 */
function createFieldClueFinder(
  all: readonly ComparableEntry[],
  getContainer: (item: ComparableEntry) => string,
): (item: ComparableEntry) => string | false {
  const getKey = (item: ComparableEntry, hash: string): string =>
    `${item.entry.context ? 'finding' : 'entry'}\t${getContainer(item)}\t${hash}`;
  const byStatement = new Map(all.map((item) => [getKey(item, item.statementHash), item]));
  return (item) => {
    if (item.entry.context?.isField === false) {
      return false;
    }
    let [first, distance] = [item, 0];
    for (
      let previous;
      distance < MAX_FIELDS_IN_A_ROW &&
      (previous = byStatement.get(getKey(item, first.previousHash)));
      distance++
    ) {
      first = previous;
    }
    const position = `${getContainer(item)}\t${first.previousHash}\t${distance}`;
    return `field\t${position}\t${item.family}\t${maskNames(item.statement ?? item.text)}`;
  };
}

/**
 * Pairs the old and new declarations that share the most clues, one to one. A clue counts for less
 * the more old declarations have it.
 *
 * @returns A map from the key of an old declaration to one of the findings in the new one.
 */
function findDestinations(
  entries: readonly ComparableEntry[],
  findings: readonly ComparableEntry[],
  { getKey, listClues, isGone }: DeclarationLevel,
): Map<string, ComparableEntry> {
  const collectClues = (items: readonly ComparableEntry[]): string[] => [
    ...new Set(items.flatMap(listClues).filter((clue) => clue !== false)),
  ];
  const oldDeclarations = findings.length > 0 ? [...groupBy(entries, getKey).values()] : [];
  const declarationsByClue = indexBy(oldDeclarations, collectClues);
  const isDeclarationGone = memoize(([entry]: ComparableEntry[]) => entry && isGone(entry));
  const pairs = [...groupBy(findings, getKey).values()].flatMap((added) => {
    const scores = new Map<ComparableEntry[], number>();
    for (const clue of collectClues(added)) {
      const sharers = declarationsByClue.get(clue) ?? [];
      for (const old of sharers.length > MAX_DECLARATIONS_PER_CLUE ? [] : sharers) {
        scores.set(old, (scores.get(old) ?? 0) + 1 / sharers.length);
      }
    }
    return [...scores].map(([old, score]) => ({ old, added, score }));
  });
  // One clue is not enough, because unrelated classes often have some boilerplate in common.
  const haveMostInCommon = (old: ComparableEntry[], added: ComparableEntry[]): boolean => {
    const listKeys = (item: ComparableEntry): string[] => [
      ...collectClues([item]),
      `${getFlaggedKey(item)}\t${item.statementHash}`,
    ];
    const oldKeys = new Set(old.flatMap(listKeys));
    const shared = added.filter((finding) => listKeys(finding).some((key) => oldKeys.has(key)));
    const counts = [old.length, added.length];
    return shared.length > Math.min(...counts) / 2 && shared.length >= Math.max(...counts) / 2;
  };
  const destinations = new Map<string, ComparableEntry>();
  const taken = new Set<ComparableEntry[]>();
  for (const { old, added } of pairs.sort((a, b) => b.score - a.score)) {
    const isFree = !taken.has(old) && !taken.has(added);
    if (isFree && haveMostInCommon(old, added) && isDeclarationGone(old) && old[0] && added[0]) {
      destinations.set(getKey(old[0]), added[0]);
      taken.add(old).add(added);
    }
  }
  return destinations;
}
