import type { Preset } from '../../src/config/flag';
import { FlagPromotion } from '../../src/gate/flags/promotion';
import { createFirstSteps, formatStrictConfigCommand } from '../../src/gate/plan/first-steps';
import { estimateFlagCosts } from '../../src/gate/plan/flag-costs';
import { formatFirstSteps } from '../../src/reporters/plan';
import { listProjectPrograms } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';
import type { Workspace } from '../../src/workspace/workspace';
import type { ProjectSetupResult } from './add-project';

/** Says what to run in CI, and gives the first steps of each new project's plan. */
export function formatNextSteps(
  files: ProjectFiles,
  workspace: Workspace,
  added: readonly ProjectSetupResult[],
  preset: Preset,
): string[] {
  const formatPlan = ({ project, result, checkCommand }: ProjectSetupResult): string[] => {
    const builds = listProjectPrograms(files, workspace, project).slice(0, 1);
    const flags = new FlagPromotion(files, builds, [project], preset).candidateFlags;
    if (!result || result.findings.length + flags.length === 0) {
      return [];
    }
    const steps = createFirstSteps(
      result.findings,
      flags,
      estimateFlagCosts(flags, result.findings),
      {
        check: checkCommand,
        strictConfig: formatStrictConfigCommand(project, workspace),
      },
    );
    return [
      `These are the first steps for ${project}, at a quick look. For the full plan, which may find more free flags, run \`${checkCommand} --plan\`.`,
      '',
      ...formatFirstSteps(steps),
    ];
  };
  return added.length === 0
    ? []
    : [
        '',
        'Next:',
        `  Commit these files, and run ${added.map(({ ciCommand }) => `\`${ciCommand}\``).join(' and ')} in CI.`,
        '',
        ...added.flatMap(formatPlan),
      ];
}
