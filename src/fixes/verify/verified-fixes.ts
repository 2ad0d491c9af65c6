import { isDeepStrictEqual } from 'node:util';
import type { Finding } from '../../model/finding';
import type { FixStep, Overlay } from '../../model/request';
import type { CheckResult } from '../../model/result';
import { groupBy, uniqueBy } from '../../util/collections';
import { resolvePath } from '../../util/files/paths';
import { runConcurrently } from '../../util/pool';
import { formatCount } from '../../util/words';
import {
  NewFindingTracer,
  listFindingFiles,
  type RevertibleChange,
  listRevertibleChanges,
} from './new-finding-tracer';
import { type CandidateFix, getEditKey, type GetFileText } from './edit-set';
import { FilePositions } from './positions';
import { type CompileProgram, type VerificationResult, FixTrial } from './trial';

/** Converts texts by workspace path into texts by absolute path, which the engine expects. */
export function createOverlay(workspaceRoot: string, texts: ReadonlyMap<string, string>): Overlay {
  return Object.fromEntries(
    [...texts].map(([file, text]) => [resolvePath(workspaceRoot, file), text]),
  );
}

/** What to fix, and what to verify the fixes against. */
export interface FixPlan {
  /** The programs to which no fix may add a finding. The first has the findings to fix. */
  readonly programs: readonly CompileProgram[];
  readonly getText: GetFileText;
  /** Selects the fixes to try from the findings of the first program. */
  readonly selectCandidates: (findings: readonly Finding[]) => CandidateFix[];
  /** Returns the fixes that change emitted output which they must leave unchanged. */
  readonly findOutputChangingFixes?: (
    candidates: readonly CandidateFix[],
    getText: GetFileText,
  ) => Promise<CandidateFix[]>;
  /** Whether an earlier run showed that no fix passes, so that a single check is enough. */
  readonly hasNoFixesLeft?: boolean;
  /** Frees the first program's memory before the other programs are compiled. */
  readonly releaseMemory?: () => Promise<void>;
  /** How many programs may be compiled at once. The default is one. */
  readonly concurrency?: number;
  /** Receives a description of each step, to show progress. */
  readonly onStep?: (step: string) => void;
  /** Whether a new finding counts against a fix. By default, every one does. */
  readonly countsAgainstFix?: (finding: Finding, program: number) => boolean;
}

/** The fixes that passed verification, and the fixes that did not. Nothing is written yet. */
export interface FixResult {
  /** The new text of each file that changes. */
  readonly texts: ReadonlyMap<string, string>;
  readonly before: CheckResult;
  readonly after: CheckResult;
  /** Maps each remaining finding to the same finding before any fix. */
  readonly originalFindings: ReadonlyMap<Finding, Finding | undefined>;
  /** The findings whose fixes were applied. */
  readonly applied: readonly Finding[];
  /** The findings whose applied fixes may change what the app does. */
  readonly unsafe: readonly Finding[];
  /** The findings whose fixes were rejected because they changed the emitted output. */
  readonly rejectedForOutput: readonly Finding[];
  /** The findings whose fixes were reverted, each with the new findings that its fix caused. */
  readonly reverted: ReadonlyMap<Finding, readonly Finding[]>;
}

/** The limit on passes that propose fixes. Each pass can build on the fixes of the previous one. */
const MAX_PASSES = 8;
/**
 * After this many reverts, tracing stops, and every change that is not yet accepted is reverted.
 */
const MAX_REVERTS = 40;
/** This many new fixes rarely all pass, so their first check does not propose further fixes. */
const MANY_FIXES = 100;

/** Applies fixes in memory, reverts the fixes that cause a new finding, and returns the result. */
export async function findVerifiedFixes(plan: FixPlan): Promise<FixResult> {
  plan.onStep?.('looking for fixes');
  const before = await (plan.programs[0] as CompileProgram)(new Map(), {
    proposes: !plan.hasNoFixesLeft,
  });
  return new FixSearch(plan, before).run();
}

/**
 * Searches for a set of fixes that causes no new finding:
 *
 * - Each pass adds all the fixes that the first program proposes, and checks them together.
 * - Each new finding is traced to the changes that probably caused it, which are reverted.
 * - Once the first program proposes nothing more, the other programs are checked and the emitted
 *   output is compared. These come last because most of the work is in the first program.
 *
 * For example, if fixes A, B and C are tried and a new error is traced to B, then A and C are
 * checked again, and B is never retried.
 */
class FixSearch {
  private readonly originalPositions: FilePositions;
  private trial: FixTrial;
  /** The keys of changes that passed an earlier check. New findings are blamed on others first. */
  private acceptedChangeKeys = new Set<string>();
  /** The keys of reverted changes. A fix that makes such a change is not tried again. */
  private readonly bannedChangeKeys = new Set<string>();
  /** The keys of the fixes that have been tried. */
  private readonly triedFixKeys = new Set<string>();
  /** The location keys of the new findings that checks of a whole program have reported. */
  private readonly newFindingKeys = new Set<string>();
  /** For each new finding's location key, how often changes have been reverted because of it. */
  private readonly revertAttempts = new Map<string, number>();
  private readonly reverted = new Map<Finding, Finding[]>();
  private readonly rejectedForOutput: Finding[] = [];
  private revertCount = 0;

  constructor(
    private readonly plan: FixPlan,
    private readonly before: CheckResult,
  ) {
    this.originalPositions = new FilePositions(plan.getText);
    this.trial = new FixTrial([], this.originalPositions);
  }

  async run(): Promise<FixResult> {
    const { before } = this;
    const originalFindings = new Map(before.findings.map((finding) => [finding, finding]));
    const start: VerificationResult = {
      result: before,
      originalFindings,
      newFindings: [],
      hasFailed: false,
    };
    let last = start;
    let isExhausted = false;
    for (let pass = 0; before.incomplete.length === 0 && !this.plan.hasNoFixesLeft; pass++) {
      const { texts } = this.trial;
      const added = pass < MAX_PASSES && !isExhausted ? this.addProposedFixes(last) : 0;
      isExhausted ||= isDeepStrictEqual(texts, this.trial.texts);
      if (isExhausted && (this.isEmpty() || (await this.runFinalChecks()))) {
        break;
      }
      last =
        (await (isExhausted
          ? this.verifyWithoutProposing()
          : this.verifyAndPropose(added < MANY_FIXES))) ?? start;
    }
    const { candidates } = this.trial.edits;
    const remaining = new Set(last.originalFindings.values());
    const listFindings = (fixes: readonly CandidateFix[]): Finding[] => [
      ...new Set(fixes.map(({ finding }) => finding)),
    ];
    const applied = listFindings(candidates);
    return {
      texts: this.trial.texts,
      before,
      after: last.result,
      originalFindings: last.originalFindings,
      applied,
      unsafe: listFindings(candidates.filter(({ isSafe }) => !isSafe)),
      rejectedForOutput: this.rejectedForOutput,
      reverted: new Map([...this.reverted].filter(([finding]) => remaining.has(finding))),
    };
  }

  private isEmpty(): boolean {
    return this.trial.edits.candidates.length === 0;
  }

  /** Adds the proposed fixes that have not been tried to the trial, and returns their number. */
  private addProposedFixes({ result, originalFindings }: VerificationResult): number {
    const candidates = this.trial.edits.candidates.filter(createUsefulFixFilter(originalFindings));
    const getFixKey = ({ finding, edits }: CandidateFix): string =>
      [finding.file, finding.line, finding.column, ...edits.map(getEditKey)].join();
    const fixedFindings = new Set(this.trial.edits.candidates.map(({ finding }) => finding));
    const newFixes = this.plan
      .selectCandidates(result.findings)
      .map((candidate) => this.trial.rebase(candidate, originalFindings.get(candidate.finding)))
      .filter(
        (item) =>
          !fixedFindings.has(item.finding) &&
          !this.triedFixKeys.has(getFixKey(item)) &&
          !this.isBanned(item),
      );
    this.acceptedChangeKeys = new Set(
      candidates.flatMap(listRevertibleChanges).map(({ key }) => key),
    );
    this.trial = new FixTrial([...candidates, ...newFixes], this.originalPositions);
    const added = this.trial.edits.candidates.slice(candidates.length);
    added.forEach((candidate) => this.triedFixKeys.add(getFixKey(candidate)));
    return added.length;
  }

  private isBanned(candidate: CandidateFix): boolean {
    return listRevertibleChanges(candidate).some(({ key }) => this.bannedChangeKeys.has(key));
  }

  private async verifyProgram(program: number, step: FixStep): Promise<VerificationResult> {
    const { trial, plan } = this;
    const countsAgainstFix = (finding: Finding): boolean =>
      plan.countsAgainstFix?.(finding, program) ?? true;
    const initialResult = program === 0 ? this.before : undefined;
    const verification = await trial.verify(
      plan.programs[program] as CompileProgram,
      step,
      countsAgainstFix,
      initialResult,
    );
    (step.only ? [] : verification.newFindings).forEach((finding) =>
      this.newFindingKeys.add(trial.getLocationKey(finding)),
    );
    return verification;
  }

  /**
   * Reverts fixes until the first program has no new finding. Returns the final result, with
   * further fixes proposed, or undefined if every fix was reverted.
   */
  private async verifyAndPropose(proposesAtOnce: boolean): Promise<VerificationResult | undefined> {
    for (let proposes = proposesAtOnce; !this.isEmpty(); proposes = true) {
      this.plan.onStep?.(
        `checking ${formatCount(this.trial.edits.candidates.length, 'fix', 'fixes')}`,
      );
      // If a second worker is free, check the other program that is most likely to fail as well.
      const checksOtherProgram =
        !proposes && (this.plan.concurrency ?? 1) > 1 && this.plan.programs.length > 1;
      const [verification, revert] = await Promise.all([
        this.verifyProgram(0, { proposes }),
        checksOtherProgram && this.verifyOtherProgram(1),
      ]);
      if (proposes && !verification.hasFailed) {
        return verification;
      }
      await this.revertFailingFixes(0, verification);
      this.keepFixes(createUsefulFixFilter(verification.originalFindings));
      await (revert && revert());
    }
    return undefined;
  }

  /**
   * Checks the first program again after the final checks have reverted fixes, without proposing
   * more. Returns the final result, or undefined if every fix was reverted.
   */
  private async verifyWithoutProposing(): Promise<VerificationResult | undefined> {
    while (!this.isEmpty()) {
      const { trial } = this;
      this.plan.onStep?.(`checking ${formatCount(trial.edits.candidates.length, 'fix', 'fixes')}`);
      const verification = await this.verifyProgram(0, {});
      await this.revertFailingFixes(0, verification);
      this.keepFixes(createUsefulFixFilter(verification.originalFindings));
      if (!verification.hasFailed && isDeepStrictEqual(trial.texts, this.trial.texts)) {
        return verification;
      }
    }
    return undefined;
  }

  /** Reverts fixes until the files in which a program had new findings have none. */
  private async revertFailingFixes(program: number, failure: VerificationResult): Promise<void> {
    for (let verification = failure; verification.hasFailed;) {
      this.revertBlamedChanges(verification.newFindings);
      if (this.isEmpty() || verification.newFindings.length === 0) {
        return;
      }
      this.plan.onStep?.(`tracing ${formatCount(verification.newFindings.length, 'new finding')}`);
      verification = await this.verifyFilesAgain(
        program,
        verification.newFindings.flatMap(listFindingFiles),
      );
    }
  }

  /**
   * Checks whether the new findings in a few files are still there. A partial check can report
   * findings that a whole check does not, so it ignores any that no whole check has reported yet.
   */
  private async verifyFilesAgain(
    program: number,
    only: readonly string[],
  ): Promise<VerificationResult> {
    const verification = await this.verifyProgram(program, { only });
    const newFindings = verification.newFindings.filter((finding) =>
      this.newFindingKeys.has(this.trial.getLocationKey(finding)),
    );
    return { ...verification, newFindings, hasFailed: newFindings.length > 0 };
  }

  /**
   * Reverts the changes that are blamed for some new findings. If none is blamed, it reverts all
   * the type changes under suspicion, or failing that, all the changes under suspicion.
   */
  private revertBlamedChanges(newFindings: readonly Finding[]): void {
    const { trial, originalPositions } = this;
    const allChanges = uniqueBy(
      trial.edits.candidates.flatMap(listRevertibleChanges),
      ({ key }) => key,
    );
    const unacceptedChanges = allChanges.filter(({ key }) => !this.acceptedChangeKeys.has(key));
    const suspectChanges = unacceptedChanges.length > 0 ? unacceptedChanges : allChanges;
    const tracer = new NewFindingTracer(
      suspectChanges,
      trial.edits,
      originalPositions,
      trial.positions,
    );
    const getFailedAttempts = (finding: Finding): number =>
      this.revertAttempts.get(trial.getLocationKey(finding)) ?? 0;
    const blamed = newFindings.flatMap((finding) =>
      tracer
        .findLikelyCauses(finding, getFailedAttempts(finding))
        .map((change) => ({ finding, suspect: change })),
    );
    new Map(
      newFindings.map((finding) => [trial.getLocationKey(finding), getFailedAttempts(finding)]),
    ).forEach((failedAttempts, locationKey) =>
      this.revertAttempts.set(locationKey, failedAttempts + 1),
    );
    const typeChanges = suspectChanges.filter(({ name }) => name !== undefined);
    const changesToRevert: readonly RevertibleChange[] =
      ++this.revertCount > MAX_REVERTS
        ? suspectChanges
        : ([blamed.map(({ suspect: change }) => change), typeChanges].find(
            ({ length }) => length > 0,
          ) ?? suspectChanges);
    changesToRevert.forEach(({ key }) => this.bannedChangeKeys.add(key));
    const reasons = groupBy(blamed, ({ suspect: change }) => change.key);
    for (const candidate of trial.edits.candidates.filter((item) => this.isBanned(item))) {
      const ownReasons = listRevertibleChanges(candidate).flatMap(
        ({ key }) => reasons.get(key) ?? [],
      );
      this.reverted.set(
        candidate.finding,
        ownReasons.map(({ finding }) => finding),
      );
    }
    this.keepFixes((candidate) => !this.isBanned(candidate));
  }

  private keepFixes(test: (candidate: CandidateFix) => boolean): void {
    this.trial = new FixTrial(this.trial.edits.candidates.filter(test), this.originalPositions);
  }

  /** Checks another program. If that fails, returns a function that reverts the fixes to blame. */
  private async verifyOtherProgram(program: number): Promise<(() => Promise<void>) | undefined> {
    const { trial } = this;
    const verification = await this.verifyProgram(program, {});
    // The findings' positions belong to `trial`. If an earlier revert has replaced that trial,
    // their files must be checked again.
    const getCurrentVerification = async (): Promise<VerificationResult> =>
      this.trial === trial || verification.newFindings.length === 0
        ? verification
        : this.verifyFilesAgain(program, verification.newFindings.flatMap(listFindingFiles));
    return verification.hasFailed
      ? async () => this.revertFailingFixes(program, await getCurrentVerification())
      : undefined;
  }

  /**
   * Checks the other programs, compares the emitted output, and reverts the fixes that fail.
   * Returns whether all fixes passed.
   */
  private async runFinalChecks(): Promise<boolean> {
    const { programs, findOutputChangingFixes, concurrency = 1, onStep } = this.plan;
    const { candidates } = this.trial.edits;
    const reverts: (() => Promise<void> | void)[] = [];
    const programChecks = [...programs.keys()]
      .slice(1)
      .map((program) => async (): Promise<void> => {
        onStep?.(`checking program ${program + 1} of ${programs.length}`);
        const revert = await this.verifyOtherProgram(program);
        reverts.push(...(revert ? [revert] : []));
      });
    const compareOutput = async (): Promise<void> => {
      onStep?.('comparing the JavaScript');
      const rejected = new Set(
        await findOutputChangingFixes?.(candidates, this.originalPositions.getText),
      );
      if (rejected.size > 0) {
        this.rejectedForOutput.push(...[...rejected].map(({ finding }) => finding));
        reverts.push(() => this.keepFixes((candidate) => !rejected.has(candidate)));
      }
    };
    await this.plan.releaseMemory?.();
    await runConcurrently([...programChecks, compareOutput], concurrency, () => reverts.length > 0);
    this.acceptedChangeKeys = new Set();
    for (const revert of reverts) {
      await revert();
    }
    return reverts.length === 0;
  }
}

/** Creates a filter that drops a fix that changes types if its finding is still reported. */
function createUsefulFixFilter(
  originalFindings: VerificationResult['originalFindings'],
): (candidate: CandidateFix) => boolean {
  const remaining = new Set(originalFindings.values());
  return ({ finding, retypes }) => !(retypes && remaining.has(finding));
}
