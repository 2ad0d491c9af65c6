import type { Finding } from '../../model/finding';
import type { FixStep } from '../../model/request';
import type { CheckResult } from '../../model/result';
import { groupBy } from '../../util/collections';
import { listFindingFiles } from './new-finding-tracer';
import { type CandidateFix, EditSet, getEditKey } from './edit-set';
import { pairFindings } from './pairing';
import { FilePositions } from './positions';

/** Checks a program with the texts of some files replaced. Paths are relative to the workspace. */
export type CompileProgram = (
  texts: ReadonlyMap<string, string>,
  step: FixStep,
) => Promise<CheckResult>;

/** The result of checking one program with a trial's fixes applied. */
export interface VerificationResult {
  readonly result: CheckResult;
  /** Maps each finding to the same finding before any fix, or to undefined if it is new. */
  readonly originalFindings: ReadonlyMap<Finding, Finding | undefined>;
  /** The findings that the fixes caused, and that count against them. */
  readonly newFindings: readonly Finding[];
  /** Whether the fixes caused a finding, or made the compiler stop early. */
  readonly hasFailed: boolean;
}

/**
 * A "trial" is one set of fixes, applied in memory to the original files so that the compiler can
 * check the result. A trial never changes. To revert fix B from a trial of A, B and C, the search
 * creates a new trial of A and C.
 */
export class FixTrial {
  readonly edits: EditSet;
  /** The edited text of each file that the fixes change. */
  readonly texts: ReadonlyMap<string, string>;
  readonly positions: FilePositions;

  constructor(
    proposedFixes: readonly CandidateFix[],
    private readonly originalPositions: FilePositions,
  ) {
    this.edits = new EditSet(proposedFixes);
    this.texts = this.edits.apply(originalPositions.getText);
    this.positions = new FilePositions(
      (file) => this.texts.get(file) ?? originalPositions.getText(file),
    );
  }

  /**
   * Checks a program with the fixes applied, and works out which of its findings are new.
   *
   * @param initialResult The program's result without any fix. If it is absent, the files that have
   * findings now are checked again with their original texts.
   */
  async verify(
    compile: CompileProgram,
    step: FixStep,
    countsAgainstFix: (finding: Finding) => boolean,
    initialResult?: CheckResult,
  ): Promise<VerificationResult> {
    const result = await compile(this.texts, step);
    const only =
      result.incomplete.length > 0
        ? step.only
        : result.findings.filter(countsAgainstFix).flatMap(listFindingFiles);
    const before =
      initialResult ?? (only?.length === 0 ? result : await compile(new Map(), { only }));
    const originalFindings = pairFindings(
      before.findings,
      result.findings,
      this.edits,
      this.originalPositions,
      this.positions,
    );
    const newFindings = result.findings.filter(
      (finding) => !originalFindings.get(finding) && countsAgainstFix(finding),
    );
    return {
      result,
      originalFindings,
      newFindings,
      hasFailed: newFindings.length > 0 || result.incomplete.length > before.incomplete.length,
    };
  }

  /** Converts a fix that was proposed for this trial's texts into a fix for the original texts. */
  rebase(candidate: CandidateFix, originalFinding: Finding | undefined): CandidateFix {
    const { edits, positions } = this;
    const rebased = [...groupBy(candidate.edits, ({ file }) => file)].flatMap(
      ([file, fileEdits]) =>
        this.texts.has(file) ? edits.rebase(file, fileEdits, positions.getText(file)) : fileEdits,
    );
    const replaced = new Set(rebased.flatMap((edit) => edit.replaces ?? []));
    // If the fix was merged with earlier fixes, it is safe only if they are, and it is reverted
    // together with their changes.
    const mergedFixes = edits.candidates.filter(
      (other) => replaced.size > 0 && other.edits.some((edit) => replaced.has(getEditKey(edit))),
    );
    const retypes = candidate.retypes?.map((item) => ({
      ...item,
      offset: edits.toOriginalOffset(item.file, item.offset),
      declaredAt: edits.toOriginalOffset(item.file, item.declaredAt),
    }));
    const isSameDeclaration = ({
      file,
      declaredAt,
    }: {
      file: string;
      declaredAt: number;
    }): boolean =>
      retypes?.some((item) => item.file === file && item.declaredAt === declaredAt) === true;
    return {
      finding: originalFinding ?? candidate.finding,
      edits: rebased,
      isSafe: candidate.isSafe && mergedFixes.every(({ isSafe }) => isSafe),
      retypes: retypes && [
        ...retypes,
        ...mergedFixes.flatMap((other) => other.retypes ?? []).filter(isSameDeclaration),
      ],
    };
  }

  /** Returns a key that identifies a finding across trials: its file, code and original offset. */
  getLocationKey(finding: Finding): string {
    const offset = this.edits.toOriginalOffset(
      finding.file,
      this.positions.getStartOffset(finding),
    );
    return `${finding.file}\t${finding.code}\t${offset}`;
  }
}
