import type { Finding, Offset, Retyping } from '../../model/finding';
import { SCOPE_SEPARATOR } from '../../model/identity';
import { groupBy, indexBy } from '../../util/collections';
import { type Candidate, type EditSet, keyOfEdit } from './edit-set';
import type { Positions } from './positions';

/** How many lines before a new finding are searched for the name that a value came from. */
const LOOK_BACK = 25;

/** How many characters before it are searched for the definition of a variable. */
const MAX_TRACED = 2000;

/** After so many misses, a finding takes every plausible change with it. */
const PATIENCE = 4;

/** How many of the traced changes count as near. */
const NEAR = 2;

/** How many kinds of evidence a thorough search follows. */
const THOROUGH_KINDS = 3;

const wordsIn = (text: string): Set<string> =>
  new Set(text.match(/[\w$-]+|[\w$]+/g)?.flatMap((word) => [word, ...word.split('-')]));

/** A change that can be taken back: one type, which fixes may share, or else a whole fix. */
export interface Suspect {
  readonly key: string;
  /** The first fix that makes it. */
  readonly candidate: Candidate;
  readonly file: string;
  /** The name whose type it changes, and the class of that. */
  readonly name: string | undefined;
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

/** Traces a finding that some fixes caused to the changes most likely to have done it. */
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

  /** @param misses How often the finding has outlived what was blamed for it. */
  of(finding: Finding, misses: number): Suspect[] {
    const isThorough = misses >= PATIENCE;
    const { file, line, endLine, message, identity } = finding;
    const homes = homesOf(finding);
    const home = homes.map(this.now.textOf).join('\n');
    const isHere = (suspect: Suspect): boolean => homes.includes(suspect.file);
    const isImported = ({ owner }: Suspect): boolean => home.includes(owner);
    const isAboutNull = /\b(null|undefined|optional)\b/.test(message);
    const mayCause = ({ retyping }: Suspect): boolean =>
      misses > 0 || isAboutNull || !retyping?.kind;
    const named = (text: string): Suspect[] =>
      [...wordsIn(text)].flatMap((word) => this.byName.get(word) ?? []).filter(mayCause);
    const traced = (finding.declarations ?? [])
      .map((place) => this.declaredAt(place).filter(mayCause))
      .filter((suspects) => suspects.length > 0);

    const flagged = named(identity?.text ?? '');
    const inMessage = named(
      [...message.matchAll(/(?:[pP]roperty|types of|^)\s*'([\w$.]+)'/gm)]
        .map(([, name]) => name)
        .join(' '),
    );
    const sources = named(this.sourcesOf(finding));
    const onLines = named(this.now.lines(file, line, endLine));
    const nearby = named(this.now.lines(file, line - LOOK_BACK, endLine + 2));
    const mentioned = [...flagged, ...inMessage];
    // From the strongest evidence to the weakest.
    const evidence = {
      editedAtTheFinding: this.around(finding),
      namedByTheCompiler: inMessage.filter((item) => message.includes(`'${item.owner}`)),
      // A type that was `any` has hidden what the flow graph would have foreseen.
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
    // Which changes are blamed must not depend on those that are not. A later run tries the blamed
    // ones alone, and has to come to the same end.
    return kinds.length > 0
      ? [...new Set(kinds.slice(0, isThorough ? THOROUGH_KINDS : 1).flat())]
      : homes.flatMap((name) => this.byFile.get(name) ?? []);
  }

  /** The changes of types in a finding's file, by their distance from it. */
  private nearest(finding: Finding): Suspect[] {
    const offset = this.edits.offsetBefore(finding.file, this.now.startOf(finding));
    const distanceOf = ({ retyping }: Suspect): number =>
      Math.abs((retyping?.offset ?? 0) - offset);
    return (this.byFile.get(finding.file) ?? [])
      .filter((suspect) => suspect.retyping && distanceOf(suspect) < MAX_TRACED)
      .sort((a, b) => distanceOf(a) - distanceOf(b));
  }

  private declaredAt({ file, offset }: Offset): Suspect[] {
    const before = this.edits.offsetBefore(file, offset);
    return (this.byFile.get(file) ?? []).filter(({ retyping }) => retyping?.declaredAt === before);
  }

  /** The expressions from which the variables in a finding got their values. */
  private sourcesOf(finding: Finding): string {
    const start = this.now.startOf(finding);
    const before = this.now.textOf(finding.file).slice(Math.max(0, start - MAX_TRACED), start);
    const names = [...wordsIn(finding.identity?.text ?? '')].filter(
      (word) => /^[a-z_]\w*$/i.test(word) && word !== 'this',
    );
    const definitions = (name: string): RegExp =>
      new RegExp(
        String.raw`(?<![.\w])${name}\b(?::[^=;\n]*)?\s*(?:=(?![=>])|of\b)([^;\n]*)|([^;"\n]*);?\s+as ${name}\b`,
        'g',
      );
    return names
      .map((name) => [...before.matchAll(definitions(name))].at(-1)?.slice(1).join(' ') ?? '')
      .join(' ');
  }

  /** The changes whose edits a finding touches, or in whose markup it stands. */
  private around(finding: Finding): Suspect[] {
    const [start, end] = [this.now.startOf(finding), this.now.endOf(finding)].map((offset) =>
      this.edits.offsetBefore(finding.file, offset),
    ) as [number, number];
    // `override` and brackets change no type, and a wider type is at fault where it is used.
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

/** A finding's file and, for one in a template, that of its component, which the last note names. */
export function homesOf({ file, related }: Finding): string[] {
  return [file, ...related.slice(-1).map((note) => note.file)];
}
