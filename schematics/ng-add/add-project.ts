import type { CheckResult } from '../../src/model/result';
import { shellWord } from '../../src/util/words';
import { runCommand } from '../../src/workspace/check-target';
import { programRequest } from '../../src/workspace/program-request';
import type { ProjectFiles } from '../../src/workspace/project-files';
import { BUILD } from '../../src/workspace/unwrap';
import { projectNames, type Workspace } from '../../src/workspace/workspace';
import { clashingOption } from '../../src/workspace/wrap';
import type { AddOptions } from './options';
import type { Plan } from './plan';
import { checkForBaseline, recordBaseline } from './record-baseline';
import { writeStrictTsConfig } from './strict-files';
import { addCheckTarget, gateBuild, keepDefaultExtractor } from './targets';

/** The result of setting up one project, with the messages for the user. */
export interface Added {
  readonly changes: readonly string[];
  /** The command to run in CI. */
  readonly gate: string;
  /** The command that runs the check without the build. */
  readonly check: string;
  /** The check result that the baseline was recorded from. */
  readonly result: CheckResult | undefined;
}

/** Sets up one project: its strict tsconfig, baseline, `ci` configuration and check target. */
export async function addProject(
  files: ProjectFiles,
  workspace: Workspace,
  plan: Plan,
  options: AddOptions,
): Promise<Added> {
  const { project } = plan.target;
  const written = writeStrictTsConfig(files, project, plan.tsConfig, options.preset);
  const { strictTsConfig } = written;
  const baseline = options.skipBaseline ? undefined : written.baseline;
  const changes = [...written.changes];
  let result: CheckResult | undefined;
  if (baseline) {
    result = await checkForBaseline(
      files,
      programRequest(files.root, strictTsConfig, plan.build),
      baseline,
    );
    changes.push(...recordBaseline(files, baseline, result, written.eol));
  }

  const gateFiles = { strictTsConfig, ...(baseline && { baseline }) };
  const clash = clashingOption(plan.target, BUILD);
  const isWrapped = options.wrap && !clash;
  if (isWrapped) {
    gateBuild(plan, gateFiles);
    keepDefaultExtractor(workspace, plan, files.root);
    changes.push(
      plan.configuration === 'ci'
        ? 'Your "ci" configuration now runs the strict check too.'
        : `The "ci" configuration builds ${plan.configuration ? `"${plan.configuration}"` : 'as before'} and runs the strict check beside it.`,
    );
  } else if (options.wrap) {
    changes.push(
      `The build is not wrapped, because its builder has an option "${clash ?? ''}" too.`,
    );
  }
  const check = runCommand({
    project,
    target: addCheckTarget(plan, isWrapped ? undefined : gateFiles),
  });
  changes.push(`\`${check}\` runs the check alone.`);
  const name = projectNames(workspace).length > 1 ? ` ${shellWord(project)}` : '';
  return { changes, gate: isWrapped ? `ng build${name} -c ci` : check, check, result };
}
