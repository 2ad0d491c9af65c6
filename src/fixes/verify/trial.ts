import type { Finding } from '../../model/finding';
import type { FixStep } from '../../model/request';
import type { CheckResult } from '../../model/result';
import { groupBy } from '../../util/collections';
import { homesOf } from './blame';
import { type Candidate, EditSet, keyOfEdit } from './edit-set';
import { pairFindings } from './pairing';
import { Positions } from './positions';

/** Checks a program with some files replaced. They go by their paths in the workspace. */
export type Compile = (texts: ReadonlyMap<string, string>, step: FixStep) => Promise<CheckResult>;

/** What a program makes of some fixes. */
export interface Hearing {
  readonly result: CheckResult;
  /** For each finding, the one that it was without any fix. */
  readonly origins: ReadonlyMap<Finding, Finding | undefined>;
  readonly caused: readonly Finding[];
  readonly objects: boolean;
}

/** Some fixes, made in memory on the files as they were at the start. */
export class Trial {
  readonly edits: EditSet;
  readonly texts: ReadonlyMap<string, string>;
  readonly positions: Positions;

  constructor(
    wanted: readonly Candidate[],
    private readonly old: Positions,
  ) {
    this.edits = new EditSet(wanted);
    this.texts = this.edits.apply(old.textOf);
    this.positions = new Positions((file) => this.texts.get(file) ?? old.textOf(file));
  }

  /**
   * @param known What the program found at the start. Without it, the files that have findings
   * now are checked as they were.
   */
  async hear(
    compile: Compile,
    step: FixStep,
    counts: (finding: Finding) => boolean,
    known?: CheckResult,
  ): Promise<Hearing> {
    const result = await compile(this.texts, step);
    const only =
      result.incomplete.length > 0 ? step.only : result.findings.filter(counts).flatMap(homesOf);
    const before = known ?? (only?.length === 0 ? result : await compile(new Map(), { only }));
    const origins = pairFindings(
      before.findings,
      result.findings,
      this.edits,
      this.old,
      this.positions,
    );
    const caused = result.findings.filter((finding) => !origins.get(finding) && counts(finding));
    return {
      result,
      origins,
      caused,
      objects: caused.length > 0 || result.incomplete.length > before.incomplete.length,
    };
  }

  /** A fix that was proposed on these texts, as one to the files at the start. */
  rebase(candidate: Candidate, origin: Finding | undefined): Candidate {
    const { edits, positions } = this;
    const rebased = [...groupBy(candidate.edits, ({ file }) => file)].flatMap(([file, own]) =>
      this.texts.has(file) ? edits.rebase(file, own, positions.textOf(file)) : own,
    );
    const replaced = new Set(rebased.flatMap((edit) => edit.replaces ?? []));
    // It stands and falls with the changes that it has taken in.
    const inherited = edits.candidates.filter(
      (other) => replaced.size > 0 && other.edits.some((edit) => replaced.has(keyOfEdit(edit))),
    );
    const retypes = candidate.retypes?.map((item) => ({
      ...item,
      offset: edits.offsetBefore(item.file, item.offset),
      declaredAt: edits.offsetBefore(item.file, item.declaredAt),
    }));
    const isSamePlace = ({ file, declaredAt }: { file: string; declaredAt: number }): boolean =>
      retypes?.some((item) => item.file === file && item.declaredAt === declaredAt) === true;
    return {
      finding: origin ?? candidate.finding,
      edits: rebased,
      isSafe: candidate.isSafe && inherited.every(({ isSafe }) => isSafe),
      retypes: retypes && [
        ...retypes,
        ...inherited.flatMap((other) => other.retypes ?? []).filter(isSamePlace),
      ],
    };
  }

  /** Where a finding would stand without the fixes. */
  placeOf(finding: Finding): string {
    const offset = this.edits.offsetBefore(finding.file, this.positions.startOf(finding));
    return `${finding.file}\t${finding.code}\t${offset}`;
  }
}
