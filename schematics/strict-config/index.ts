import '../../src/util/node-version';
import type { Rule } from '@angular-devkit/schematics';
import { loadOwnSourceFiles } from '../../src/engine/open-program';
import { loadToolchain, preloadAngular } from '../../src/ngtsc/toolchain';
import { toPrintable } from '../../src/reporters/terminal';
import { uniqueBy } from '../../src/util/collections';
import { getStringAt } from '../../src/util/json/value';
import { UserError } from '../../src/util/user-error';
import { formatTable } from '../../src/util/words';
import { defineRule } from '../../src/workspace/define-rule';
import { listAllPrograms, selectProjects, listProjectPrograms } from '../../src/workspace/programs';
import { requireProject, requireWorkspace } from '../../src/workspace/workspace';
import { assertStrict } from './assert';
import { setBudgets } from './budgets';
import { createBuildMeasurer } from './build/measure';
import { promoteFlags } from './flags';
import { banExplicitAny, findEslintConfigs } from './lint/no-explicit-any';
import type { SummaryRow, StrictConfigOptions } from './options';
import { listReadyComponents } from './ready-for';
import { setSideEffects } from './side-effects/set-side-effects';
import { createSurveyRequests } from './survey';

export default function strictConfig(options: StrictConfigOptions): Rule {
  return defineRule(async (files, logger) => {
    const workspace = requireWorkspace(files.root, files.read);
    const projects = selectProjects(files, workspace, options.project);
    if (options.readyFor && options.assert) {
      throw new UserError('ready-for', 'it is a step of its own.', 'Run it without --assert.');
    }
    if (options.assert) {
      return assertStrict(files, workspace, projects, options, logger);
    }
    if (options.only?.length) {
      throw new UserError('only', 'it only narrows --assert.', 'Add --assert.');
    }
    if (options.readyFor) {
      return listReadyComponents(files, workspace, projects, options.readyFor, logger);
    }
    const programs = listAllPrograms(files, workspace);
    await preloadAngular(files.root);
    const toolchain = loadToolchain(files.root);
    const rows: SummaryRow[] = [];

    if (options.flags !== 'none') {
      rows.push(...(await promoteFlags(files, programs, projects, options.preset, options.flags)));
    }
    for (const project of projects) {
      const projectRows: SummaryRow[] = [];
      const measure = createBuildMeasurer(files, workspace, project);
      // `sideEffects` comes first, because it changes the sizes that budgets are set from.
      if (options.sideEffects) {
        const requests = createSurveyRequests(
          files,
          listProjectPrograms(files, workspace, project),
        );
        projectRows.push(
          ...(await setSideEffects(
            files,
            requireProject(workspace, project),
            requests,
            toolchain,
            measure,
          )),
        );
      }
      if (options.budgets !== 'none') {
        projectRows.push(
          ...(await setBudgets(
            workspace,
            project,
            options.budgets === 'auto' ? measure : undefined,
          )),
        );
      }
      rows.push(
        ...(projects.length > 1 && projectRows.length > 0
          ? [[`${project}:`, '', ''] as const]
          : []),
        ...projectRows,
      );
    }
    const configs = projects
      .map((project) =>
        findEslintConfigs(files, getStringAt(requireProject(workspace, project), 'root') ?? ''),
      )
      .filter((list) => options.lint && list.length > 0);
    if (configs.length > 0) {
      const sources = loadOwnSourceFiles(toolchain, createSurveyRequests(files, programs));
      const results: SummaryRow[][] = [];
      for (const list of configs) {
        results.push(await banExplicitAny(files, list, toolchain.ts, sources));
      }
      // Projects that share an ESLint config get one row: the first, which reports the edit. The
      // key is the config's name, which starts the row's last column.
      rows.push(
        ...uniqueBy(results, (result) => /^[^\s;:]+/.exec(result[0]?.[2] ?? '')?.[0] ?? '').flat(),
      );
    }

    files.writeJson(workspace.file, workspace.json);
    logger.info(toPrintable(formatTable([['Setting', 'Outcome', 'Why'], ...rows], '').join('\n')));
  });
}
