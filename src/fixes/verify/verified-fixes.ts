import type { Finding } from '../../model/finding';
import type { Overlay } from '../../model/request';
import type { CheckResult } from '../../model/result';
import { resolvePath } from '../../util/files/paths';
import { Blame } from './blame';
import { type Candidate, EditSet, type TextOf } from './edit-set';
import { pairFindings } from './pairing';
import { Positions } from './positions';

/** Checks a program with some files replaced. They go by their paths in the workspace. */
export type Compile = (texts: ReadonlyMap<string, string>) => Promise<CheckResult>;

/** Such texts by absolute path, as the engine takes them. */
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
  /** Gives the fixes that change what they must not, when they are made on some texts. */
  readonly disprove?: (
    candidates: readonly Candidate[],
    texts: ReadonlyMap<string, string>,
    textOf: TextOf,
  ) => Promise<Candidate[]>;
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

/** The most rounds of compiling after the first. */
const MAX_ROUNDS = 24;
/** From this round of a pass on, no fix that changes a type is left. */
const NO_RETYPING_ROUND = 12;

type Texts = ReadonlyMap<string, string>;

/** Applies fixes in memory, takes back those that cause a new finding, and gives what holds. */
export async function verifiedFixes(plan: FixPlan): Promise<Fixed> {
  let state = new State(plan, new Map());
  const before = await state.resultOf(0);
  let origins = new Map<Finding, Finding | undefined>(
    before.findings.map((finding) => [finding, finding]),
  );
  const [applied, unsafe, unproven]: [Finding[], Finding[], Finding[]] = [[], [], []];
  const withdrawn = new Map<Finding, Finding[]>();
  const tried = new Set<Finding>();
  /** The places of the findings that the last round caused. */
  let traced = new Set<string>();
  const originOf = (finding: Finding): Finding => origins.get(finding) ?? finding;
  const settle = (candidates: readonly Candidate[], list: Finding[]): void =>
    candidates
      .map(({ finding }) => originOf(finding))
      .forEach((origin) => {
        tried.add(origin);
        list.push(origin);
      });
  // Only the first round takes the time to rule out fixes that cannot hold.
  const isAsBefore = (finding: Finding): boolean =>
    originOf(finding).fix?.isSafe === finding.fix?.isSafe;

  for (
    let rounds = 0, round = 0;
    rounds < MAX_ROUNDS && before.incomplete.length === 0;
    rounds++, round++
  ) {
    const wanted = plan
      .choose((await state.resultOf(0)).findings)
      .filter(
        ({ finding }) =>
          !tried.has(originOf(finding)) &&
          isAsBefore(finding) &&
          !(round >= NO_RETYPING_ROUND && finding.fix?.subject),
      );
    const edits = new EditSet(wanted);
    if (edits.candidates.length === 0) {
      break;
    }
    const next = new State(plan, new Map([...state.texts, ...edits.apply(state.positions.textOf)]));
    const { pairs, caused } = await compare(plan, state, next, edits);
    if (caused) {
      const blame = new Blame(edits, state.positions, next.positions);
      const placeOf = (finding: Finding): string =>
        `${finding.file}\t${finding.code}\t${edits.offsetBefore(finding.file, next.positions.startOf(finding))}`;
      // A finding that outlived its likeliest cause takes every plausible one with it.
      const blamed = caused.flatMap((finding) =>
        blame
          .of(finding, traced.has(placeOf(finding)))
          .map((candidate) => ({ finding, origin: originOf(candidate.finding) })),
      );
      traced = new Set(caused.map(placeOf));
      for (const { finding, origin } of blamed) {
        tried.add(origin);
        withdrawn.set(origin, [...(withdrawn.get(origin) ?? []), finding]);
      }
      if (blamed.length === 0) {
        if (round >= NO_RETYPING_ROUND) {
          break;
        }
        round = NO_RETYPING_ROUND;
      }
      continue;
    }
    const rejected =
      (await plan.disprove?.(edits.candidates, state.texts, state.positions.textOf)) ?? [];
    if (rejected.length > 0) {
      settle(rejected, unproven);
      continue;
    }
    settle(edits.candidates, applied);
    settle(
      edits.candidates.filter(({ isSafe }) => !isSafe),
      unsafe,
    );
    origins = new Map(
      [...pairs].map(([finding, partner]) => [finding, partner && origins.get(partner)]),
    );
    [state, round] = [next, -1];
  }
  return {
    texts: state.texts,
    before,
    after: await state.resultOf(0),
    origins,
    applied,
    unsafe,
    unproven,
    withdrawn,
  };
}

/** Some texts, and what each program makes of them. A program is compiled when it is first asked. */
class State {
  readonly positions: Positions;
  private readonly results: Promise<CheckResult>[] = [];

  constructor(
    private readonly plan: FixPlan,
    readonly texts: Texts,
  ) {
    this.positions = new Positions((file) => texts.get(file) ?? plan.textOf(file));
  }

  resultOf(program: number): Promise<CheckResult> {
    return (this.results[program] ??= (this.plan.programs[program] as Compile)(this.texts));
  }
}

/**
 * Compiles one program after another, up to the first that objects to some edits.
 *
 * @returns The pairs of the first program, and the new findings of the one that objects.
 */
async function compare(
  plan: FixPlan,
  old: State,
  next: State,
  edits: EditSet,
): Promise<{ pairs: Map<Finding, Finding | undefined>; caused?: Finding[] }> {
  let pairs = new Map<Finding, Finding | undefined>();
  for (const program of plan.programs.keys()) {
    const after = await next.resultOf(program);
    const counts = (finding: Finding): boolean => plan.counts?.(finding, program) ?? true;
    if (program > 0 && after.incomplete.length === 0 && !after.findings.some(counts)) {
      continue;
    }
    const before = await old.resultOf(program);
    const paired = pairFindings(
      before.findings,
      after.findings,
      edits,
      old.positions,
      next.positions,
    );
    pairs = program === 0 ? paired : pairs;
    const caused = after.findings.filter((finding) => !paired.get(finding) && counts(finding));
    if (caused.length > 0 || after.incomplete.length > before.incomplete.length) {
      return { pairs, caused };
    }
  }
  return { pairs };
}
