import { indexBy, computeLazily, memoize } from '../util/collections';
import { RefactoringEvidence } from './evidence';
import { PairMatcher, type MatchPass } from './pair-matcher';
import { areNested, isSameMarkup } from './parsed-scope';
import {
  isInTemplate,
  listNameTokens,
  listRenamedNames,
  maskNames,
  type ComparableEntry,
} from './comparable-entry';

type PairPredicate = (entry: ComparableEntry, finding: ComparableEntry) => boolean;

const getLocationKey = ({ file, member, binding }: ComparableEntry): string =>
  `${file}\t${member}\t${binding}`;
const getFlaggedKey = ({ family, text }: ComparableEntry): string => `${family}\t${text}`;
/** Returns the part of the hint that is a hash of the previous statement. */
const getPreviousStatementHash = ({ entry: { hint } }: ComparableEntry): string =>
  hint.slice(hint.indexOf('.'));
/** Returns the hash of the statement, which is all that baseline format 1 stores of it. */
const getStatementHash = ({ entry: { hint } }: ComparableEntry): string =>
  hint.slice(0, hint.indexOf('.'));

/** The keys that stay the same when code moves, from the smallest move to the largest. */
const MOVE_KEYS: readonly ((item: ComparableEntry) => string)[] = [
  getLocationKey,
  ({ owner, member }) => `${owner}\t${member}`,
  (item) => item.file + getPreviousStatementHash(item),
  ({ file }) => file,
  (item) => item.member + getPreviousStatementHash(item),
  ({ member }) => member,
  () => '',
];

/**
 * Creates the passes that match findings across refactorings, from most to least certain. They run
 * on what is left after matching in place. A pass that looks outside an entry's scope pairs the
 * entry only if its code is gone from that scope.
 *
 * @param isUpgraded Whether the compiler versions may differ from the baseline's.
 */
export function createRefactoringPasses(
  evidence: RefactoringEvidence,
  matcher: PairMatcher<ComparableEntry>,
  isUpgraded: boolean,
): MatchPass<ComparableEntry>[] {
  const createMovePass = (
    getKey: MatchPass<ComparableEntry>['getKey'],
    fits: PairPredicate,
  ): MatchPass<ComparableEntry> => ({
    getKey,
    fits: (entry, finding) => fits(entry, finding) && evidence.isCodeGone(entry),
  });
  const isSameMarkupAs: PairPredicate = (entry, finding) =>
    isSameMarkup(entry, finding) &&
    (entry.binding === finding.binding ||
      evidence.isPossibleRename(entry.binding, finding.binding, entry, finding));
  const canMove: PairPredicate = (entry, finding) =>
    !isInTemplate(finding) || isSameMarkupAs(entry, finding);
  /** Whether the finding is in the entry's member, which may have been moved or renamed. */
  const isSameMember: PairPredicate = (entry, finding) =>
    isInTemplate(finding)
      ? isSameMarkupAs(entry, finding)
      : entry.member === finding.member || !evidence.hasMember(entry);
  const isSameStatement: PairPredicate = (entry, finding) =>
    entry.statement === undefined
      ? getStatementHash(entry) === getStatementHash(finding)
      : entry.statement === finding.statement;
  const isRenamed: PairPredicate = (entry, finding) =>
    isSameShape(entry, finding) &&
    evidence.isRenamed(entry, finding) &&
    isSameMember(entry, finding);
  const getShapeKey = memoize(
    ({ family, text }: ComparableEntry): string => `${family}\t${maskNames(text)}`,
  );
  const getDestinations = computeLazily(
    () =>
      new Map(
        [...matcher.accepted].map(([finding, entry]) => [
          getLocationKey(entry),
          getLocationKey(finding),
        ]),
      ),
  );
  const getKnownRenames = computeLazily(
    () =>
      new Set(
        [...matcher.accepted].flatMap(([finding, entry]) =>
          getShapeKey(entry) === getShapeKey(finding) && isSameShape(entry, finding)
            ? listRenamedNames(entry, finding).map(String)
            : [],
        ),
      ),
  );

  return [
    // The code is in the same place, but was migrated to a signal or to `inject()`.
    {
      getKey: (item) => `${getLocationKey(item)}\t${item.owner}\t${getFlaggedKey(item)}`,
      fits: (entry, finding) =>
        areNested(entry.path, finding.path) &&
        (entry.member !== '' || entry.statement === undefined || isSameStatement(entry, finding)),
    },
    // The statement has moved, or its class or member was renamed.
    ...MOVE_KEYS.map((getMoveKey) =>
      createMovePass(
        (item) => `${getMoveKey(item)}\t${getFlaggedKey(item)}`,
        (entry, finding) => isSameStatement(entry, finding) && canMove(entry, finding),
      ),
    ),
    // The code has moved and its statement was edited too, or format 1 did not store the statement.
    createMovePass(
      (item) => `${getLocationKey(item)}\t${getFlaggedKey(item)}`,
      (entry) => entry.member !== '',
    ),
    createMovePass(
      (item) => `${item.file}\t${getFlaggedKey(item)}`,
      (entry, finding) => entry.statement === undefined && isSameMember(entry, finding),
    ),
    createMovePass((item) => `${item.file}\t${item.owner}\t${getFlaggedKey(item)}`, becameProperty),
    // Names in the flagged code were renamed.
    ...MOVE_KEYS.slice(0, 4).map((getMoveKey) => ({
      ...createMovePass((item) => `${getMoveKey(item)}\t${getShapeKey(item)}`, isRenamed),
      onPaired: (entry: ComparableEntry, finding: ComparableEntry) =>
        evidence.recordRenames(entry, finding),
    })),
    createMovePass(
      (item) => `${item.member}\t${getShapeKey(item)}`,
      (entry, finding) =>
        isRenamed(entry, finding) &&
        (isInTemplate(finding)
          ? movedToChildComponent(evidence, entry, finding)
          : !evidence.hasMember(entry) && sharesName(entry, finding)),
    ),
    // Earlier pairs have shown what the names were renamed to, or where the member has moved.
    ...MOVE_KEYS.slice(-3).map((getMoveKey) =>
      createMovePass(
        (item) => `${getMoveKey(item)}\t${getShapeKey(item)}`,
        (entry, finding) =>
          isSameShape(entry, finding) &&
          canMove(entry, finding) &&
          (entry.statement !== undefined || entry.member === finding.member) &&
          listRenamedNames(entry, finding).every((names) => getKnownRenames().has(String(names))),
      ),
    ),
    createMovePass(
      (item) =>
        `${(!item.entry.context && getDestinations().get(getLocationKey(item))) || getLocationKey(item)}\t${getShapeKey(item)}`,
      isRenamed,
    ),
    {
      getKey: (item) => `${getLocationKey(item)}\t${item.owner}\t${item.family}`,
      fits: becameSignal,
    },
    ...(isUpgraded
      ? [
          {
            getKey: getLocationKey,
            fits: (entry: ComparableEntry, finding: ComparableEntry) =>
              isSameStatement(entry, finding) && isReworded(entry, finding),
          },
        ]
      : []),
  ];
}

/** Whether the two statements are equal apart from their names. A format 1 entry always passes. */
function isSameShape(entry: ComparableEntry, finding: ComparableEntry): boolean {
  return (
    entry.statement === undefined ||
    maskNames(entry.statement) === maskNames(finding.statement ?? '')
  );
}

/** Whether a constructor parameter has become a property that uses `inject()`. */
function becameProperty(entry: ComparableEntry, { member }: ComparableEntry): boolean {
  return (
    entry.member === 'constructor' && listNameTokens(entry.statement ?? entry.text).includes(member)
  );
}

/**
 * Whether `@Input() name = null` has become `input(null)` or `model(null)`. The compiler then flags
 * the argument instead of the name.
 */
function becameSignal(
  { text, member, statement = '@ Input' }: ComparableEntry,
  finding: ComparableEntry,
): boolean {
  return (
    text === `« ${member} »` &&
    statement.startsWith('@ Input') &&
    /^(input|model) «/.test(finding.text)
  );
}

/** Whether markup has moved into a child component, where input names replace its old names. */
function movedToChildComponent(
  evidence: RefactoringEvidence,
  entry: ComparableEntry,
  finding: ComparableEntry,
): boolean {
  const newNames = listNameTokens(finding.text);
  return listNameTokens(entry.text).every(
    (old, index) =>
      old === newNames[index] || evidence.bindsValueToInput(entry, old, newNames[index] ?? ''),
  );
}

/**
 * Whether the flagged texts share a name. Across files, the same shape alone is too little proof.
 */
function sharesName(entry: ComparableEntry, finding: ComparableEntry): boolean {
  return (
    entry.member !== 'constructor' &&
    listNameTokens(entry.text).some((name) => listNameTokens(finding.text).includes(name))
  );
}

/**
 * Whether another compiler version may be reporting the same error differently. It may flag another
 * part of the statement, or the same part with another code.
 */
function isReworded(entry: ComparableEntry, finding: ComparableEntry): boolean {
  const joinNames = ({ text }: ComparableEntry): string => listNameTokens(text).join(' ');
  return entry.statement === undefined
    ? entry.family === finding.family && joinNames(entry) === joinNames(finding)
    : entry.family === finding.family ||
        joinNames(entry).includes(joinNames(finding)) ||
        joinNames(finding).includes(joinNames(entry));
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
