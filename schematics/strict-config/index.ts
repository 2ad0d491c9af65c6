import type { Rule } from '@angular-devkit/schematics';
import { loadToolchain } from '../../src/ngtsc/toolchain';
import { printable } from '../../src/reporters/terminal';
import { uniqueBy } from '../../src/util/collections';
import { stringAt } from '../../src/util/json/value';
import { table } from '../../src/util/words';
import { defineRule } from '../../src/workspace/define-rule';
import { allPrograms, chosenProjects, programsOf } from '../../src/workspace/programs';
import { requireProject, requireWorkspace } from '../../src/workspace/workspace';
import { setBudgets } from './budgets/set-budgets';
import { promoteFlags } from './flags/promote';
import { banExplicitAny, eslintConfigsFor } from './lint/no-explicit-any';
import type { Row, StrictConfigOptions } from './options';
import { setSideEffects } from './side-effects';
import { modulesOf } from './survey';

export default function strictConfig(options: StrictConfigOptions): Rule {
  return defineRule(async (files, logger) => {
    const workspace = requireWorkspace(files.root, files.read);
    const projects = chosenProjects(files, workspace, options.project);
    const programs = allPrograms(files, workspace);
    const toolchain = loadToolchain(files.root);
    const rows: Row[] = [];

    if (options.flags !== 'none') {
      rows.push(...(await promoteFlags(files, programs, projects, options.preset, options.flags)));
    }
    for (const project of projects) {
      const own = programsOf(files, workspace, project);
      const done: Row[] = [];
      // Side effects come first, because they change the sizes that budgets are set from.
      if (options.sideEffects && own[0]) {
        done.push(
          ...setSideEffects(
            files,
            requireProject(workspace, project),
            own[0],
            toolchain.ts,
            modulesOf(files, toolchain, own),
          ),
        );
      }
      if (options.budgets !== 'none') {
        done.push(...(await setBudgets(files, workspace, project, options.budgets)));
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
      const graph = modulesOf(files, toolchain, programs);
      const results = configs.map((list) => banExplicitAny(files, list, toolchain.ts, graph));
      // Projects that share a config get one row: the first, which tells of the edit.
      rows.push(
        ...uniqueBy(results, (result) => /^[^\s;:]+/.exec(result[0]?.[2] ?? '')?.[0] ?? '').flat(),
      );
    }

    files.writeJson(workspace.file, workspace.json);
    logger.info(printable(table([['Setting', 'Outcome', 'Why'], ...rows], '').join('\n')));
  });
}
