import { AppFacts } from '../analysis/app-facts';
import type { Snapshot } from '../cache/snapshot';
import type { FileFacts } from '../model/check';
import type { CheckSet } from '../checks/plugins';
import type { Job, ProgramRequest } from '../model/request';
import type { DiagnoseOptions } from '../ngtsc/diagnose';
import type { HostState } from '../ngtsc/host';
import type { ProgramConfig } from '../ngtsc/program-config';
import type { Toolchain } from '../ngtsc/toolchain';

/** A job, with the compilers, settings and checks that it runs with. */
export interface Run extends Pick<DiagnoseOptions, 'onProgress'> {
  /** The records of the finished run that this one updates. */
  readonly earlierRecords?: Snapshot['files'];
  readonly toolchain: Toolchain;
  readonly request: ProgramRequest;
  readonly job: Job;
  readonly config: ProgramConfig;
  readonly checks: CheckSet;
  readonly state: HostState;
  /** Whether to record how the files depend on each other, so that a later run can skip some. */
  readonly recordsDependencies: boolean;
}

/** Whether the job runs ng-strict's own checks, and not only the compilers. */
export function runsOwnChecks({ job }: Run): boolean {
  return !(job.kind === 'fix' ? job.by : job.kind).startsWith('compile');
}

/** Whether Angular has to analyse the classes. TypeScript alone can compile a program of specs. */
export function needsAngular(run: Run): boolean {
  return run.request.skipsTemplates !== true || runsOwnChecks(run);
}

/** Whether a run has edits in memory, and they reach only the files that depend on the edited ones. */
export function hasOnlySourceEdits({ request: { overlay = {} }, config }: Run): boolean {
  return Object.keys(overlay).length > 0 && !config.chain.some(({ path }) => path in overlay);
}

export function createAppFacts(
  { toolchain, state, earlierRecords }: Run,
  facts: readonly FileFacts[],
): AppFacts {
  const earlier = Object.values(earlierRecords ?? {});
  const summaries = new Set(earlier.map((record) => record.facts.summary));
  const hasSameModel =
    earlier.length === facts.length && facts.every(({ summary }) => summaries.has(summary));
  const knownAnswers = hasSameModel
    ? earlier.flatMap(({ answers }) => Object.entries(answers))
    : [];
  return new AppFacts(facts, { toolchain, files: state.inputs }, new Map(knownAnswers));
}
