import { indexBy, memoize } from '../util/collections';
import {
  type ComparableEntry,
  getFlaggedKey,
  getNamelessKey,
  getOwnerKey,
  hasSamePrevious,
  hasSameStatement,
  isInTemplate,
  listNameTokens,
  maskNames,
} from './comparable-entry';
import type { CurrentCode } from './current-code';
import type { MatchPass } from './pair-matcher';
import { areEqualOrWrapped, isSamePlace } from './parsed-scope';
import { listChangedNames, RenamedNames } from './renamed-names';

type Pass = MatchPass<ComparableEntry>;

/** Matches the words that unrelated statements often have in common. */
const COMMON_KEYWORD = /^(as|await|const|else|false|if|let|new|null|of|return|true|undefined|var)$/;

/** Returns a key for the member, or for the tag and binding, that a finding is in. */
const getPlaceKey = (item: ComparableEntry): string =>
  `${getOwnerKey(item)}\t${item.innermost}\t${item.binding}`;

/** Returns a key for the fault and the flagged span alone, without the call around the span. */
const getTokenKey = (item: ComparableEntry): string =>
  `${getOwnerKey(item)}\t${item.family}\t${/« (.*) »/.exec(item.text)?.[1] ?? item.text}`;

/**
 * Creates the passes for the findings that no entry matches exactly, from most to least certain.
 * Only the pass for moved markup looks outside the declaration that an entry belongs to.
 *
 * @param isUpgraded Whether the compiler versions may differ from the baseline's.
 */
export function createPasses(code: CurrentCode, isUpgraded: boolean): Pass[] {
  const renames = new RenamedNames(code);
  const getTextKey = (item: ComparableEntry): string =>
    `${getOwnerKey(item)}\t${getFlaggedKey(item)}`;
  const isEdited = (entry: ComparableEntry, finding: ComparableEntry): boolean =>
    isSameCodeAfterEdit(entry, finding) && !code.isFixedInPlace(entry, finding);
  // If a declaration has several findings with the same text, the most similar ones pair up first.
  const tieBreakers: ((item: ComparableEntry) => string)[] = [
    (item) => `${item.path.join()}\t${item.binding}\t${item.entry.hint}`,
    (item) => `${item.innermost}\t${item.binding}\t${item.statement ?? ''}\t${item.previousHash}`,
    (item) => `${item.path.join()}\t${item.binding}\t${item.statement ?? ''}`,
    (item) => `${item.innermost}\t${item.binding}`,
    () => '',
  ];
  return [
    // The flagged text is the same, and the code around it was edited.
    ...tieBreakers.map((getTieKey) => ({
      getKey: (item: ComparableEntry) => `${getTextKey(item)}\t${getTieKey(item)}`,
      fits: isEdited,
    })),
    // Names in the statement were renamed.
    ...[getPlaceKey, getOwnerKey].map((getKey): Pass => ({
      getKey: (item) => `${getKey(item)}\t${getNamelessKey(item)}`,
      fits: (entry, finding) =>
        isSamePlaceAfterRename(entry, finding, renames) &&
        renames.explain(entry, finding) &&
        !code.isFixedInPlaceAndRenamed(entry, finding, listChangedNames(entry, finding)),
      onPaired: (entry, finding) => renames.record(entry, finding),
    })),
    // Angular's migrations have rewritten a constructor parameter or an input.
    { getKey: getTokenKey, fits: becameInjectCall },
    { getKey: (item) => `${getPlaceKey(item)}\t${item.family}`, fits: becameSignalInput },
    // Markup has moved to another file or component.
    {
      getKey: (item) => `${item.binding}\t${getNamelessKey(item)}`,
      fits: (entry, finding) => isMovedMarkup(entry, finding, code),
    },
    ...(isUpgraded ? [{ getKey: getPlaceKey, fits: isReworded }] : []),
  ];
}

/** Whether two findings of one owner, with the same flagged text, can be in the same statement. */
function isSameCodeAfterEdit(entry: ComparableEntry, finding: ComparableEntry): boolean {
  const isInPlace = areEqualOrWrapped(entry.path, finding.path);
  if (isInTemplate(finding)) {
    const isOnSameTag = isInPlace && entry.innermost === finding.innermost;
    const isSameBinding = entry.innermost !== '' && entry.binding === finding.binding;
    return (
      hasSameStatement(entry, finding) ||
      (isOnSameTag && (isSameBinding || areSimilarStatements(entry, finding)))
    );
  }
  const isSameField =
    finding.entry.context?.isField === true && entry.innermost === finding.innermost;
  return isInPlace && (isSameField || areSimilarStatements(entry, finding));
}

/**
 * Whether one statement can be an edit of the other: both follow the same statement, or one has all
 * the names of the other, or they share a name besides the flagged ones.
 */
function areSimilarStatements(entry: ComparableEntry, finding: ComparableEntry): boolean {
  const flaggedNames = listNameTokens(entry.text);
  const oldNames = new Set(listNameTokens(entry.statement ?? ''));
  const newNames = new Set(listNameTokens(finding.statement ?? ''));
  const sharedNames = [...oldNames].filter((name) => newNames.has(name));
  return (
    hasSamePrevious(entry, finding) ||
    sharedNames.length >= Math.min(oldNames.size, newNames.size) ||
    sharedNames.some((name) => !flaggedNames.includes(name) && !COMMON_KEYWORD.test(name))
  );
}

/** Whether a finding is in an entry's place, if an input or a selector may have been renamed too. */
function isSamePlaceAfterRename(
  entry: ComparableEntry,
  finding: ComparableEntry,
  renames: RenamedNames,
): boolean {
  if (isSamePlace(entry, finding) || !isInTemplate(finding)) {
    return areEqualOrWrapped(entry.path, finding.path);
  }
  const areComponents = entry.innermost.includes('-') && finding.innermost.includes('-');
  return (
    (entry.innermost === finding.innermost || areComponents) &&
    (entry.binding === finding.binding || renames.isRename(entry.binding, finding.binding, finding))
  );
}

/** Whether a constructor parameter has become a property or a constant that calls `inject()`. */
function becameInjectCall(entry: ComparableEntry, finding: ComparableEntry): boolean {
  const oldNames = listNameTokens(entry.statement ?? entry.text);
  const newNames = listNameTokens(finding.statement ?? '');
  // What is declared has the name of the parameter.
  const declaredName = newNames[newNames.indexOf('inject') - 1];
  return (
    entry.innermost === 'constructor' &&
    !oldNames.includes('inject') &&
    newNames.includes('inject') &&
    [finding.innermost, declaredName].some((name) => name !== undefined && oldNames.includes(name))
  );
}

/**
 * Whether `@Input() name = null` has become `input(null)` or `model(null)`. The compiler then flags
 * the argument instead of the name.
 */
function becameSignalInput(
  { text, innermost, statement = '@ Input' }: ComparableEntry,
  finding: ComparableEntry,
): boolean {
  return (
    text === `« ${innermost} »` &&
    statement.startsWith('@ Input') &&
    /^(input|model) «/.test(finding.text)
  );
}

/**
 * Whether an entry's markup has left its template for that of a finding. The evidence is that the
 * component is the same, that the old template shows the new component, or that the previous sibling
 * came along. A name may differ only if the old template passes it on as an input.
 */
function isMovedMarkup(
  entry: ComparableEntry,
  finding: ComparableEntry,
  code: CurrentCode,
): boolean {
  const { selector } = finding.entry.context ?? {};
  const hasEvidence = (): boolean =>
    entry.owner === finding.owner ||
    (hasSamePrevious(entry, finding) && entry.statementHash === finding.statementHash) ||
    (selector !== undefined && code.hasElement(entry.file, selector));
  return (
    isInTemplate(finding) &&
    getOwnerKey(entry) !== getOwnerKey(finding) &&
    maskNames(entry.statement ?? finding.statement ?? '') === maskNames(finding.statement ?? '') &&
    listChangedNames(entry, finding).every(([old, name]) =>
      code.bindsValueToInput(entry.file, old, name),
    ) &&
    hasEvidence() &&
    !code.isFixedInPlace(entry)
  );
}

/**
 * Whether another compiler version may be reporting the same error differently. It may flag another
 * part of the statement, or the same part with another code.
 */
function isReworded(entry: ComparableEntry, finding: ComparableEntry): boolean {
  const [old, now] = [listNameTokens(entry.text).join(' '), listNameTokens(finding.text).join(' ')];
  const isSameFamily = entry.family === finding.family;
  return (
    hasSameStatement(entry, finding) &&
    // The passes above have already refused a finding that is reported in the same way.
    getFlaggedKey(entry) !== getFlaggedKey(finding) &&
    (entry.statement === undefined
      ? isSameFamily && old === now
      : isSameFamily || old.includes(now) || now.includes(old))
  );
}

/**
 * Sorts findings so that those with a rare name are paired last. A name that comes from a rename
 * tends to appear in many findings.
 */
export function sortCommonNamesFirst(findings: readonly ComparableEntry[]): ComparableEntry[] {
  const uses = indexBy(findings, ({ text }) => listNameTokens(text));
  const countUsesOfRarestName = memoize(({ text }: ComparableEntry) =>
    Math.min(findings.length, ...listNameTokens(text).map((name) => uses.get(name)?.length ?? 0)),
  );
  return [...findings].sort((a, b) => countUsesOfRarestName(b) - countUsesOfRarestName(a));
}
