import type { Finding } from '../../model/finding';
import { formatCount } from '../../util/words';
import type { CandidateFix } from './edit-set';
import { MentionFinder } from './mentions';
import { listFindingFiles } from './new-finding-tracer';
import type { FixPlan } from './plan';
import type { ProgramVerifier, VerificationResult } from './program-verifier';
import type { FixSelection } from './selection';

/** The limit on passes. Each pass can build on the fixes of the previous one. */
const MAX_PASSES = 8;
/** A pass checks the whole program if it would check more than this share of it anyway. */
const MAX_PARTIAL_SHARE = 0.5;
/** A program with no more source files than this is checked whole in every pass. */
const SMALL_PROGRAM = 30;

/**
 * Collects the fixes for one program, in passes. A pass adds what the last one proposed, checks the
 * files that these fixes touch, reverts the fixes that cause a new finding there, and proposes more.
 *
 * Which files a fix touches is a guess from names. That is enough, because the fixes that remain
 * are checked against every file afterwards.
 */
export class FixPasses {
  /** The findings that no fix can clear, whatever else is fixed, each with the reason. */
  readonly obstacles = new Map<Finding, string>();
  private readonly mentions: MentionFinder;
  private readonly sourceCount: number;

  /** @param latest The program's result without any fix. */
  constructor(
    private readonly plan: FixPlan,
    private readonly verifier: ProgramVerifier,
    private readonly selection: FixSelection,
    private latest: VerificationResult,
  ) {
    const { sources = [], findings } = latest.result;
    this.mentions = new MentionFinder(sources, findings, plan.getText);
    this.sourceCount = sources.length;
  }

  /**
   * Returns the last check, if it was of the whole program.
   *
   * @param onFirstFixes Is called once the first fixes are selected.
   */
  async run(onFirstFixes: () => void): Promise<VerificationResult | undefined> {
    const { plan, selection, verifier } = this;
    /** The source files that the last pass checked, and those whose fixes it was to propose. */
    let scope: { checked: ReadonlySet<string>; wanted: ReadonlySet<string> } | undefined;
    for (let pass = 1; pass <= MAX_PASSES; pass++) {
      const trusted = selection.trial.candidates;
      const proposals = await this.listProposals(scope?.wanted);
      const added = selection.add(proposals.filter((item) => this.isCurrent(item, scope?.checked)));
      const isAdded = new Set(added);
      const postponed = proposals.filter(
        (item) => !isAdded.has(item) && !selection.rejections.has(item.finding),
      );
      if (added.length + postponed.length === 0) {
        break;
      }
      if (pass === 1) {
        onFirstFixes();
      }
      scope = this.chooseScope(added, postponed);
      plan.onStep?.(
        `${verifier.program.name}: pass ${pass}, checking ${formatCount(added.length, 'fix', 'fixes')}`,
      );
      this.latest = await verifier.verify(selection.trial, {
        only: scope && [...scope.checked],
        proposes: plan.skipsSafeFixes !== true && pass < MAX_PASSES,
      });
      await selection.revertFailingFixes(verifier, this.latest, trusted);
      selection.rejectIneffectiveFixes(this.latest);
    }
    return scope ? undefined : this.latest;
  }

  /** Lists the untried fixes of the last check, as edits to the original files. */
  private async listProposals(wanted: ReadonlySet<string> | undefined): Promise<CandidateFix[]> {
    const { trial, result, originalFindings } = this.latest;
    const fixed = new Set(trial.candidates.map(({ finding }) => finding));
    const open = result.findings.filter((finding) => {
      const original = originalFindings.get(finding);
      if (original && finding.obstacle) {
        this.obstacles.set(original, this.obstacles.get(original) ?? finding.obstacle);
      }
      return (
        original &&
        !fixed.has(original) &&
        (!wanted || listFindingFiles(finding).some((file) => wanted.has(file)))
      );
    });
    return (
      (await this.plan.selectCandidates(open))
        .map((item) => trial.rebase(item, originalFindings.get(item.finding) as Finding))
        // A partial check may not have seen the code that an obstacle lies in.
        .filter(({ finding, isSafe }) => !(isSafe && wanted && this.obstacles.has(finding)))
        .filter(({ isSafe }) => !(isSafe && this.plan.skipsSafeFixes))
        .filter((candidate) => this.selection.isUntried(candidate))
    );
  }

  /** Whether a fix was proposed for the texts as they are now, and with all its users in view. */
  private isCurrent(candidate: CandidateFix, checked: ReadonlySet<string> | undefined): boolean {
    const [then, now] = [this.latest.trial.texts, this.selection.trial.texts];
    return (
      candidate.edits.every(({ file }) => then.get(file) === now.get(file)) &&
      (!checked || this.mentions.findTouchedSources(candidate).every((file) => checked.has(file)))
    );
  }

  /** Returns the source files for the next pass, or undefined if it checks the whole program. */
  private chooseScope(
    added: readonly CandidateFix[],
    postponed: readonly CandidateFix[],
  ): { checked: Set<string>; wanted: Set<string> } | undefined {
    const limit = this.sourceCount > SMALL_PROGRAM ? this.sourceCount * MAX_PARTIAL_SHARE : 0;
    const checked = new Set<string>();
    const include = (candidate: CandidateFix): boolean => {
      this.mentions.findTouchedSources(candidate).forEach((file) => checked.add(file));
      return checked.size < limit;
    };
    const isPartial = added.every(include);
    const receivers = isPartial ? this.mentions.findUntypedReceivers(added) : [];
    receivers.forEach(({ file }) => checked.add(file));
    const wanted = new Set([
      ...checked,
      ...postponed.flatMap(({ finding }) => listFindingFiles(finding)),
    ]);
    receivers.forEach(({ users }) => users.forEach((file) => checked.add(file)));
    return isPartial && postponed.every(include) && checked.size < limit
      ? { checked, wanted }
      : undefined;
  }
}
