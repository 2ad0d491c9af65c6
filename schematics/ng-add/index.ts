import type { Rule } from '@angular-devkit/schematics';
import { installedVersions, untestedVersionWarning } from '../../src/config/versions';
import { UserError } from '../../src/util/user-error';
import { labelOf } from '../../src/workspace/configurations';
import { defineRule } from '../../src/workspace/define-rule';
import { projectNames, requireProject, requireWorkspace } from '../../src/workspace/workspace';
import { wrapDependents, wrapStrictBuilds } from '../../src/workspace/wrap';
import { addCollection } from '../shared/schematic-collections';
import { type Added, addProject } from './add-project';
import type { AddOptions } from './options';
import { isSetUp, planProject } from './plan';

export default function ngAdd(options: AddOptions): Rule {
  return defineRule(async (files, logger) => {
    const workspace = requireWorkspace(files.root, files.read);
    const warning = untestedVersionWarning(installedVersions(files.root));
    if (warning) {
      logger.warn(warning);
    }
    if (options.project !== undefined) {
      requireProject(workspace, options.project);
    }
    const projects = options.project === undefined ? projectNames(workspace) : [options.project];

    const lines: string[] = [];
    const added: Added[] = [];
    const skipped: string[] = [];
    for (const project of projects) {
      const plan = isSetUp(workspace, project) ? undefined : planProject(workspace, project);
      if (plan === undefined) {
        lines.push(`${project}: already set up, and left as it is.`);
      } else if (typeof plan === 'string') {
        skipped.push(`${project}: skipped, because ${plan}.`);
      } else {
        const result = await addProject(files, workspace, plan, options);
        added.push(result);
        lines.push(`${project}:`, ...result.changes.map((change) => `  ${change}`));
      }
    }
    if (lines.length === 0) {
      throw new UserError(
        workspace.file,
        ['there is no project to set up.', ...skipped].join('\n  '),
        'ng-strict needs a project whose "build" target has a "tsConfig".',
      );
    }

    const wrapped = options.wrap
      ? [...wrapStrictBuilds(workspace), ...wrapDependents(workspace)].map(labelOf)
      : [];
    if (wrapped.length > 0) {
      lines.push(`Also wrapped, so that they still see the stock build: ${wrapped.join(', ')}.`);
    }
    addCollection(workspace);
    files.writeJson(workspace.file, workspace.json);
    logger.info([...lines, ...skipped, ...nextSteps(added)].join('\n'));
  });
}

function nextSteps(added: readonly Added[]): string[] {
  return added.length === 0
    ? []
    : [
        '',
        'Next:',
        ...added.map(({ gate }) => `  Commit these files, and run \`${gate}\` in CI.`),
        '  Run `ng generate strict-config` to turn on for good what the code is ready for.',
        ...(added.some(({ isWrapped }) => isWrapped)
          ? ["  For `ng update` and other packages' `ng add`, use `npx ng-strict stock -- ng …`."]
          : []),
        '',
      ];
}
