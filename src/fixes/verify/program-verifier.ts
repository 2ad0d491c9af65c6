import type { Finding } from '../../model/finding';
import type { FixStep } from '../../model/request';
import type { CheckResult } from '../../model/result';
import { listFindingFiles } from './new-finding-tracer';
import { pairFindings } from './pairing';
import type { FixTrial } from './trial';

/** A program to which no fix may add a finding. */
export interface VerifiedProgram {
  /** The name by which the user knows the program. */
  readonly name: string;
  /** Whether TypeScript alone compiles the program, which takes much less memory. */
  readonly skipsTemplates?: boolean | undefined;
  /** Checks the program with the texts of some files replaced. Paths are relative to the workspace. */
  compile(texts: ReadonlyMap<string, string>, step: FixStep): Promise<CheckResult>;
  /** Whether a new finding counts against a fix. By default, every one does. */
  countsAgainstFix?(finding: Finding): boolean;
  /** Whether a file that had findings before the fixes may gain more. */
  readonly ignoresBrokenFiles?: boolean;
  /** Frees the program's compiler until the next call of `compile`. */
  release?(): Promise<void>;
}

/** The result of checking one program with a trial's fixes applied. */
export interface VerificationResult {
  readonly trial: FixTrial;
  readonly result: CheckResult;
  /** Maps each finding to the same finding before any fix, or to undefined if it is new. */
  readonly originalFindings: ReadonlyMap<Finding, Finding | undefined>;
  /** The findings that the fixes caused, and that count against them. */
  readonly newFindings: readonly Finding[];
  /** Whether the fixes caused a finding, or the compiler stopped early. */
  readonly hasFailed: boolean;
  /** Set if the compiler stopped early, and no new finding explains that. */
  readonly unverifiable?: CheckResult | undefined;
}

/** Checks trials against one program, and works out which of the findings are new. */
export class ProgramVerifier {
  /** The findings without any fix, of the files in `filesCheckedBefore`. */
  private readonly findingsBefore: Finding[];
  private readonly filesCheckedBefore = new Set<string>();

  /**
   * @param before The result without any fix. If it is absent, only the files that have findings
   * with the fixes are checked without them.
   */
  constructor(
    readonly program: VerifiedProgram,
    private readonly before?: CheckResult,
  ) {
    this.findingsBefore = before ? listAllFindings(before) : [];
  }

  async verify(trial: FixTrial, step: FixStep): Promise<VerificationResult> {
    const result = await this.program.compile(trial.texts, step);
    const findings = listAllFindings(result);
    const counted = findings.filter((finding) => this.program.countsAgainstFix?.(finding) ?? true);
    const before = this.before ?? (await this.checkWithoutFixes(result, counted));
    const originalFindings = pairFindings(this.findingsBefore, findings, trial);
    const brokenFiles = new Set(
      this.program.ignoresBrokenFiles ? this.findingsBefore.map(({ file }) => file) : [],
    );
    const newFindings = counted.filter(
      (finding) => !originalFindings.get(finding) && !brokenFiles.has(finding.file),
    );
    const unverifiable = before?.incomplete.length
      ? before
      : result.incomplete.length > 0 && newFindings.length === 0
        ? result
        : undefined;
    const hasFailed = newFindings.length > 0 || unverifiable !== undefined;
    return { trial, result, originalFindings, newFindings, hasFailed, unverifiable };
  }

  /** Learns what the files of some findings had before the fixes, unless that is known. */
  private async checkWithoutFixes(
    { incomplete, hasCrashed }: CheckResult,
    findings: readonly Finding[],
  ): Promise<CheckResult | undefined> {
    const only = [...new Set(findings.flatMap(listFindingFiles))].filter(
      (file) => !this.filesCheckedBefore.has(file),
    );
    if (hasCrashed || only.length === 0) {
      return undefined;
    }
    const before = await this.program.compile(new Map(), incomplete.length > 0 ? {} : { only });
    const isFirstSeen = (finding: Finding): boolean =>
      listFindingFiles(finding).some((file) => only.includes(file));
    this.findingsBefore.push(...listAllFindings(before).filter(isFirstSeen));
    only.forEach((file) => this.filesCheckedBefore.add(file));
    return before;
  }
}

/**
 * Includes the errors that TypeScript reports only at the first place that has them. Which place is
 * the first depends on the files that are checked, and on what has been fixed.
 */
function listAllFindings({ findings, coverage }: CheckResult): Finding[] {
  return [...findings, ...(coverage?.unreported ?? [])];
}
