import type { Finding, FileOffset, TypeChange } from '../../model/finding';
import { SCOPE_SEPARATOR } from '../../model/identity';
import { groupBy, indexBy } from '../../util/collections';
import { type CandidateFix, getEditKey } from './edit-set';
import type { FixTrial } from './trial';
import { isInNodeModules } from '../../util/files/paths';

/** How many lines before a new finding are searched for the name that a value came from. */
const LOOK_BACK_LINES = 25;

/**
 * How many characters away from a finding to look for a variable's definition or a changed type.
 */
const MAX_SEARCH_DISTANCE = 2000;

/** How many of the declarations behind a finding count as near to it. */
const NEAR_DECLARATIONS = 2;

/** Returns the words of a text. A hyphenated word counts both as a whole and by its parts. */
const splitIntoWords = (text: string): Set<string> =>
  new Set(text.match(/[\w$-]+/g)?.flatMap((word) => [word, ...word.split('-')]));

/**
 * The unit that is blamed for a new finding and reverted: one change to one type, such as adding
 * `null` to `User.name`, or else a whole fix if the fix does not list its type changes. Several
 * fixes can share a type change, and reverting the change reverts all of them.
 */
export interface RevertibleChange {
  readonly key: string;
  /** The first fix that makes this change. */
  readonly candidate: CandidateFix;
  readonly file: string;
  /** The name of the declaration whose type changes. */
  readonly name: string | undefined;
  /** The name of the class, or other top-level declaration, that contains the change. */
  readonly owner: string;
  readonly retyping?: TypeChange;
}

export function listRevertibleChanges(candidate: CandidateFix): RevertibleChange[] {
  const { finding, edits, retypes } = candidate;
  const owner = finding.identity?.scope.split(SCOPE_SEPARATOR)[0] ?? '';
  const key = edits.map(getEditKey).join();
  return (
    retypes?.map((retyping) => ({
      key: `${retyping.file}:${retyping.offset}:${retyping.kind ?? ''}`,
      candidate,
      file: retyping.file,
      name: retyping.name,
      owner: retyping.owner,
      retyping,
    })) ?? [{ key, candidate, file: finding.file, name: finding.fix?.subject, owner }]
  );
}

/**
 * Traces a finding that appeared after fixes were applied to the changes that most likely caused
 * it. If `user.name.trim()` newly fails, for example, it blames the change to the type of `name`.
 *
 * This is a guess, which saves compiling each fix alone. The caller reverts the blamed changes,
 * compiles again, and bisects if the finding is still there.
 */
export class NewFindingTracer {
  private readonly byName: Map<string | undefined, RevertibleChange[]>;
  private readonly byFile: Map<string, RevertibleChange[]>;

  constructor(
    private readonly changes: readonly RevertibleChange[],
    private readonly trial: FixTrial,
  ) {
    this.byName = groupBy(changes, ({ name }) => name);
    this.byFile = indexBy(changes, ({ retyping, candidate }) =>
      retyping ? [retyping.file] : candidate.edits.map(({ file }) => file),
    );
  }

  /** Returns the changes that the strongest available evidence points to. */
  findLikelyCauses(finding: Finding): RevertibleChange[] {
    return [...new Set(this.listEvidence(finding, false).find(({ length }) => length > 0))];
  }

  /** Returns every change, from the likeliest cause of a finding to the least likely. */
  rankCauses(finding: Finding): RevertibleChange[] {
    const typeChanges = this.changes.filter(({ name }) => name !== undefined);
    return [
      ...new Set([...this.listEvidence(finding, true).flat(), ...typeChanges, ...this.changes]),
    ];
  }

  /** @param isThorough Whether to include the changes that are merely possible causes. */
  private listEvidence(finding: Finding, isThorough: boolean): RevertibleChange[][] {
    const { file, line, endLine, message, identity } = finding;
    const findingFiles = listFindingFiles(finding);
    const findingFilesText = findingFiles.map(this.trial.positions.getText).join('\n');
    const isInFindingFiles = (change: RevertibleChange): boolean =>
      findingFiles.includes(change.file);
    const isImported = ({ owner }: RevertibleChange): boolean => findingFilesText.includes(owner);
    const isAboutNull = /\b(null|undefined|optional)\b/.test(message);
    // At first, blame an added `null` or `undefined` only if the message is about that.
    const mayCause = ({ retyping }: RevertibleChange): boolean =>
      isThorough || isAboutNull || !retyping?.kind;
    const findChangesByName = (text: string): RevertibleChange[] =>
      [...splitIntoWords(text)].flatMap((word) => this.byName.get(word) ?? []).filter(mayCause);
    const traced = (finding.declarations ?? [])
      .map((place) => this.findChangesToDeclaration(place).filter(mayCause))
      .filter((changes) => changes.length > 0);

    const flagged = findChangesByName(identity?.text ?? '');
    // The names that the message quotes: at the start of a line, or after "property" or "types of".
    const inMessage = findChangesByName(
      [...message.matchAll(/(?:[pP]roperty|types of|^)\s*'([\w$.]+)'/gm)]
        .map(([, name]) => name)
        .join(' '),
    );
    const sources = findChangesByName(this.findAssignedExpressions(finding));
    const onLines = findChangesByName(this.trial.positions.getLinesText(file, line, endLine));
    const nearby = findChangesByName(
      this.trial.positions.getLinesText(file, line - LOOK_BACK_LINES, endLine + 2),
    );
    const mentioned = [...flagged, ...inMessage];
    // The order matters: from the strongest evidence to the weakest.
    const evidence = {
      editedAtTheFinding: this.findChangesAtFinding(finding),
      namedByTheCompiler: inMessage.filter((item) => message.includes(`'${item.owner}`)),
      // While a type was `any`, it hid errors that the flow graph would otherwise have predicted.
      tracedToANewType: traced
        .slice(0, NEAR_DECLARATIONS)
        .flat()
        .filter(({ retyping }) => !retyping?.kind)
        .slice(0, 1),
      // A fix that clears only a part of an error leaves the rest, at another place or with another code.
      fixedOnItsLine: this.findChangesForLine(finding),
      tracedByTheChecker: traced.slice(0, isThorough ? undefined : 1).flat(),
      nearestInItsFile: finding.declarations
        ? this.findNearestChanges(finding)
            .filter(mayCause)
            .slice(0, isThorough ? NEAR_DECLARATIONS : 1)
        : [],
      mentionedAndLocal: mentioned.filter(isInFindingFiles),
      mentionedAndImported: mentioned.filter(isImported),
      assignedFromLocal: sources.filter(isInFindingFiles),
      assignedFromImported: sources.filter(isImported),
      onItsLinesAndLocal: onLines.filter(isInFindingFiles),
      mentioned,
      onItsLinesAndImported: onLines.filter(isImported),
      nearbyAndLocal: nearby.filter(isInFindingFiles),
      onItsLines: onLines,
      nearbyAndImported: nearby.filter(isImported),
      retypedInItsFiles: findingFiles
        .flatMap((name) => this.byFile.get(name) ?? [])
        .filter(({ name }) => name !== undefined),
      inItsFilesAndImported: findChangesByName(findingFilesText).filter(isImported),
      inItsFiles: findChangesByName(findingFilesText),
      madeInItsFiles: findingFiles.flatMap((name) => this.byFile.get(name) ?? []),
    };
    return Object.values(evidence);
  }

  /** Returns the first type change of the nearest fix for an old finding on a new one's line. */
  private findChangesForLine(finding: Finding): RevertibleChange[] {
    const line = this.trial.getOriginalLine(finding);
    const getDistance = ({ finding: old }: CandidateFix): number =>
      Math.abs(old.column - finding.column);
    const [nearest] = this.trial.candidates
      .filter(
        ({ finding: old, retypes }) => retypes && old.file === finding.file && old.line === line,
      )
      .sort((a, b) => getDistance(a) - getDistance(b));
    const [first] = nearest ? listRevertibleChanges(nearest) : [];
    return first ? this.changes.filter(({ key }) => key === first.key) : [];
  }

  /** Returns the type changes near a finding in its file, the nearest first. */
  private findNearestChanges(finding: Finding): RevertibleChange[] {
    const offset = this.trial.toOriginalOffset(
      finding.file,
      this.trial.positions.getStartOffset(finding),
    );
    const getDistance = ({ retyping }: RevertibleChange): number =>
      Math.abs((retyping?.offset ?? 0) - offset);
    return (this.byFile.get(finding.file) ?? [])
      .filter((change) => change.retyping && getDistance(change) < MAX_SEARCH_DISTANCE)
      .sort((a, b) => getDistance(a) - getDistance(b));
  }

  /** Returns the changes to the type of the declaration at an offset in the edited text. */
  private findChangesToDeclaration({ file, offset }: FileOffset): RevertibleChange[] {
    const before = this.trial.toOriginalOffset(file, offset);
    return (this.byFile.get(file) ?? []).filter(({ retyping }) => retyping?.declaredAt === before);
  }

  /**
   * Returns the text of the expressions that the variables in a finding last got their values from.
   */
  private findAssignedExpressions(finding: Finding): string {
    const start = this.trial.positions.getStartOffset(finding);
    const before = this.trial.positions
      .getText(finding.file)
      .slice(Math.max(0, start - MAX_SEARCH_DISTANCE), start);
    const names = [...splitIntoWords(finding.identity?.text ?? '')].filter(
      (word) => /^[a-z_]\w*$/i.test(word) && word !== 'this',
    );
    // Captures the `value` in `name = value`, `name: Type = value`, `name of value` and
    // `value as name`.
    const createDefinitionPattern = (name: string): RegExp =>
      new RegExp(
        String.raw`(?<![.\w])${name}\b(?::[^=;\n]*)?\s*(?:=(?![=>])|of\b)([^;\n]*)|([^;"\n]*);?\s+as ${name}\b`,
        'g',
      );
    return names
      .map(
        (name) =>
          [...before.matchAll(createDefinitionPattern(name))].at(-1)?.slice(1).join(' ') ?? '',
      )
      .join(' ');
  }

  /**
   * Returns the changes whose edits touch a finding. If there are none, returns the last change
   * whose own finding encloses it.
   */
  private findChangesAtFinding(finding: Finding): RevertibleChange[] {
    const [start, end] = [
      this.trial.positions.getStartOffset(finding),
      this.trial.positions.getEndOffset(finding),
    ].map((offset) => this.trial.toOriginalOffset(finding.file, offset)) as [number, number];
    // Skip the fixes that add `override` or brackets, because they change no type. Skip widened
    // types too, because they cause errors where they are used and not where they are written.
    const inFile = (this.byFile.get(finding.file) ?? []).filter(
      ({ candidate, retyping }) => !retyping?.kind && !/^TS411[14-6]$/.test(candidate.finding.code),
    );
    const touched = inFile.filter(({ candidate: { edits } }) =>
      edits.some((edit) => edit.file === finding.file && edit.start <= end && start <= edit.end),
    );
    const enclosing = inFile.filter(
      ({ candidate }) =>
        candidate.finding.file === finding.file &&
        this.trial.originalPositions.getStartOffset(candidate.finding) <= start &&
        end <= this.trial.originalPositions.getEndOffset(candidate.finding),
    );
    return touched.length > 0 ? touched : enclosing.slice(-1);
  }
}

/**
 * Returns a finding's file and the file of its last related location. For a finding in a template,
 * that second file is the component's.
 */
export function listFindingFiles({ file, related }: Finding): string[] {
  // A note can point into a package. To check one of TypeScript's own libraries by name would load it
  // in place of the others, which changes the errors of every file.
  const noted = related.slice(-1).map((note) => note.file);
  return [file, ...noted.filter((name) => !isInNodeModules(name))];
}
