import '../../src/util/node-version';
import type { Rule } from '@angular-devkit/schematics';
import { readInstalledVersions, getUntestedVersionWarning } from '../../src/config/versions';
import type { CheckResult } from '../../src/model/result';
import { ensureObject } from '../../src/util/json/value';
import { UserError } from '../../src/util/user-error';
import { findCheckTargets } from '../../src/workspace/check-target';
import { formatTargetName } from '../../src/workspace/configurations';
import { defineRule } from '../../src/workspace/define-rule';
import { readDeclaredGate } from '../../src/workspace/declared-gate';
import { ProjectFiles } from '../../src/workspace/project-files';
import { addStandIns } from '../../src/workspace/stand-ins';
import {
  listProjectNames,
  requireProject,
  requireWorkspace,
  STAND_IN_SUFFIX,
  type Workspace,
} from '../../src/workspace/workspace';
import { wrapDependents, wrapStrictBuilds } from '../../src/workspace/wrap';
import { addCollection } from '../shared/schematic-collections';
import { type ProjectSetupResult, addProject } from './add-project';
import { addSpecs } from './add-specs';
import { formatNextSteps } from './next-steps';
import type { AddOptions } from './options';
import { isSetUp, planProject } from './plan';
import { checkForBaseline } from './record-baseline';
import { formatStockOnlyCommands } from './stock-commands';

export default function ngAdd(options: AddOptions): Rule {
  return defineRule(async (files, logger) => {
    const workspace = requireWorkspace(files.root, files.read);
    const warning = getUntestedVersionWarning(readInstalledVersions(files.root));
    if (warning) {
      logger.warn(warning);
    }
    if (options.project !== undefined) {
      requireProject(workspace, options.project);
    }
    const projects =
      options.project === undefined ? listProjectNames(workspace) : [options.project];

    const lines: string[] = [];
    const added: ProjectSetupResult[] = [];
    const skipped: string[] = [];
    for (const project of projects) {
      const plan = isSetUp(workspace, project) ? undefined : planProject(workspace, project);
      if (typeof plan === 'string') {
        skipped.push(`${project}: skipped, because ${plan}.`);
        continue;
      }
      const setupResult = plan && (await addProject(files, workspace, plan, options));
      added.push(...(setupResult ? [setupResult] : []));
      const changes = [
        ...(setupResult?.changes ?? []),
        ...(options.specs
          ? await coverSpecs(files, workspace, project, setupResult?.result, options)
          : []),
      ];
      lines.push(
        ...(changes.length > 0
          ? [`${project}:`, ...changes.map((change) => `  ${change}`)]
          : [`${project}: already set up, and left as it is.`]),
      );
    }
    if (lines.length === 0) {
      throw new UserError(
        workspace.file,
        ['there is no project to set up.', ...skipped].join('\n  '),
        'ng-strict needs a project whose "build" target has a "tsConfig".',
      );
    }

    const wrapped = options.wrap
      ? [...wrapStrictBuilds(workspace), ...wrapDependents(workspace)].map(formatTargetName)
      : [];
    if (wrapped.length > 0) {
      lines.push(
        `These targets use the build, so they got a wrapper too and work as before: ${wrapped.join(', ')}.`,
      );
    }
    const standIns = addStandIns(
      workspace,
      added.map(({ project }) => project),
    ).map((target) => formatTargetName(target) + STAND_IN_SUFFIX);
    if (standIns.length > 0) {
      lines.push(
        `You never run these new targets, which let \`ng update\` and other packages' \`ng add\` find your settings: ${standIns.join(', ')}.`,
      );
    }
    addCollection(workspace);
    files.writeJson(workspace.file, workspace.json);
    logger.info(
      [
        ...lines,
        ...skipped,
        ...(added.length > 0 ? formatStockOnlyCommands(workspace) : []),
        ...formatNextSteps(files, workspace, added, options.preset),
      ].join('\n'),
    );
  });
}

function coverSpecs(
  files: ProjectFiles,
  workspace: Workspace,
  project: string,
  knownBuildResult: CheckResult | undefined,
  options: AddOptions,
): Promise<string[]> {
  const check = findCheckTargets(workspace, project)[0]?.check;
  const request = check && readDeclaredGate(files.root, workspace, check)?.request;
  if (!check || !request) {
    return Promise.resolve(['It has no check target that could cover its specs.']);
  }
  const getBuildResult = async (): Promise<CheckResult> =>
    knownBuildResult ?? checkForBaseline(files, request, 'the baseline of the specs');
  return addSpecs(
    files,
    workspace,
    { project, options: ensureObject(check.json, 'options'), getBuildResult },
    options,
  );
}
