import { isDeepStrictEqual } from 'node:util';
import type { Finding } from '../../model/finding';
import type { Overlay } from '../../model/request';
import type { CheckResult } from '../../model/result';
import { resolvePath } from '../../util/files/paths';
import { runConcurrently } from '../../util/pool';
import { EditSet } from './edit-set';
import { FixPasses } from './passes';
import type { FixPlan } from './plan';
import { FilePositions } from './positions';
import { ProgramVerifier, type VerificationResult } from './program-verifier';
import { FixSelection, type Rejection } from './selection';
import { FixTrial } from './trial';

/** Converts texts by workspace path into texts by absolute path, which the engine expects. */
export function createOverlay(workspaceRoot: string, texts: ReadonlyMap<string, string>): Overlay {
  return Object.fromEntries(
    [...texts].map(([file, text]) => [resolvePath(workspaceRoot, file), text]),
  );
}

/** The fixes that passed verification, and the fixes that did not. Nothing is written yet. */
export interface FixResult {
  readonly before: CheckResult;
  /** The fixes that passed, with the new texts of the files and the result for these texts. */
  readonly after: VerificationResult;
  /** The findings whose fixes were left out, each with the reason. */
  readonly rejections: ReadonlyMap<Finding, Rejection>;
  /** The findings whose types were not changed because of other code, each with the reason. */
  readonly obstacles: ReadonlyMap<Finding, string>;
  /** For each program that could not be verified, the reasons why the compiler stopped. */
  readonly unverifiedPrograms: ReadonlyMap<string, readonly string[]>;
}

/**
 * Applies fixes in memory, and returns those that cause no new finding in any program and leave the
 * emitted output as it is.
 *
 * For example, if fixes A, B and C are tried and a new error is traced to B, then A and C are
 * checked again, and B is never retried.
 */
export async function findVerifiedFixes(plan: FixPlan): Promise<FixResult> {
  const { program, concurrency = 1 } = plan;
  const { before, start, selection, verifier, passes } = await preparePasses(plan);
  const proof = new Proof(plan, selection, verifier);
  let after = start;
  if (before.incomplete.length === 0) {
    let earlyChecks: Promise<void> | undefined;
    const lastPass = await passes.run(() => {
      earlyChecks = concurrency > 1 ? proof.runEarlyChecks() : undefined;
      // It is awaited below. Until then, a rejection must not count as unhandled.
      earlyChecks?.catch(() => undefined);
    });
    proof.stopEarlyChecks();
    await earlyChecks;
    after = (await proof.complete(lastPass)) ?? start;
  }
  await program.release?.();
  const remaining = new Set(after.originalFindings.values());
  const keepRemaining = <T>(reasons: ReadonlyMap<Finding, T>): Map<Finding, T> =>
    new Map([...reasons].filter(([finding]) => remaining.has(finding)));
  return {
    before,
    after,
    rejections: keepRemaining(selection.rejections),
    obstacles: keepRemaining(passes.obstacles),
    unverifiedPrograms: selection.unverifiedPrograms,
  };
}

/** Checks the program without any fix, and sets up the passes that collect fixes for it. */
export async function preparePasses(plan: FixPlan): Promise<{
  before: CheckResult;
  start: VerificationResult;
  selection: FixSelection;
  verifier: ProgramVerifier;
  passes: FixPasses;
}> {
  const { program } = plan;
  plan.onStep?.(`${program.name}: looking for fixes`);
  const before = await program.compile(new Map(), { proposes: !plan.skipsSafeFixes });
  const start: VerificationResult = {
    trial: new FixTrial(new EditSet([]), new FilePositions(plan.getText)),
    result: before,
    originalFindings: new Map(before.findings.map((finding) => [finding, finding])),
    newFindings: [],
    hasFailed: false,
  };
  const selection = new FixSelection(start.trial, plan.onStep);
  const verifier = new ProgramVerifier(program, before);
  return {
    before,
    start,
    selection,
    verifier,
    passes: new FixPasses(plan, verifier, selection, start),
  };
}

/** One part of the proof. It takes the fixes that fail it out of the selection. */
type ProofStep = (formatted: FixTrial) => Promise<void>;

/** Runs every check on the selected fixes, until all have passed for the same fixes. */
class Proof {
  /** For each step, the fixes that it last ran on. */
  private readonly lastRuns = new Map<ProofStep, FixTrial>();
  private readonly steps: readonly ProofStep[];
  /** The steps that check no template. */
  private readonly lightSteps: readonly ProofStep[];
  private arePassesOver = false;
  private latest: VerificationResult | undefined;

  constructor(
    private readonly plan: FixPlan,
    private readonly selection: FixSelection,
    private readonly verifier: ProgramVerifier,
  ) {
    const createSteps = (isLight: boolean): ProofStep[] =>
      plan.otherPrograms
        .filter(({ skipsTemplates = false }) => skipsTemplates === isLight)
        .map((program) => new ProgramVerifier(program))
        .map((other) => async (trial) => {
          await this.checkProgram(other, trial);
        });
    const lightPrograms = createSteps(true);
    this.lightSteps = [...lightPrograms, this.compareOutput];
    // Specs reject the most fixes, and each rejection repeats the steps before it. The fixed program
    // needs the most memory, so it runs beside a light step.
    this.steps = [
      ...lightPrograms,
      ...createSteps(false),
      this.compareOutput,
      this.checkFixedProgram,
    ];
  }

  /**
   * Runs steps on a spare worker while the passes look for more fixes. A fix that is rejected this
   * early does not make every other step run twice.
   */
  async runEarlyChecks(): Promise<void> {
    for (const step of this.lightSteps) {
      await this.runSteps(this.arePassesOver ? [] : [step], 1);
    }
  }

  stopEarlyChecks(): void {
    this.arePassesOver = true;
  }

  /**
   * Returns the result of the fixed program, or undefined if every fix was reverted.
   *
   * @param lastPass A check of the whole program, which need not be repeated for the same texts.
   */
  async complete(
    lastPass: VerificationResult | undefined,
  ): Promise<VerificationResult | undefined> {
    const { plan, selection } = this;
    this.latest = lastPass;
    await plan.program.release?.();
    while (selection.trial.candidates.length > 0) {
      const pending = this.steps.filter((step) => this.lastRuns.get(step) !== selection.trial);
      if (pending.length === 0) {
        return this.latest;
      }
      await this.runSteps(pending, plan.concurrency ?? 1);
    }
    return undefined;
  }

  private runSteps(steps: readonly ProofStep[], concurrency: number): Promise<void> {
    const tasks = steps.map((step) => async () => {
      const { trial } = this.selection;
      if (trial.candidates.length > 0) {
        this.lastRuns.set(step, trial);
        await step(await trial.format(this.plan.format));
      }
    });
    return runConcurrently(tasks, concurrency);
  }

  private readonly checkFixedProgram: ProofStep = async (trial) => {
    const { latest } = this;
    const isKnown =
      latest && !latest.hasFailed && isDeepStrictEqual(latest.trial.texts, trial.texts);
    this.latest = isKnown ? { ...latest, trial } : await this.checkProgram(this.verifier, trial);
    this.selection.rejectIneffectiveFixes(this.latest);
  };

  private async checkProgram(
    verifier: ProgramVerifier,
    trial: FixTrial,
  ): Promise<VerificationResult> {
    const { program } = verifier;
    this.plan.onStep?.(`${program.name}: checking the fixes`);
    try {
      const verification = await verifier.verify(trial, {});
      await this.selection.enforce(verifier, verification);
      return verification;
    } finally {
      await program.release?.();
    }
  }

  private readonly compareOutput: ProofStep = async (trial) => {
    const rejected = new Set(await this.plan.findOutputChangingFixes?.(trial));
    this.selection.reject((candidate) => rejected.has(candidate) && { kind: 'output' });
  };
}
