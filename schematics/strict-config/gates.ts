import { compareWithBaseline } from '../../src/baseline/compare';
import { reviseBaseline, UPDATE_POLICY } from '../../src/baseline/revise';
import { readCheckSettings } from '../../src/config/check-settings';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { FixedBaseline } from '../../src/gate/fix/fixed-baseline';
import { Gate } from '../../src/gate/gate';
import type { GateOptions } from '../../src/gate/options';
import { listProjectChecks } from '../../src/gate/project-checks';
import { mergeSpecResults } from '../../src/gate/specs';
import type { Finding } from '../../src/model/finding';
import type { ProgramRequest } from '../../src/model/request';
import type { CheckResult } from '../../src/model/result';
import { passIfEmpty } from '../../src/ngtsc/program-config';
import { type Logger, toPrintable } from '../../src/reporters/terminal';
import { ensureObject } from '../../src/util/json/value';
import { UserError } from '../../src/util/user-error';
import type { ProjectFiles } from '../../src/workspace/project-files';
import type { Workspace } from '../../src/workspace/workspace';
import { checkAndCache } from '../shared/run-compiler';
import { formatErrors } from './assert/asserted-program';

/** The strict check of one project, whose baselines keep count of the debt. */
export class ProjectGate {
  private readonly baseline: FixedBaseline;
  private readonly specBaseline: FixedBaseline;

  constructor(
    readonly project: string,
    readonly options: GateOptions,
  ) {
    this.baseline = new FixedBaseline(options);
    this.specBaseline = new FixedBaseline({ ...options, baseline: options.specs.baseline });
  }

  /** Throws unless the check passes, because the new baseline would accept whatever fails it. */
  async requireGreen(logger: Logger): Promise<void> {
    const gate = new Gate(this.options, logger);
    const outcome = await gate
      .prepare()
      .then(() => gate.check())
      .finally(() => gate.close());
    if (outcome instanceof UserError) {
      throw outcome;
    }
    const { findings = [], incomplete = [] } = outcome?.verdict ?? {};
    const errors = findings.filter(({ baselined, severity }) => !baselined && severity === 'error');
    if (errors.length + incomplete.length > 0) {
      throw new UserError(
        this.project,
        toPrintable(['its strict check fails.', ...incomplete].join(' ')) + formatErrors(errors),
        `Make \`${this.options.checkCommand}\` pass first. Nothing was changed.`,
      );
    }
  }

  /**
   * Turns on some checks, and writes the baselines for the edited files. Returns the findings that they
   * accept.
   */
  async recordFindings(files: ProjectFiles, checks: readonly string[]): Promise<Finding[]> {
    const { request, baseline, specs } = this.options;
    [request, ...(specs.baseline ? specs.requests : [])].forEach((item) =>
      turnOnChecks(files, item, checks),
    );
    const result = await checkAndCache(files, request);
    this.record(files, baseline, this.baseline, request, result);
    const specResults: CheckResult[] = [];
    for (const item of specs.baseline ? specs.requests : []) {
      specResults.push(await checkAndCache(files, item).catch(passIfEmpty));
    }
    const [specRequest] = specs.requests;
    if (!specRequest || specResults.length === 0) {
      return [...result.findings];
    }
    const merged = mergeSpecResults(result, specResults);
    this.record(files, specs.baseline, this.specBaseline, specRequest, merged);
    return [...result.findings, ...merged.findings];
  }

  private record(
    files: ProjectFiles,
    file: string | undefined,
    baseline: FixedBaseline,
    request: ProgramRequest,
    result: CheckResult,
  ): void {
    if (result.incomplete.length > 0) {
      throw new UserError(
        files.getRelativePath(request.tsConfig),
        toPrintable(`the check stopped early. ${result.incomplete.join(' ')}`),
        'Nothing was changed.',
      );
    }
    baseline.assertUnchanged();
    const { original } = baseline;
    const comparison =
      original && compareWithBaseline(result, original, { ...request, overlay: files.overlay });
    const text =
      comparison && reviseBaseline(original, comparison, result.coverage, UPDATE_POLICY).text;
    if (file !== undefined && text !== undefined) {
      files.write(file, text);
    }
  }
}

/**
 * Lists the strict checks that have a baseline. An edit can reach any project, so all are listed.
 * Throws if one of the given projects has none.
 */
export function listGates(
  files: ProjectFiles,
  workspace: Workspace,
  projects: readonly string[],
): ProjectGate[] {
  const gates = listProjectChecks(files.root, workspace).map(
    ({ project, options }) => new ProjectGate(project, options),
  );
  const missing = projects.find((name) => !gates.some(({ project }) => project === name));
  if (missing !== undefined) {
    throw new UserError(
      workspace.file,
      `"${missing}" has no strict check with a baseline, which this needs to keep count of the findings.`,
      'Run `ng add ng-strict` first.',
    );
  }
  return gates;
}

/** Makes some checks errors, except those that the user has suppressed. */
function turnOnChecks(
  files: ProjectFiles,
  { tsConfig }: ProgramRequest,
  checks: readonly string[],
): void {
  const { categories } = readCheckSettings(readTsConfigChain(files.root, tsConfig, files.read));
  const json = files.readJson(tsConfig);
  checks
    .filter((name) => (categories.get(name) ?? 'warning') === 'warning')
    .forEach((name) => (ensureObject(json, 'ngStrictOptions', 'checks')[name] = 'error'));
  files.writeJson(tsConfig, json);
}
