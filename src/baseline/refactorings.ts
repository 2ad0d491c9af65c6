import { indexBy, lazy, memoized } from '../util/collections';
import { Evidence } from './evidence';
import { Pairs, type Pass } from './pairs';
import { areNested, isSameMarkup } from './place';
import { isInTemplate, namesIn, renamingsBetween, shapeOf, type Subject } from './subject';

type Fits = (entry: Subject, finding: Subject) => boolean;

const placeOf = ({ file, member, binding }: Subject): string => `${file}\t${member}\t${binding}`;
const flagged = ({ family, text }: Subject): string => `${family}\t${text}`;
const neighbourOf = ({ entry: { hint } }: Subject): string => hint.slice(hint.indexOf('.'));
/** All that format 1 knows of a statement. */
const digestOf = ({ entry: { hint } }: Subject): string => hint.slice(0, hint.indexOf('.'));

/** From the smallest move to the largest. */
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
 * The passes for what is left once findings have been looked for in their places, from the surest
 * to the loosest. One that looks elsewhere pairs only an entry whose code has vanished.
 *
 * @param isUpgraded Whether the compilers may be others than those that recorded the baseline.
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
  /** The member itself has moved or has another name, so that its statements went with it. */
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
    // In its place, where a signal or `inject()` has come in.
    {
      keyOf: (item) => `${placeOf(item)}\t${item.owner}\t${flagged(item)}`,
      fits: (entry, finding) =>
        areNested(entry.path, finding.path) &&
        (entry.member !== '' || entry.statement === undefined || isSameStatement(entry, finding)),
    },
    // Moved, or in a class or member that has another name.
    ...DISTANCES.map((distance) =>
      pass(
        (item) => `${distance(item)}\t${flagged(item)}`,
        (entry, finding) => isSameStatement(entry, finding) && canMove(entry, finding),
      ),
    ),
    // The same, where its statement was edited too, or format 1 does not say what that was.
    pass(
      (item) => `${placeOf(item)}\t${flagged(item)}`,
      (entry) => entry.member !== '',
    ),
    pass(
      (item) => `${item.file}\t${flagged(item)}`,
      (entry, finding) => entry.statement === undefined && isSameMember(entry, finding),
    ),
    pass((item) => `${item.file}\t${item.owner}\t${flagged(item)}`, becameProperty),
    // Names in it have changed.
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
    // Other findings have shown what its names have become, or where its member went.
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

function isSameShape(entry: Subject, finding: Subject): boolean {
  return (
    entry.statement === undefined || shapeOf(entry.statement) === shapeOf(finding.statement ?? '')
  );
}

/** A parameter of the constructor is now a property with `inject()`. */
function becameProperty(entry: Subject, { member }: Subject): boolean {
  return entry.member === 'constructor' && namesIn(entry.statement ?? entry.text).includes(member);
}

/** The value of `@Input() name = null` is now an argument, which is flagged in place of the name. */
function becameSignal({ text, member, statement = '@ Input' }: Subject, finding: Subject): boolean {
  return (
    text === `« ${member} »` &&
    statement.startsWith('@ Input') &&
    /^(input|model) «/.test(finding.text)
  );
}

/** Markup has moved into a child component, which knows its values by the names of its inputs. */
function isPassedOn(evidence: Evidence, entry: Subject, finding: Subject): boolean {
  const now = namesIn(finding.text);
  return namesIn(entry.text).every(
    (old, index) => old === now[index] || evidence.passesOn(entry, old, now[index] ?? ''),
  );
}

/** Whether more than their shape says that two findings in different files are one. */
function sharesName(entry: Subject, finding: Subject): boolean {
  return (
    entry.member !== 'constructor' &&
    namesIn(entry.text).some((name) => namesIn(finding.text).includes(name))
  );
}

/** Another compiler may flag another part of a statement, or the same part under another code. */
function isReworded(entry: Subject, finding: Subject): boolean {
  const bare = ({ text }: Subject): string => namesIn(text).join(' ');
  return entry.statement === undefined
    ? entry.family === finding.family && bare(entry) === bare(finding)
    : entry.family === finding.family ||
        bare(entry).includes(bare(finding)) ||
        bare(finding).includes(bare(entry));
}

/** A name that a rename brought is in many findings, so those with a rare name choose last. */
export function commonFirst(findings: readonly Subject[]): Subject[] {
  const uses = indexBy(findings, ({ text }) => namesIn(text));
  const rarity = memoized(({ text }: Subject) =>
    Math.min(findings.length, ...namesIn(text).map((name) => uses.get(name)?.length ?? 0)),
  );
  return [...findings].sort((a, b) => rarity(b) - rarity(a));
}
