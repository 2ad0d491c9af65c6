import * as path from 'node:path';
import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { installedVersions } from '../../src/config/versions';
import { formatCodes } from '../../src/reporters/text';
import { lineEndingOf } from '../../src/util/files/text';
import { UserError } from '../../src/util/user-error';
import { count, quotedList, shellWord } from '../../src/util/words';
import { runCommand } from '../../src/workspace/check-target';
import type { ProjectFiles } from '../../src/workspace/project-files';
import { BUILD } from '../../src/workspace/unwrap';
import { projectNames, type Workspace } from '../../src/workspace/workspace';
import { clashingOption } from '../../src/workspace/wrap';
import { ciTsConfig } from './ci-tsconfig';
import type { AddOptions } from './options';
import { freeName, type Plan } from './plan';
import { recordBaseline } from './record-baseline';
import { addCheckTarget, gateBuild, keepDefaultExtractor } from './targets';

/** What was done for one project, in words for the user. */
export interface Added {
  readonly changes: readonly string[];
  /** The command for CI. */
  readonly gate: string;
  readonly isWrapped: boolean;
}

export async function addProject(
  files: ProjectFiles,
  workspace: Workspace,
  plan: Plan,
  options: AddOptions,
): Promise<Added> {
  const { project } = plan.target;
  const chain = readTsConfigChain(files.root, plan.tsConfig, files.read);
  if (!files.isOwn(plan.tsConfig)) {
    throw new UserError(
      plan.tsConfig,
      `the tsconfig of "${project}" is outside the workspace.`,
      'Give the project a tsconfig of its own that extends this one.',
    );
  }
  const folder = path.posix.dirname(files.nameOf(plan.tsConfig));
  const free = (nameWith: (tag: string) => string): string =>
    freeName(folder, nameWith, project, (file) => files.exists(file));
  const strictTsConfig = free((tag) => `tsconfig.ci${tag}.json`);
  const baseline = options.skipBaseline ? undefined : free((tag) => `strict-baseline${tag}.txt`);
  const model = chain.at(-1)?.text ?? '';

  const { json, suppressed } = ciTsConfig(
    chain,
    options.preset,
    installedVersions(files.resolve(folder)),
  );
  files.writeJson(strictTsConfig, json, model);
  const changes = [`${strictTsConfig} says how strict CI is: the ${options.preset} preset.`];
  if (suppressed.length > 0) {
    changes.push(`You had suppressed ${quotedList(suppressed)}, so CI does too.`);
  }
  if (baseline) {
    const findings = await recordBaseline(
      files,
      baseline,
      strictTsConfig,
      plan.build,
      lineEndingOf(model),
    );
    changes.push(
      findings.length > 0
        ? `${baseline} accepts the ${count(findings.length, 'finding')} there are today:`
        : `${baseline} is empty: the code is strict already.`,
      ...formatCodes(findings),
    );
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
  return { changes, gate: isWrapped ? `ng build${name} -c ci` : check, isWrapped };
}
