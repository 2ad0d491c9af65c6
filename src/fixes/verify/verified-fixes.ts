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
  /** The fixes that were taken back, each with the findings that it would have caused. */
  readonly withdrawn: ReadonlyMap<Finding, readonly Finding[]>;
}

/** The most rounds of compiling after the first. */
const MAX_ROUNDS = 8;
/** From this round of a pass on, no fix that changes a type is left. */
const NO_RETYPING_ROUND = 5;

/** Applies fixes in memory, takes back those that cause a new finding, and gives what holds. */
export async function verifiedFixes(plan: FixPlan): Promise<Fixed> {
  const compileAll = (texts: ReadonlyMap<string, string>): Promise<CheckResult[]> =>
    Promise.all(plan.programs.map((compile) => compile(texts)));
  let texts = new Map<string, string>();
  let results = await compileAll(texts);
  const before = results[0] as CheckResult;
  let origins = new Map<Finding, Finding | undefined>(
    before.findings.map((finding) => [finding, finding]),
  );
  const applied: Finding[] = [];
  const withdrawn = new Map<Finding, Finding[]>();
  const tried = new Set<Finding>();
  /** The places of the findings that the last round caused. */
  let traced = new Set<string>();
  const originOf = (finding: Finding): Finding => origins.get(finding) ?? finding;
  // Only the first round takes the time to rule out fixes that cannot hold.
  const isAsBefore = (finding: Finding): boolean =>
    originOf(finding).fix?.isSafe === finding.fix?.isSafe;

  for (
    let rounds = 0, round = 0;
    rounds < MAX_ROUNDS && before.incomplete.length === 0;
    rounds++, round++
  ) {
    const wanted = plan
      .choose(results[0]?.findings ?? [])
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
    const old = positionsIn(texts, plan.textOf);
    const next = new Map([...texts, ...edits.apply(old.textOf)]);
    const now = positionsIn(next, plan.textOf);
    const checked = await compileAll(next);
    const pairs = checked.map(({ findings }, index) =>
      pairFindings(results[index]?.findings ?? [], findings, edits, old, now),
    );
    const caused = pairs.flatMap((paired, index) =>
      [...paired]
        .filter(([finding, partner]) => !partner && (plan.counts?.(finding, index) ?? true))
        .map(([finding]) => finding),
    );
    const stoppedEarly = checked.some(
      ({ incomplete }, index) => incomplete.length > (results[index]?.incomplete.length ?? 0),
    );

    if (caused.length === 0 && !stoppedEarly) {
      const fixed = edits.candidates.map(({ finding }) => originOf(finding));
      for (const finding of fixed) {
        tried.add(finding);
        applied.push(finding);
      }
      origins = new Map(
        [...(pairs[0] ?? [])].map(([finding, partner]) => [
          finding,
          partner && origins.get(partner),
        ]),
      );
      [texts, results, round] = [next, checked, -1];
      continue;
    }
    const blame = new Blame(edits, old, now);
    const placeOf = (finding: Finding): string =>
      `${finding.file}\t${finding.code}\t${edits.offsetBefore(finding.file, now.startOf(finding))}`;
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
  }
  return { texts, before, after: results[0] as CheckResult, origins, applied, withdrawn };
}

function positionsIn(texts: ReadonlyMap<string, string>, textOf: TextOf): Positions {
  return new Positions((file) => texts.get(file) ?? textOf(file));
}
