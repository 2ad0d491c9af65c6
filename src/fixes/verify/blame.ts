import type { Finding, Offset, Retyping } from '../../model/finding';
import { SCOPE_SEPARATOR } from '../../model/identity';
import { groupBy, indexBy } from '../../util/collections';
import { type Candidate, type EditSet, keyOfEdit } from './edit-set';
import type { Positions } from './positions';

/** How many lines before a new finding are searched for the name that a value came from. */
const LOOK_BACK = 25;

/**
 * How many characters away from a finding to look for a variable's definition or a changed type.
 */
const MAX_TRACED = 2000;

/** After this many failed attempts on one finding, the search blames every plausible change. */
const PATIENCE = 4;

/** How many of the declarations behind a finding count as near to it. */
const NEAR = 2;

/**
 * How many kinds of evidence a thorough search uses. An ordinary search uses the strongest only.
 */
const THOROUGH_KINDS = 3;

/** Returns the words of a text. A hyphenated word counts both as a whole and by its parts. */
const wordsIn = (text: string): Set<string> =>
  new Set(text.match(/[\w$-]+|[\w$]+/g)?.flatMap((word) => [word, ...word.split('-')]));

/**
 * The unit that is blamed for a new finding and reverted: one change to one type, such as adding
 * `null` to `User.name`, or else a whole fix if the fix does not list its type changes. Several
 * fixes can share a type change, and reverting the change reverts all of them.
 */
export interface Suspect {
  readonly key: string;
  /** The first fix that makes this change. */
  readonly candidate: Candidate;
  readonly file: string;
  /** The name of the declaration whose type changes. */
  readonly name: string | undefined;
  /** The name of the class, or other top-level declaration, that contains the change. */
  readonly owner: string;
  readonly retyping?: Retyping;
}

export function suspectsIn(candidate: Candidate): Suspect[] {
  const { finding, edits, retypes } = candidate;
  const owner = finding.identity?.scope.split(SCOPE_SEPARATOR)[0] ?? '';
  const key = edits.map(keyOfEdit).join();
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
 * compiles again, and asks again if the finding is still there.
 */
export class Blame {
  private readonly byName: Map<string | undefined, Suspect[]>;
  private readonly byFile: Map<string, Suspect[]>;

  constructor(
    suspects: readonly Suspect[],
    private readonly edits: EditSet,
    private readonly old: Positions,
    private readonly now: Positions,
  ) {
    this.byName = groupBy(suspects, ({ name }) => name);
    this.byFile = indexBy(suspects, ({ retyping, candidate }) =>
      retyping ? [retyping.file] : candidate.edits.map(({ file }) => file),
    );
  }

  /**
   * Returns the changes that the strongest available evidence points to.
   *
   * @param failedAttempts How often the finding has remained after the blamed changes were
   * reverted.
   */
  of(finding: Finding, misses: number): Suspect[] {
    const isThorough = misses >= PATIENCE;
    const { file, line, endLine, message, identity } = finding;
    const homes = homesOf(finding);
    const home = homes.map(this.now.textOf).join('\n');
    const isHere = (suspect: Suspect): boolean => homes.includes(suspect.file);
    const isImported = ({ owner }: Suspect): boolean => home.includes(owner);
    const isAboutNull = /\b(null|undefined|optional)\b/.test(message);
    // On the first attempt, blame an added `null` or `undefined` only if the message is about that.
    const mayCause = ({ retyping }: Suspect): boolean =>
      misses > 0 || isAboutNull || !retyping?.kind;
    const named = (text: string): Suspect[] =>
      [...wordsIn(text)].flatMap((word) => this.byName.get(word) ?? []).filter(mayCause);
    const traced = (finding.declarations ?? [])
      .map((place) => this.declaredAt(place).filter(mayCause))
      .filter((suspects) => suspects.length > 0);

    const flagged = named(identity?.text ?? '');
    // The names that the message quotes: at the start of a line, or after "property" or "types of".
    const inMessage = named(
      [...message.matchAll(/(?:[pP]roperty|types of|^)\s*'([\w$.]+)'/gm)]
        .map(([, name]) => name)
        .join(' '),
    );
    const sources = named(this.sourcesOf(finding));
    const onLines = named(this.now.lines(file, line, endLine));
    const nearby = named(this.now.lines(file, line - LOOK_BACK, endLine + 2));
    const mentioned = [...flagged, ...inMessage];
    // The order matters: from the strongest evidence to the weakest.
    const evidence = {
      editedAtTheFinding: this.around(finding),
      namedByTheCompiler: inMessage.filter((item) => message.includes(`'${item.owner}`)),
      // While a type was `any`, it hid errors that the flow graph would otherwise have predicted.
      tracedToANewType: traced
        .slice(0, NEAR)
        .flat()
        .filter(({ retyping }) => !retyping?.kind)
        .slice(0, 1),
      tracedByTheChecker: traced.slice(0, isThorough ? undefined : misses + 1).flat(),
      nearestInItsFile:
        finding.declarations && !isThorough
          ? this.nearest(finding)
              .filter(mayCause)
              .slice(0, misses + 1)
          : [],
      mentionedAndLocal: mentioned.filter(isHere),
      mentionedAndImported: mentioned.filter(isImported),
      assignedFromLocal: sources.filter(isHere),
      assignedFromImported: sources.filter(isImported),
      onItsLinesAndLocal: onLines.filter(isHere),
      mentioned,
      onItsLinesAndImported: onLines.filter(isImported),
      nearbyAndLocal: nearby.filter(isHere),
      onItsLines: onLines,
      nearbyAndImported: nearby.filter(isImported),
      retypedInItsFiles: homes
        .flatMap((name) => this.byFile.get(name) ?? [])
        .filter(({ name }) => name !== undefined),
      inItsFilesAndImported: named(home).filter(isImported),
      inItsFiles: named(home),
      fixedOnItsLine: (this.byFile.get(file) ?? []).filter(
        ({ candidate }) => candidate.finding.line === line,
      ),
    };
    const kinds = Object.values(evidence).filter((suspects) => suspects.length > 0);
    // Which changes are blamed must not depend on the changes that are not. A later run tries only
    // the blamed changes, and must reach the same result.
    return kinds.length > 0
      ? [...new Set(kinds.slice(0, isThorough ? THOROUGH_KINDS : 1).flat())]
      : homes.flatMap((name) => this.byFile.get(name) ?? []);
  }

  /** Returns the type changes near a finding in its file, the nearest first. */
  private nearest(finding: Finding): Suspect[] {
    const offset = this.edits.offsetBefore(finding.file, this.now.startOf(finding));
    const distanceOf = ({ retyping }: Suspect): number =>
      Math.abs((retyping?.offset ?? 0) - offset);
    return (this.byFile.get(finding.file) ?? [])
      .filter((suspect) => suspect.retyping && distanceOf(suspect) < MAX_TRACED)
      .sort((a, b) => distanceOf(a) - distanceOf(b));
  }

  /** Returns the changes to the type of the declaration at an offset in the edited text. */
  private declaredAt({ file, offset }: Offset): Suspect[] {
    const before = this.edits.offsetBefore(file, offset);
    return (this.byFile.get(file) ?? []).filter(({ retyping }) => retyping?.declaredAt === before);
  }

  /**
   * Returns the text of the expressions that the variables in a finding last got their values from.
   */
  private sourcesOf(finding: Finding): string {
    const start = this.now.startOf(finding);
    const before = this.now.textOf(finding.file).slice(Math.max(0, start - MAX_TRACED), start);
    const names = [...wordsIn(finding.identity?.text ?? '')].filter(
      (word) => /^[a-z_]\w*$/i.test(word) && word !== 'this',
    );
    // Captures the `value` in `name = value`, `name: Type = value`, `name of value` and
    // `value as name`.
    const definitions = (name: string): RegExp =>
      new RegExp(
        String.raw`(?<![.\w])${name}\b(?::[^=;\n]*)?\s*(?:=(?![=>])|of\b)([^;\n]*)|([^;"\n]*);?\s+as ${name}\b`,
        'g',
      );
    return names
      .map((name) => [...before.matchAll(definitions(name))].at(-1)?.slice(1).join(' ') ?? '')
      .join(' ');
  }

  /**
   * Returns the changes whose edits touch a finding. If there are none, returns the last change
   * whose own finding encloses it.
   */
  private around(finding: Finding): Suspect[] {
    const [start, end] = [this.now.startOf(finding), this.now.endOf(finding)].map((offset) =>
      this.edits.offsetBefore(finding.file, offset),
    ) as [number, number];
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
        this.old.startOf(candidate.finding) <= start &&
        end <= this.old.endOf(candidate.finding),
    );
    return touched.length > 0 ? touched : enclosing.slice(-1);
  }
}

/**
 * Returns a finding's file and the file of its last related location. For a finding in a template,
 * that second file is the component's.
 */
export function homesOf({ file, related }: Finding): string[] {
  return [file, ...related.slice(-1).map((note) => note.file)];
}
