import { indexBy, lazy, memoized } from '../util/collections';
import { Evidence } from './evidence';
import { Pairs, type Pass } from './pairs';
import { areNested, isSameMarkup } from './place';
import { isInTemplate, namesIn, renamingsBetween, shapeOf, type Subject } from './subject';

type Fits = (entry: Subject, finding: Subject) => boolean;

const placeOf = ({ file, member, binding }: Subject): string => `${file}\t${member}\t${binding}`;
const flagged = ({ family, text }: Subject): string => `${family}\t${text}`;
/** Returns the part of the hint that is a hash of the previous statement. */
const neighbourOf = ({ entry: { hint } }: Subject): string => hint.slice(hint.indexOf('.'));
/** Returns the hash of the statement, which is all that baseline format 1 stores of it. */
const digestOf = ({ entry: { hint } }: Subject): string => hint.slice(0, hint.indexOf('.'));

/** The keys that stay the same when code moves, from the smallest move to the largest. */
const DISTANCES: readonly ((subject: Subject) => string)[] = [
  placeOf,
  ({ owner, member }) => `${owner}\t${member}`,
  (subject) => subject.file + neighbourOf(subject),
  ({ file }) => file,
  (subject) => subject.member + neighbourOf(subject),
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
export function refactoringPasses(
  evidence: Evidence,
  pairs: Pairs<Subject>,
  isUpgraded: boolean,
): Pass<Subject>[] {
  const pass = (keyOf: Pass<Subject>['keyOf'], fits: Fits): Pass<Subject> => ({
    keyOf,
    fits: (entry, finding) => fits(entry, finding) && evidence.hasVanished(entry),
  });
  const isSameMarkupAs: Fits = (entry, finding) =>
    isSameMarkup(entry, finding) &&
    (entry.binding === finding.binding ||
      evidence.isRenaming(entry.binding, finding.binding, entry, finding));
  const canMove: Fits = (entry, finding) =>
    !isInTemplate(finding) || isSameMarkupAs(entry, finding);
  /** Whether the finding is in the entry's member, which may have been moved or renamed. */
  const isSameMember: Fits = (entry, finding) =>
    isInTemplate(finding)
      ? isSameMarkupAs(entry, finding)
      : entry.member === finding.member || !evidence.hasMember(entry);
  const isSameStatement: Fits = (entry, finding) =>
    entry.statement === undefined
      ? digestOf(entry) === digestOf(finding)
      : entry.statement === finding.statement;
  const isRenamed: Fits = (entry, finding) =>
    isSameShape(entry, finding) &&
    evidence.isRenamed(entry, finding) &&
    isSameMember(entry, finding);
  const shape = memoized(({ family, text }: Subject): string => `${family}\t${shapeOf(text)}`);
  const destinations = lazy(
    () =>
      new Map([...pairs.accepted].map(([finding, entry]) => [placeOf(entry), placeOf(finding)])),
  );
  const renamings = lazy(
    () =>
      new Set(
        [...pairs.accepted].flatMap(([finding, entry]) =>
          shape(entry) === shape(finding) && isSameShape(entry, finding)
            ? renamingsBetween(entry, finding).map(String)
            : [],
        ),
      ),
  );

  return [
    // The code is in the same place, but was migrated to a signal or to `inject()`.
    {
      keyOf: (item) => `${placeOf(item)}\t${item.owner}\t${flagged(item)}`,
      fits: (entry, finding) =>
        areNested(entry.path, finding.path) &&
        (entry.member !== '' || entry.statement === undefined || isSameStatement(entry, finding)),
    },
    // The statement has moved, or its class or member was renamed.
    ...DISTANCES.map((distance) =>
      pass(
        (item) => `${distance(item)}\t${flagged(item)}`,
        (entry, finding) => isSameStatement(entry, finding) && canMove(entry, finding),
      ),
    ),
    // The code has moved and its statement was edited too, or format 1 did not store the statement.
    pass(
      (item) => `${placeOf(item)}\t${flagged(item)}`,
      (entry) => entry.member !== '',
    ),
    pass(
      (item) => `${item.file}\t${flagged(item)}`,
      (entry, finding) => entry.statement === undefined && isSameMember(entry, finding),
    ),
    pass((item) => `${item.file}\t${item.owner}\t${flagged(item)}`, becameProperty),
    // Names in the flagged code were renamed.
    ...DISTANCES.slice(0, 4).map((distance) => ({
      ...pass((item) => `${distance(item)}\t${shape(item)}`, isRenamed),
      onPaired: (entry: Subject, finding: Subject) => evidence.noteRenamed(entry, finding),
    })),
    pass(
      (item) => `${item.member}\t${shape(item)}`,
      (entry, finding) =>
        isRenamed(entry, finding) &&
        (isInTemplate(finding)
          ? isPassedOn(evidence, entry, finding)
          : !evidence.hasMember(entry) && sharesName(entry, finding)),
    ),
    // Earlier pairs have shown what the names were renamed to, or where the member has moved.
    ...DISTANCES.slice(-3).map((distance) =>
      pass(
        (item) => `${distance(item)}\t${shape(item)}`,
        (entry, finding) =>
          isSameShape(entry, finding) &&
          canMove(entry, finding) &&
          (entry.statement !== undefined || entry.member === finding.member) &&
          renamingsBetween(entry, finding).every((names) => renamings().has(String(names))),
      ),
    ),
    pass(
      (item) =>
        `${(!item.entry.context && destinations().get(placeOf(item))) || placeOf(item)}\t${shape(item)}`,
      isRenamed,
    ),
    { keyOf: (item) => `${placeOf(item)}\t${item.owner}\t${item.family}`, fits: becameSignal },
    ...(isUpgraded
      ? [
          {
            keyOf: placeOf,
            fits: (entry: Subject, finding: Subject) =>
              isSameStatement(entry, finding) && isReworded(entry, finding),
          },
        ]
      : []),
  ];
}

/** Whether the two statements are equal apart from their names. A format 1 entry always passes. */
function isSameShape(entry: Subject, finding: Subject): boolean {
  return (
    entry.statement === undefined || shapeOf(entry.statement) === shapeOf(finding.statement ?? '')
  );
}

/** Whether a constructor parameter has become a property that uses `inject()`. */
function becameProperty(entry: Subject, { member }: Subject): boolean {
  return entry.member === 'constructor' && namesIn(entry.statement ?? entry.text).includes(member);
}

/**
 * Whether `@Input() name = null` has become `input(null)` or `model(null)`. The compiler then flags
 * the argument instead of the name.
 */
function becameSignal({ text, member, statement = '@ Input' }: Subject, finding: Subject): boolean {
  return (
    text === `« ${member} »` &&
    statement.startsWith('@ Input') &&
    /^(input|model) «/.test(finding.text)
  );
}

/** Whether markup has moved into a child component, where input names replace its old names. */
function isPassedOn(evidence: Evidence, entry: Subject, finding: Subject): boolean {
  const now = namesIn(finding.text);
  return namesIn(entry.text).every(
    (old, index) => old === now[index] || evidence.passesOn(entry, old, now[index] ?? ''),
  );
}

/**
 * Whether the flagged texts share a name. Across files, the same shape alone is too little proof.
 */
function sharesName(entry: Subject, finding: Subject): boolean {
  return (
    entry.member !== 'constructor' &&
    namesIn(entry.text).some((name) => namesIn(finding.text).includes(name))
  );
}

/**
 * Whether another compiler version may be reporting the same error differently. It may flag another
 * part of the statement, or the same part with another code.
 */
function isReworded(entry: Subject, finding: Subject): boolean {
  const bare = ({ text }: Subject): string => namesIn(text).join(' ');
  return entry.statement === undefined
    ? entry.family === finding.family && bare(entry) === bare(finding)
    : entry.family === finding.family ||
        bare(entry).includes(bare(finding)) ||
        bare(finding).includes(bare(entry));
}

/**
 * Sorts findings so that those with a rare name are paired last. A name that comes from a rename
 * tends to appear in many findings.
 */
export function commonFirst(findings: readonly Subject[]): Subject[] {
  const uses = indexBy(findings, ({ text }) => namesIn(text));
  const rarity = memoized(({ text }: Subject) =>
    Math.min(findings.length, ...namesIn(text).map((name) => uses.get(name)?.length ?? 0)),
  );
  return [...findings].sort((a, b) => rarity(b) - rarity(a));
}
