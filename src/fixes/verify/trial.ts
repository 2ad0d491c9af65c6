import type { Finding } from '../../model/finding';
import type { FixStep } from '../../model/request';
import type { CheckResult } from '../../model/result';
import { groupBy } from '../../util/collections';
import { homesOf } from './blame';
import { type Candidate, EditSet, keyOfEdit } from './edit-set';
import { pairFindings } from './pairing';
import { Positions } from './positions';

/** Checks a program with the texts of some files replaced. Paths are relative to the workspace. */
export type Compile = (texts: ReadonlyMap<string, string>, step: FixStep) => Promise<CheckResult>;

/** The result of checking one program with a trial's fixes applied. */
export interface Hearing {
  readonly result: CheckResult;
  /** Maps each finding to the same finding before any fix, or to undefined if it is new. */
  readonly origins: ReadonlyMap<Finding, Finding | undefined>;
  /** The findings that the fixes caused, and that count against them. */
  readonly caused: readonly Finding[];
  /** Whether the fixes caused a finding, or made the compiler stop early. */
  readonly objects: boolean;
}

/**
 * A "trial" is one set of fixes, applied in memory to the original files so that the compiler can
 * check the result. A trial never changes. To revert fix B from a trial of A, B and C, the search
 * creates a new trial of A and C.
 */
export class Trial {
  readonly edits: EditSet;
  /** The edited text of each file that the fixes change. */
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
   * Checks a program with the fixes applied, and works out which of its findings are new.
   *
   * @param initialResult The program's result without any fix. If it is absent, the files that have
   * findings now are checked again with their original texts.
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

  /** Converts a fix that was proposed for this trial's texts into a fix for the original texts. */
  rebase(candidate: Candidate, origin: Finding | undefined): Candidate {
    const { edits, positions } = this;
    const rebased = [...groupBy(candidate.edits, ({ file }) => file)].flatMap(([file, own]) =>
      this.texts.has(file) ? edits.rebase(file, own, positions.textOf(file)) : own,
    );
    const replaced = new Set(rebased.flatMap((edit) => edit.replaces ?? []));
    // If the fix was merged with earlier fixes, it is safe only if they are, and it is reverted
    // together with their changes.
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

  /** Returns a key that identifies a finding across trials: its file, code and original offset. */
  placeOf(finding: Finding): string {
    const offset = this.edits.offsetBefore(finding.file, this.positions.startOf(finding));
    return `${finding.file}\t${finding.code}\t${offset}`;
  }
}
