import type { Target } from '@angular-devkit/architect';
import { getStringAt } from '../util/json/value';
import { quoteShellArgument } from '../util/words';
import { loadArchitect } from './devkit';
import { getBuilder, CHECK_BUILDER } from './unwrap';
import { listProjectTargets, type TargetEntry, type Workspace } from './workspace';

/** Formats the command line that runs a target, such as `ng run app:check`. */
export function formatRunCommand(target: Target, cli = 'ng'): string {
  return `${cli} run ${quoteShellArgument(loadArchitect().targetStringFromTarget(target))}`;
}

/** Parses a `buildTarget` option. Omitted parts default to `project` and its `build` target. */
export function parseBuildTarget(
  specifier: string | undefined,
  project: string,
): Target | undefined {
  return specifier?.includes(':')
    ? loadArchitect().targetFromTargetString(specifier, project, 'build')
    : undefined;
}

/** Finds the project's check targets that refer to one of its builds, each with that build. */
export function findCheckTargets(
  workspace: Workspace,
  project: string,
): { check: TargetEntry; build: Target }[] {
  return listProjectTargets(workspace, project).flatMap((check) => {
    const build = parseBuildTarget(getStringAt(check.json, 'options', 'buildTarget'), project);
    return getBuilder(check) === CHECK_BUILDER && build?.project === project
      ? [{ check, build }]
      : [];
  });
}

/** Finds the command that runs a strict build's check without the build, if a target does that. */
export function findCheckCommand(workspace: Workspace, target: Target): string | undefined {
  const configurations = target.configuration?.split(',') ?? [];
  const found = findCheckTargets(workspace, target.project).find(
    ({ check, build }) =>
      build.target === target.target &&
      (!build.configuration || configurations.includes(build.configuration)) &&
      getStringAt(check.json, 'options', 'tsConfig') === undefined,
  );
  return found && formatRunCommand({ project: target.project, target: found.check.name });
}
