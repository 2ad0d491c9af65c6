import type { Target } from '@angular-devkit/architect';
import { stringAt } from '../util/json/value';
import { shellWord } from '../util/words';
import { architect } from './devkit';
import { builderOf, CHECK } from './unwrap';
import { targetEntries, type TargetEntry, type Workspace } from './workspace';

/** Formats the command line that runs a target, such as `ng run app:check`. */
export function runCommand(target: Target, cli = 'ng'): string {
  return `${cli} run ${shellWord(architect().targetStringFromTarget(target))}`;
}

/** Parses a `buildTarget` option. Omitted parts default to `project` and its `build` target. */
export function referencedTarget(
  specifier: string | undefined,
  project: string,
): Target | undefined {
  return specifier?.includes(':')
    ? architect().targetFromTargetString(specifier, project, 'build')
    : undefined;
}

/** Finds the project's check targets that refer to one of its builds, each with that build. */
export function checkTargetsOf(
  workspace: Workspace,
  project: string,
): { check: TargetEntry; build: Target }[] {
  return targetEntries(workspace, project).flatMap((check) => {
    const build = referencedTarget(stringAt(check.json, 'options', 'buildTarget'), project);
    return builderOf(check) === CHECK && build?.project === project ? [{ check, build }] : [];
  });
}

/** Finds the command that runs a strict build's check without the build, if a target does that. */
export function checkCommandFor(workspace: Workspace, target: Target): string | undefined {
  const configurations = target.configuration?.split(',') ?? [];
  const found = checkTargetsOf(workspace, target.project).find(
    ({ check, build }) =>
      build.target === target.target &&
      (!build.configuration || configurations.includes(build.configuration)) &&
      stringAt(check.json, 'options', 'tsConfig') === undefined,
  );
  return found && runCommand({ project: target.project, target: found.check.name });
}
