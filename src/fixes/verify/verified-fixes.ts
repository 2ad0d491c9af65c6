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

/** Texts by absolute path, as the engine takes them. */
export function overlayOf(workspaceRoot: string, texts: ReadonlyMap<string, string>): Overlay {
  return Object.fromEntries(
    [...texts].map(([file, text]) => [resolvePath(workspaceRoot, file), text]),
  );
}

export interface FixPlan {
  /** No fix may add a finding to any of these. The first is the one whose findings are fixed. */
  readonly programs: readonly Compile[];
  readonly textOf: TextOf;
  /** The candidates among the findings of the first program. */
  readonly choose: (findings: readonly Finding[]) => Candidate[];
  /** Gives the fixes that change what they must not. */
  readonly disprove?: (candidates: readonly Candidate[], textOf: TextOf) => Promise<Candidate[]>;
  /** Whether it is known that no fix holds, so that one check is all there is to do. */
  readonly isSettled?: boolean;
  /** Frees the first program's memory, before the others are compiled. */
  readonly rest?: () => Promise<void>;
  /** How many programs may be compiled at once. The default is one. */
  readonly lanes?: number;
  /** Is told what is being done. */
  readonly onStep?: (step: string) => void;
  /** Whether a new finding counts against a fix. By default, every one does. */
  readonly counts?: (finding: Finding, program: number) => boolean;
}

export interface Fixed {
  readonly texts: ReadonlyMap<string, string>;
  readonly before: CheckResult;
  readonly after: CheckResult;
  /** For each finding that is left, what it was at the start. */
  readonly origins: ReadonlyMap<Finding, Finding | undefined>;
  readonly applied: readonly Finding[];
  /** Those among them that may change what the app does. */
  readonly unsafe: readonly Finding[];
  /** The fixes that failed the proof. */
  readonly unproven: readonly Finding[];
  /** The fixes that were taken back, each with the findings that it would have caused. */
  readonly withdrawn: ReadonlyMap<Finding, readonly Finding[]>;
}

/** The most times that fixes are proposed. Each time can build on what the last has mended. */
const MAX_PASSES = 8;
/** The most times that fixes are taken back, before every fix that is not yet proven is. */
const MAX_WITHDRAWALS = 40;
/** So many new fixes seldom all hold, so the first check of them proposes no more. */
const MANY = 100;

/** Applies fixes in memory, takes back those that cause a new finding, and gives what holds. */
export async function verifiedFixes(plan: FixPlan): Promise<Fixed> {
  plan.onStep?.('looking for fixes');
  const before = await (plan.programs[0] as Compile)(new Map(), { proposes: !plan.isSettled });
  return new Search(plan, before).run();
}

/**
 * All fixes are tried together. Most of the work is in the first program, so the others and the
 * proof are asked only once that has nothing more to propose.
 */
class Search {
  private readonly old: Positions;
  private trial: Trial;
  /** The changes that the first program has accepted before, which a new error is not blamed on. */
  private trusted = new Set<string>();
  private readonly banned = new Set<string>();
  private readonly offered = new Set<string>();
  /** The places of the findings that fixes have caused so far. */
  private readonly seen = new Set<string>();
  /** For each of those, how often something has been taken back for it. */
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

  /** Adds the fixes that a check has proposed and that have not been tried. Says how many. */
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

  /** Takes fixes back until the first program agrees. Gives its last word, unless none is left. */
  private async settle(proposesAtOnce: boolean): Promise<Hearing | undefined> {
    for (let proposes = proposesAtOnce; !this.isEmpty(); proposes = true) {
      this.plan.onStep?.(`checking ${count(this.trial.edits.candidates.length, 'fix', 'fixes')}`);
      // While a lane is free, the likeliest other program says early what it would object to.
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

  /** The same without proposals, after others have taken fixes back. It checks what those affect. */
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

  /** Takes fixes back until the files in which a program had new findings have none. */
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
   * Checks a few files for the findings that fixes have caused. A check of a part can show others
   * that the whole does not, so any that is new has to wait for the next whole one.
   */
  private async hearAgain(program: number, only: readonly string[]): Promise<Hearing> {
    const hearing = await this.hear(program, { only });
    const caused = hearing.caused.filter((finding) => this.seen.has(this.trial.placeOf(finding)));
    return { ...hearing, caused, objects: caused.length > 0 };
  }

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

  /** Asks another program. Where it objects, gives what takes the fixes at fault back. */
  private async consult(program: number): Promise<(() => Promise<void>) | undefined> {
    const { trial } = this;
    const hearing = await this.hear(program, {});
    // Its findings have their places in that trial, which another remedy may have ended.
    const anew = async (): Promise<Hearing> =>
      this.trial === trial || hearing.caused.length === 0
        ? hearing
        : this.hearAgain(program, hearing.caused.flatMap(homesOf));
    return hearing.objects ? async () => this.appease(program, await anew()) : undefined;
  }

  /** Asks the other programs and the proof, and takes back what they object to. */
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

/** A type is changed only where that clears a finding. */
function isUsefulBy(origins: Hearing['origins']): (candidate: Candidate) => boolean {
  const left = new Set(origins.values());
  return ({ finding, retypes }) => !(retypes && left.has(finding));
}
