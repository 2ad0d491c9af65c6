import type { Finding } from '../../model/finding';
import { SCOPE_SEPARATOR } from '../../model/identity';
import { groupBy, indexBy } from '../../util/collections';
import type { Candidate, EditSet } from './edit-set';
import type { Positions } from './positions';

/** How many lines before a new finding are searched for the name that a value came from. */
const LOOK_BACK = 25;

/** How many characters before it are searched for the definition of a variable. */
const MAX_TRACED = 2000;

/** How many kinds of evidence a thorough search follows. */
const THOROUGH_KINDS = 3;

const wordsIn = (text: string): Set<string> =>
  new Set(text.match(/[\w$-]+|[\w$]+/g)?.flatMap((word) => [word, ...word.split('-')]));

/** Traces a finding that some fixes caused to the ones most likely to have done it. */
export class Blame {
  private readonly bySubject: Map<string | undefined, Candidate[]>;
  private readonly byFile: Map<string, Candidate[]>;

  constructor(
    private readonly edits: EditSet,
    private readonly old: Positions,
    private readonly now: Positions,
  ) {
    this.bySubject = groupBy(edits.candidates, ({ finding }) => finding.fix?.subject);
    this.byFile = indexBy(edits.candidates, (item) => item.edits.map(({ file }) => file));
  }

  /** @param isThorough Whether to take every plausible fix, and not only the nearest. */
  of(finding: Finding, isThorough: boolean): Candidate[] {
    const { file, line, endLine, message, identity } = finding;
    // The last note of a finding in a template names the component's file.
    const homes = [file, ...finding.related.slice(-1).map((note) => note.file)];
    const home = homes.map(this.now.textOf).join('\n');
    const isHere = (candidate: Candidate): boolean => homes.includes(candidate.finding.file);
    const isImported = ({ finding: { identity: own } }: Candidate): boolean =>
      home.includes(own?.scope.split(SCOPE_SEPARATOR)[0] ?? '');
    const named = (text: string): Candidate[] =>
      [...wordsIn(text)].flatMap((word) => this.bySubject.get(word) ?? []);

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
      tracedByTheChecker: (finding.declarations ?? []).flatMap((place) =>
        named(place.slice(place.lastIndexOf('#') + 1)).filter((candidate) =>
          place.startsWith(`${candidate.finding.file}#`),
        ),
      ),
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
        .filter((candidate) => candidate.finding.fix?.subject),
      inItsFilesAndImported: named(home).filter(isImported),
      inItsFiles: named(home),
      fixedOnItsLine: (this.byFile.get(file) ?? []).filter((item) => item.finding.line === line),
    };
    const kinds = Object.values(evidence).filter((candidates) => candidates.length > 0);
    // Which fixes are blamed must not depend on those that are not. A later run tries the blamed
    // ones alone, and has to come to the same end.
    return kinds.length > 0
      ? [...new Set(kinds.slice(0, isThorough ? THOROUGH_KINDS : 1).flat())]
      : homes.flatMap((name) => this.byFile.get(name) ?? []);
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

  /** The fixes whose edits a finding touches, or in whose markup it stands. */
  private around(finding: Finding): Candidate[] {
    const [start, end] = [this.now.startOf(finding), this.now.endOf(finding)].map((offset) =>
      this.edits.offsetBefore(finding.file, offset),
    ) as [number, number];
    // `override` and brackets change no type, so a fix that does is the likelier cause.
    const inFile = (this.byFile.get(finding.file) ?? []).filter(
      (candidate) =>
        candidate.finding.fix?.subject ?? !/^TS411[14-6]$/.test(candidate.finding.code),
    );
    const touched = inFile.filter(({ edits }) =>
      edits.some((edit) => edit.file === finding.file && edit.start <= end && start <= edit.end),
    );
    const enclosing = inFile.filter(
      (candidate) =>
        candidate.finding.file === finding.file &&
        this.old.startOf(candidate.finding) <= start &&
        end <= this.old.endOf(candidate.finding),
    );
    return touched.length > 0 ? touched : enclosing.slice(-1);
  }
}
