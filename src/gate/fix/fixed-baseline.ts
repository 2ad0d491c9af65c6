import type { Baseline } from '../../baseline/baseline-file';
import { compareWithBaseline } from '../../baseline/compare';
import { reviseBaseline } from '../../baseline/revise';
import type { VerificationResult } from '../../fixes/verify/program-verifier';
import { createOverlay } from '../../fixes/verify/verified-fixes';
import type { Finding } from '../../model/finding';
import type { CheckResult } from '../../model/result';
import { getRelativePath } from '../../util/files/paths';
import { readText } from '../../util/files/text';
import { UserError } from '../../util/user-error';
import { loadBaseline } from '../apply-baseline';
import type { GateOptions } from '../options';

/** The baseline as it was when `--fix` started, and what it becomes with the fixes. */
export class FixedBaseline {
  readonly original: Baseline | undefined;
  private readonly originalText: string | undefined;
  /** The findings without any fix that the baseline accepts. */
  private accepted = new Set<Finding>();

  constructor(private readonly options: GateOptions) {
    this.originalText = options.baseline && readText(options.baseline);
    this.original = loadBaseline(options);
  }

  /** Learns which findings are accepted before any fix. Call it before `revise`. */
  compare(before: CheckResult): void {
    if (this.original) {
      const { entries, accepted } = compareWithBaseline(
        before,
        this.original,
        this.options.request,
      );
      this.accepted = new Set([...accepted.keys()].flatMap((entry) => entries.get(entry) ?? []));
    }
  }

  /** Returns the baseline's text for the fixed files, or undefined if it needs no change. */
  revise({ trial, result, originalFindings }: VerificationResult): string | undefined {
    const { original, options } = this;
    if (!original) {
      return undefined;
    }
    // A fix can change the text of a nearby finding, which then no longer matches its entry. So a
    // finding stays accepted if the baseline accepted it before the fixes.
    const accepts = (finding: Finding): boolean =>
      this.accepted.has(originalFindings.get(finding) ?? finding);
    const comparison = compareWithBaseline(
      { ...result, findings: result.findings.filter(accepts) },
      original,
      { ...options.request, overlay: createOverlay(options.workspaceRoot, trial.texts) },
    );
    return reviseBaseline(original, comparison, result.coverage, { accepts, isFullUpdate: false })
      .text;
  }

  /** Throws if the file has changed, because writing it would then lose that change. */
  assertUnchanged(): void {
    const { baseline, workspaceRoot } = this.options;
    if (baseline && readText(baseline) !== this.originalText) {
      throw new UserError(
        getRelativePath(workspaceRoot, baseline),
        'it was changed while the fixes were being verified.',
        'Run the command again. Nothing was written.',
      );
    }
  }
}
