import type { Rule } from '@angular-devkit/schematics';
import { surveySources } from '../../src/engine/survey-modules';
import { loadToolchain, preloadAngular } from '../../src/ngtsc/toolchain';
import { printable } from '../../src/reporters/terminal';
import { uniqueBy } from '../../src/util/collections';
import { stringAt } from '../../src/util/json/value';
import { table } from '../../src/util/words';
import { defineRule } from '../../src/workspace/define-rule';
import { allPrograms, chosenProjects, programsOf } from '../../src/workspace/programs';
import { requireProject, requireWorkspace } from '../../src/workspace/workspace';
import { setBudgets } from './budgets';
import { buildMeter } from './build/measure';
import { promoteFlags } from './flags/promote';
import { banExplicitAny, eslintConfigsFor } from './lint/no-explicit-any';
import type { Row, StrictConfigOptions } from './options';
import { setSideEffects } from './side-effects/set-side-effects';
import { requestsFor } from './survey';

export default function strictConfig(options: StrictConfigOptions): Rule {
  return defineRule(async (files, logger) => {
    const workspace = requireWorkspace(files.root, files.read);
    const projects = chosenProjects(files, workspace, options.project);
    const programs = allPrograms(files, workspace);
    await preloadAngular(files.root);
    const toolchain = loadToolchain(files.root);
    const rows: Row[] = [];

    if (options.flags !== 'none') {
      rows.push(...(await promoteFlags(files, programs, projects, options.preset, options.flags)));
    }
    for (const project of projects) {
      const done: Row[] = [];
      const measure = buildMeter(files, workspace, project);
      // `sideEffects` comes first, because it changes the sizes that budgets are set from.
      if (options.sideEffects) {
        const requests = requestsFor(files, programsOf(files, workspace, project));
        done.push(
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
        done.push(
          ...(await setBudgets(
            workspace,
            project,
            options.budgets === 'auto' ? measure : undefined,
          )),
        );
      }
      rows.push(
        ...(projects.length > 1 && done.length > 0 ? [[`${project}:`, '', ''] as const] : []),
        ...done,
      );
    }
    const configs = projects
      .map((project) =>
        eslintConfigsFor(files, stringAt(requireProject(workspace, project), 'root') ?? ''),
      )
      .filter((list) => options.lint && list.length > 0);
    if (configs.length > 0) {
      const sources = surveySources(toolchain, requestsFor(files, programs));
      const results = configs.map((list) => banExplicitAny(files, list, toolchain.ts, sources));
      // Projects that share an ESLint config get one row: the first, which reports the edit. The
      // key is the config's name, which starts the row's last column.
      rows.push(
        ...uniqueBy(results, (result) => /^[^\s;:]+/.exec(result[0]?.[2] ?? '')?.[0] ?? '').flat(),
      );
    }

    files.writeJson(workspace.file, workspace.json);
    logger.info(printable(table([['Setting', 'Outcome', 'Why'], ...rows], '').join('\n')));
  });
}
