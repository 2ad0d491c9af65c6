import type { CheckResult } from '../../src/model/result';
import { quoteShellArgument } from '../../src/util/words';
import { formatRunCommand } from '../../src/workspace/check-target';
import { createProgramRequest } from '../../src/workspace/program-request';
import type { ProjectFiles } from '../../src/workspace/project-files';
import { listProjectNames, type Workspace } from '../../src/workspace/workspace';
import type { AddOptions } from './options';
import { findReasonNotToWrap } from './other-tools';
import type { ProjectSetupPlan } from './plan';
import { checkForBaseline, recordBaseline } from './record-baseline';
import { writeStrictTsConfig } from './strict-files';
import { addCheckTarget, addStrictCiConfiguration, keepDefaultExtractor } from './targets';

/** The result of setting up one project, with the messages for the user. */
export interface ProjectSetupResult {
  readonly project: string;
  readonly changes: readonly string[];
  /** The command to run in CI. */
  readonly ciCommand: string;
  /** The command that runs the check without the build. */
  readonly checkCommand: string;
  /** The check result that the baseline was recorded from. */
  readonly result: CheckResult | undefined;
}

/** Sets up one project: its strict tsconfig, baseline, `ci` configuration and check target. */
export async function addProject(
  files: ProjectFiles,
  workspace: Workspace,
  plan: ProjectSetupPlan,
  options: AddOptions,
): Promise<ProjectSetupResult> {
  const { project } = plan.target;
  const written = writeStrictTsConfig(files, project, plan.tsConfig, options.preset);
  const { strictTsConfig } = written;
  const baseline = options.skipBaseline ? undefined : written.baseline;
  const changes = [...written.changes];
  let result: CheckResult | undefined;
  if (baseline) {
    const request = createProgramRequest(files.root, strictTsConfig, plan.build);
    result = await checkForBaseline(files, request, baseline);
    changes.push(
      ...(await recordBaseline(files, baseline, result, [{ request, result }], written.eol)),
    );
  }

  const gateFiles = { strictTsConfig, ...(baseline && { baseline }) };
  const obstacle = options.wrap ? findReasonNotToWrap(files, workspace, plan.target) : undefined;
  const isWrapped = options.wrap && !obstacle;
  if (isWrapped) {
    addStrictCiConfiguration(plan, gateFiles);
    keepDefaultExtractor(workspace, plan, files.root);
    changes.push(
      plan.configuration === 'ci'
        ? 'Your "ci" configuration now runs the strict check too.'
        : `The "ci" configuration builds ${plan.configuration ? `"${plan.configuration}"` : 'as before'} and runs the strict check beside it.`,
    );
  } else if (obstacle) {
    changes.push(
      `The builders stay as they are, because ${obstacle}. In CI, run the check beside your build.`,
    );
  }
  const checkCommand = formatRunCommand({
    project,
    target: addCheckTarget(plan, isWrapped ? undefined : gateFiles),
  });
  changes.push(`\`${checkCommand}\` runs the check alone.`);
  const name = listProjectNames(workspace).length > 1 ? ` ${quoteShellArgument(project)}` : '';
  return {
    project,
    changes,
    ciCommand: isWrapped ? `ng build${name} -c ci` : checkCommand,
    checkCommand,
    result,
  };
}
