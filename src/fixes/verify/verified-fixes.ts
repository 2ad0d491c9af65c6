import { isDeepStrictEqual } from 'node:util';
import type { Finding } from '../../model/finding';
import type { FixStep, Overlay } from '../../model/request';
import type { CheckResult } from '../../model/result';
import { groupBy, uniqueBy } from '../../util/collections';
import { resolvePath } from '../../util/files/paths';
import { inPool } from '../../util/pool';
import { count } from '../../util/words';
import { Blame, homesOf, type Suspect, suspectsIn } from './blame';
import { type Candidate, keyOfEdit, type TextOf } from './edit-set';
import { Positions } from './positions';
import { type Compile, type Hearing, Trial } from './trial';

/** Converts texts by workspace path into texts by absolute path, which the engine expects. */
export function overlayOf(workspaceRoot: string, texts: ReadonlyMap<string, string>): Overlay {
  return Object.fromEntries(
    [...texts].map(([file, text]) => [resolvePath(workspaceRoot, file), text]),
  );
}

/** What to fix, and what to verify the fixes against. */
export interface FixPlan {
  /** The programs to which no fix may add a finding. The first has the findings to fix. */
  readonly programs: readonly Compile[];
  readonly textOf: TextOf;
  /** Selects the fixes to try from the findings of the first program. */
  readonly choose: (findings: readonly Finding[]) => Candidate[];
  /** Returns the fixes that change emitted output which they must leave unchanged. */
  readonly disprove?: (candidates: readonly Candidate[], textOf: TextOf) => Promise<Candidate[]>;
  /** Whether an earlier run showed that no fix passes, so that a single check is enough. */
  readonly isSettled?: boolean;
  /** Frees the first program's memory before the other programs are compiled. */
  readonly rest?: () => Promise<void>;
  /** How many programs may be compiled at once. The default is one. */
  readonly lanes?: number;
  /** Receives a description of each step, to show progress. */
  readonly onStep?: (step: string) => void;
  /** Whether a new finding counts against a fix. By default, every one does. */
  readonly counts?: (finding: Finding, program: number) => boolean;
}

/** The fixes that passed verification, and the fixes that did not. Nothing is written yet. */
export interface Fixed {
  /** The new text of each file that changes. */
  readonly texts: ReadonlyMap<string, string>;
  readonly before: CheckResult;
  readonly after: CheckResult;
  /** Maps each remaining finding to the same finding before any fix. */
  readonly origins: ReadonlyMap<Finding, Finding | undefined>;
  /** The findings whose fixes were applied. */
  readonly applied: readonly Finding[];
  /** The findings whose applied fixes may change what the app does. */
  readonly unsafe: readonly Finding[];
  /** The findings whose fixes were rejected because they changed the emitted output. */
  readonly unproven: readonly Finding[];
  /** The findings whose fixes were reverted, each with the new findings that its fix caused. */
  readonly withdrawn: ReadonlyMap<Finding, readonly Finding[]>;
}

/** The limit on passes that propose fixes. Each pass can build on the fixes of the previous one. */
const MAX_PASSES = 8;
/**
 * After this many reverts, tracing stops, and every change that is not yet accepted is reverted.
 */
const MAX_WITHDRAWALS = 40;
/** This many new fixes rarely all pass, so their first check does not propose further fixes. */
const MANY = 100;

/** Applies fixes in memory, reverts the fixes that cause a new finding, and returns the result. */
export async function verifiedFixes(plan: FixPlan): Promise<Fixed> {
  plan.onStep?.('looking for fixes');
  const before = await (plan.programs[0] as Compile)(new Map(), { proposes: !plan.isSettled });
  return new Search(plan, before).run();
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
class Search {
  private readonly old: Positions;
  private trial: Trial;
  /** The keys of changes that passed an earlier check. New findings are blamed on others first. */
  private trusted = new Set<string>();
  /** The keys of reverted changes. A fix that makes such a change is not tried again. */
  private readonly banned = new Set<string>();
  /** The keys of the fixes that have been tried. */
  private readonly offered = new Set<string>();
  /** The location keys of the new findings that checks of a whole program have reported. */
  private readonly seen = new Set<string>();
  /** For each new finding's location key, how often changes have been reverted because of it. */
  private readonly traced = new Map<string, number>();
  private readonly withdrawn = new Map<Finding, Finding[]>();
  private readonly unproven: Finding[] = [];
  private withdrawals = 0;

  constructor(
    private readonly plan: FixPlan,
    private readonly before: CheckResult,
  ) {
    this.old = new Positions(plan.textOf);
    this.trial = new Trial([], this.old);
  }

  async run(): Promise<Fixed> {
    const { before } = this;
    const origins = new Map(before.findings.map((finding) => [finding, finding]));
    const start: Hearing = { result: before, origins, caused: [], objects: false };
    let last = start;
    let isExhausted = false;
    for (let pass = 0; before.incomplete.length === 0 && !this.plan.isSettled; pass++) {
      const { texts } = this.trial;
      const added = pass < MAX_PASSES && !isExhausted ? this.add(last) : 0;
      isExhausted ||= isDeepStrictEqual(texts, this.trial.texts);
      if (isExhausted && (this.isEmpty() || (await this.othersAgree()))) {
        break;
      }
      last = (await (isExhausted ? this.confirm() : this.settle(added < MANY))) ?? start;
    }
    const { candidates } = this.trial.edits;
    const left = new Set(last.origins.values());
    const findingsOf = (some: readonly Candidate[]): Finding[] => [
      ...new Set(some.map(({ finding }) => finding)),
    ];
    const applied = findingsOf(candidates);
    return {
      texts: this.trial.texts,
      before,
      after: last.result,
      origins: last.origins,
      applied,
      unsafe: findingsOf(candidates.filter(({ isSafe }) => !isSafe)),
      unproven: this.unproven,
      withdrawn: new Map([...this.withdrawn].filter(([finding]) => left.has(finding))),
    };
  }

  private isEmpty(): boolean {
    return this.trial.edits.candidates.length === 0;
  }

  /** Adds the proposed fixes that have not been tried to the trial, and returns their number. */
  private add({ result, origins }: Hearing): number {
    const candidates = this.trial.edits.candidates.filter(isUsefulBy(origins));
    const keyOf = ({ finding, edits }: Candidate): string =>
      [finding.file, finding.line, finding.column, ...edits.map(keyOfEdit)].join();
    const done = new Set(this.trial.edits.candidates.map(({ finding }) => finding));
    const fresh = this.plan
      .choose(result.findings)
      .map((candidate) => this.trial.rebase(candidate, origins.get(candidate.finding)))
      .filter(
        (item) => !done.has(item.finding) && !this.offered.has(keyOf(item)) && !this.isBanned(item),
      );
    this.trusted = new Set(candidates.flatMap(suspectsIn).map(({ key }) => key));
    this.trial = new Trial([...candidates, ...fresh], this.old);
    const added = this.trial.edits.candidates.slice(candidates.length);
    added.forEach((candidate) => this.offered.add(keyOf(candidate)));
    return added.length;
  }

  private isBanned(candidate: Candidate): boolean {
    return suspectsIn(candidate).some(({ key }) => this.banned.has(key));
  }

  private async hear(program: number, step: FixStep): Promise<Hearing> {
    const { trial, plan } = this;
    const counts = (finding: Finding): boolean => plan.counts?.(finding, program) ?? true;
    const known = program === 0 ? this.before : undefined;
    const hearing = await trial.hear(plan.programs[program] as Compile, step, counts, known);
    (step.only ? [] : hearing.caused).forEach((finding) => this.seen.add(trial.placeOf(finding)));
    return hearing;
  }

  /**
   * Reverts fixes until the first program has no new finding. Returns the final result, with
   * further fixes proposed, or undefined if every fix was reverted.
   */
  private async settle(proposesAtOnce: boolean): Promise<Hearing | undefined> {
    for (let proposes = proposesAtOnce; !this.isEmpty(); proposes = true) {
      this.plan.onStep?.(`checking ${count(this.trial.edits.candidates.length, 'fix', 'fixes')}`);
      // If a second worker is free, check the other program that is most likely to fail as well.
      const isEarly = !proposes && (this.plan.lanes ?? 1) > 1 && this.plan.programs.length > 1;
      const [hearing, remedy] = await Promise.all([
        this.hear(0, { proposes }),
        isEarly && this.consult(1),
      ]);
      if (proposes && !hearing.objects) {
        return hearing;
      }
      await this.appease(0, hearing);
      this.keep(isUsefulBy(hearing.origins));
      await (remedy && remedy());
    }
    return undefined;
  }

  /**
   * Checks the first program again after the final checks have reverted fixes, without proposing
   * more. Returns the final result, or undefined if every fix was reverted.
   */
  private async confirm(): Promise<Hearing | undefined> {
    while (!this.isEmpty()) {
      const { trial } = this;
      this.plan.onStep?.(`checking ${count(trial.edits.candidates.length, 'fix', 'fixes')}`);
      const hearing = await this.hear(0, {});
      await this.appease(0, hearing);
      this.keep(isUsefulBy(hearing.origins));
      if (!hearing.objects && isDeepStrictEqual(trial.texts, this.trial.texts)) {
        return hearing;
      }
    }
    return undefined;
  }

  /** Reverts fixes until the files in which a program had new findings have none. */
  private async appease(program: number, objection: Hearing): Promise<void> {
    for (let hearing = objection; hearing.objects;) {
      this.withdraw(hearing.caused);
      if (this.isEmpty() || hearing.caused.length === 0) {
        return;
      }
      this.plan.onStep?.(`tracing ${count(hearing.caused.length, 'new finding')}`);
      hearing = await this.hearAgain(program, hearing.caused.flatMap(homesOf));
    }
  }

  /**
   * Checks whether the new findings in a few files are still there. A partial check can report
   * findings that a whole check does not, so it ignores any that no whole check has reported yet.
   */
  private async hearAgain(program: number, only: readonly string[]): Promise<Hearing> {
    const hearing = await this.hear(program, { only });
    const caused = hearing.caused.filter((finding) => this.seen.has(this.trial.placeOf(finding)));
    return { ...hearing, caused, objects: caused.length > 0 };
  }

  /**
   * Reverts the changes that are blamed for some new findings. If none is blamed, it reverts all
   * the type changes under suspicion, or failing that, all the changes under suspicion.
   */
  private withdraw(caused: readonly Finding[]): void {
    const { trial, old } = this;
    const all = uniqueBy(trial.edits.candidates.flatMap(suspectsIn), ({ key }) => key);
    const fresh = all.filter(({ key }) => !this.trusted.has(key));
    const suspects = fresh.length > 0 ? fresh : all;
    const blame = new Blame(suspects, trial.edits, old, trial.positions);
    const missesOf = (finding: Finding): number => this.traced.get(trial.placeOf(finding)) ?? 0;
    const blamed = caused.flatMap((finding) =>
      blame.of(finding, missesOf(finding)).map((suspect) => ({ finding, suspect })),
    );
    new Map(caused.map((finding) => [trial.placeOf(finding), missesOf(finding)])).forEach(
      (misses, place) => this.traced.set(place, misses + 1),
    );
    const retyping = suspects.filter(({ name }) => name !== undefined);
    const guilty: readonly Suspect[] =
      ++this.withdrawals > MAX_WITHDRAWALS
        ? suspects
        : ([blamed.map(({ suspect }) => suspect), retyping].find(({ length }) => length > 0) ??
          suspects);
    guilty.forEach(({ key }) => this.banned.add(key));
    const reasons = groupBy(blamed, ({ suspect }) => suspect.key);
    for (const candidate of trial.edits.candidates.filter((item) => this.isBanned(item))) {
      const own = suspectsIn(candidate).flatMap(({ key }) => reasons.get(key) ?? []);
      this.withdrawn.set(
        candidate.finding,
        own.map(({ finding }) => finding),
      );
    }
    this.keep((candidate) => !this.isBanned(candidate));
  }

  private keep(test: (candidate: Candidate) => boolean): void {
    this.trial = new Trial(this.trial.edits.candidates.filter(test), this.old);
  }

  /** Checks another program. If that fails, returns a function that reverts the fixes to blame. */
  private async consult(program: number): Promise<(() => Promise<void>) | undefined> {
    const { trial } = this;
    const hearing = await this.hear(program, {});
    // The findings' positions belong to `trial`. If an earlier revert has replaced that trial,
    // their files must be checked again.
    const anew = async (): Promise<Hearing> =>
      this.trial === trial || hearing.caused.length === 0
        ? hearing
        : this.hearAgain(program, hearing.caused.flatMap(homesOf));
    return hearing.objects ? async () => this.appease(program, await anew()) : undefined;
  }

  /**
   * Checks the other programs, compares the emitted output, and reverts the fixes that fail.
   * Returns whether all fixes passed.
   */
  private async othersAgree(): Promise<boolean> {
    const { programs, disprove, lanes = 1, onStep } = this.plan;
    const { candidates } = this.trial.edits;
    const remedies: (() => Promise<void> | void)[] = [];
    const hearings = [...programs.keys()].slice(1).map((program) => async (): Promise<void> => {
      onStep?.(`checking program ${program + 1} of ${programs.length}`);
      const remedy = await this.consult(program);
      remedies.push(...(remedy ? [remedy] : []));
    });
    const proof = async (): Promise<void> => {
      onStep?.('comparing the JavaScript');
      const rejected = new Set(await disprove?.(candidates, this.old.textOf));
      if (rejected.size > 0) {
        this.unproven.push(...[...rejected].map(({ finding }) => finding));
        remedies.push(() => this.keep((candidate) => !rejected.has(candidate)));
      }
    };
    await this.plan.rest?.();
    await inPool([...hearings, proof], lanes, () => remedies.length > 0);
    this.trusted = new Set();
    for (const remedy of remedies) {
      await remedy();
    }
    return remedies.length === 0;
  }
}

/** Creates a filter that drops a fix that changes types if its finding is still reported. */
function isUsefulBy(origins: Hearing['origins']): (candidate: Candidate) => boolean {
  const left = new Set(origins.values());
  return ({ finding, retypes }) => !(retypes && left.has(finding));
}
