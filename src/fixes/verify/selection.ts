import type { Finding } from '../../model/finding';
import type { CheckResult } from '../../model/result';
import { indexBy } from '../../util/collections';
import { formatCount } from '../../util/words';
import type { Suspicion } from './bisect-changes';
import { blameChanges } from './blame';
import { type CandidateFix, getEditKey } from './edit-set';
import { listFindingFiles, listRevertibleChanges } from './new-finding-tracer';
import type { ProgramVerifier, VerificationResult } from './program-verifier';
import type { FixTrial } from './trial';

/** Why a proposed fix is not applied. */
export type Rejection =
  | {
      readonly kind: 'new-findings';
      readonly program: string;
      /** The findings that the fix causes, with the lines that they have in the original files. */
      readonly findings: Finding[];
    }
  | { readonly kind: 'not-verified'; readonly program: string }
  | { readonly kind: 'output' | 'no-effect' };

/** How often a whole check may report the same new finding, although tracing had cleared it. */
const MAX_RETURNS = 3;

/**
 * The fixes that are still in the running. Several programs are checked at once, and each of them
 * may take fixes out. A fix that was taken out never comes back.
 */
export class FixSelection {
  readonly rejections = new Map<Finding, Rejection>();
  /** For each program that could not be verified, the reasons why the compiler stopped. */
  readonly unverifiedPrograms = new Map<string, readonly string[]>();
  /** The keys of reverted changes. A fix that makes such a change is not tried again. */
  private readonly bannedChangeKeys = new Set<string>();
  private readonly triedFixKeys = new Set<string>();
  /** For each program that could not be verified, whether a fix edits a file of it. */
  private readonly blockers = new Map<string, (candidate: CandidateFix) => boolean>();
  /** How often each new finding has made a check of the proof fail, by program and location. */
  private readonly failureCounts = new Map<string, number>();

  constructor(
    public trial: FixTrial,
    private readonly onStep: (step: string) => void = () => undefined,
  ) {}

  /** Whether a fix is new, and makes no change that was reverted before. */
  isUntried(candidate: CandidateFix): boolean {
    return !this.triedFixKeys.has(getFixKey(candidate)) && !this.isBanned(candidate);
  }

  /** Adds fixes, except those that conflict with earlier ones. Returns the fixes that it added. */
  add(candidates: readonly CandidateFix[]): CandidateFix[] {
    const earlier = this.trial.candidates;
    const allowed = candidates.filter((candidate) => !this.rejectIfUnverifiable(candidate));
    if (allowed.length === 0) {
      return [];
    }
    this.trial = this.trial.withFixes([...earlier, ...allowed]);
    const added = this.trial.candidates.slice(earlier.length);
    added.forEach((candidate) => this.triedFixKeys.add(getFixKey(candidate)));
    return added;
  }

  /** Takes out each fix for which the function gives a reason. */
  reject(findReason: (candidate: CandidateFix) => Rejection | false): void {
    this.keep((candidate) => {
      const reason = findReason(candidate);
      return !(reason && this.rejections.set(candidate.finding, reason));
    });
  }

  /** Takes out the fixes that change types, but whose findings are still reported. */
  rejectIneffectiveFixes({ trial, originalFindings }: VerificationResult): void {
    const [tried, remaining] = [new Set(trial.candidates), new Set(originalFindings.values())];
    this.reject(
      (candidate) =>
        candidate.retypes !== undefined &&
        tried.has(candidate) &&
        remaining.has(candidate.finding) && { kind: 'no-effect' },
    );
  }

  /**
   * Does what `revertFailingFixes` does, for a check that the fixes must pass. If a new finding
   * cannot be traced to a fix, the program counts as not verified.
   */
  async enforce(verifier: ProgramVerifier, verification: VerificationResult): Promise<void> {
    const { name } = verifier.program;
    const { trial, result, newFindings } = verification;
    const returning = newFindings.filter((finding) => {
      const key = `${name}\t${trial.getLocationKey(finding)}`;
      const count = this.failureCounts.get(key) ?? 0;
      this.failureCounts.set(key, count + 1);
      return count >= MAX_RETURNS;
    });
    const [untraced] =
      returning.length > 0 ? returning : await this.revertFailingFixes(verifier, verification);
    if (untraced) {
      const reason = `With the fixes, ${untraced.file} has a new ${untraced.code} that could not be traced to one of them.`;
      this.excludeFilesOf(name, { ...result, incomplete: [reason] }, trial);
    }
  }

  /**
   * Reverts fixes until the files in which a program had new findings have none. Returns the findings
   * that a check of their files reports even without any fix.
   *
   * @param trusted Fixes that have passed before. New findings are blamed on the others first.
   */
  async revertFailingFixes(
    verifier: ProgramVerifier,
    failure: VerificationResult,
    trusted: readonly CandidateFix[] = [],
  ): Promise<Finding[]> {
    const { name } = verifier.program;
    if (failure.unverifiable) {
      this.excludeFilesOf(name, failure.unverifiable, failure.trial);
      return [];
    }
    const untraced: Finding[] = [];
    let { trial, newFindings } = failure;
    // A partial check can report findings that a whole check does not, so those are ignored.
    const keys = new Set(newFindings.map((item) => trial.getLocationKey(item)));
    for (let attempt = 0; newFindings.length > 0; attempt++) {
      this.onStep(
        `${name}: taking back the fixes that cause ${formatCount(newFindings.length, 'finding')}`,
      );
      const blamed = await blameChanges({ trial, newFindings }, verifier, trusted, attempt);
      for (const { finding } of blamed.filter(({ changes }) => changes.length === 0)) {
        untraced.push(finding);
        keys.delete(trial.getLocationKey(finding));
      }
      this.revert(blamed, name, trial);
      if (this.trial.candidates.length === 0) {
        break;
      }
      trial = this.trial;
      const again = await verifier.verify(trial, { only: newFindings.flatMap(listFindingFiles) });
      newFindings = again.newFindings.filter((item) => keys.has(trial.getLocationKey(item)));
    }
    return untraced;
  }

  /** Takes out every fix to a file of a program. After a crash, that may be any file. */
  private excludeFilesOf(
    program: string,
    { sources, incomplete }: CheckResult,
    tried: FixTrial,
  ): void {
    const files = new Set(sources?.flat());
    const editsProgram = ({ finding, edits }: CandidateFix): boolean =>
      [...edits.map(({ file }) => file), ...listFindingFiles(finding)].some((file) =>
        files.has(file),
      );
    this.unverifiedPrograms.set(program, incomplete);
    // The program was compiled because it has an edited file, so a list without one is incomplete.
    this.blockers.set(program, tried.candidates.some(editsProgram) ? editsProgram : () => true);
    this.keep((candidate) => !this.rejectIfUnverifiable(candidate));
  }

  private rejectIfUnverifiable(candidate: CandidateFix): boolean {
    const [program] = [...this.blockers].find(([, isBlocked]) => isBlocked(candidate)) ?? [];
    if (program !== undefined) {
      this.rejections.set(candidate.finding, { kind: 'not-verified', program });
    }
    return program !== undefined;
  }

  /** Takes out every fix that makes a blamed change. */
  private revert(blamed: readonly Suspicion[], program: string, trial: FixTrial): void {
    const blamedByKey = indexBy(blamed, ({ changes }) => changes.map(({ key }) => key));
    blamedByKey.forEach((_, key) => this.bannedChangeKeys.add(key));
    this.reject(
      (candidate) =>
        this.isBanned(candidate) && {
          kind: 'new-findings',
          program,
          findings: listRevertibleChanges(candidate)
            .flatMap(({ key }) => blamedByKey.get(key) ?? [])
            .map(({ finding }) => ({ ...finding, line: trial.getOriginalLine(finding) })),
        },
    );
  }

  private isBanned(candidate: CandidateFix): boolean {
    return listRevertibleChanges(candidate).some(({ key }) => this.bannedChangeKeys.has(key));
  }

  /** The trial stays the same object unless a fix is taken out. */
  private keep(test: (candidate: CandidateFix) => boolean): void {
    const kept = this.trial.candidates.filter(test);
    if (kept.length < this.trial.candidates.length) {
      this.trial = this.trial.withFixes(kept);
    }
  }
}

function getFixKey({ finding, edits }: CandidateFix): string {
  return [finding.file, finding.line, finding.column, ...edits.map(getEditKey)].join();
}
