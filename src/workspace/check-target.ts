import type { Target } from '@angular-devkit/architect';
import { stringAt } from '../util/json/value';
import { shellWord } from '../util/words';
import { architect } from './devkit';
import { builderOf, CHECK } from './unwrap';
import { targetEntries, type TargetEntry, type Workspace } from './workspace';

/** The command line that runs a target. */
export function runCommand(target: Target, cli = 'ng'): string {
  return `${cli} run ${shellWord(architect().targetStringFromTarget(target))}`;
}

/** The target that a `buildTarget` option names. Parts left out are the project's own build. */
export function referencedTarget(
  specifier: string | undefined,
  project: string,
): Target | undefined {
  return specifier?.includes(':')
    ? architect().targetFromTargetString(specifier, project, 'build')
    : undefined;
}

/** The project's check targets that check one of its builds, each with that build. */
export function checkTargetsOf(
  workspace: Workspace,
  project: string,
): { check: TargetEntry; build: Target }[] {
  return targetEntries(workspace, project).flatMap((check) => {
    const build = referencedTarget(stringAt(check.json, 'options', 'buildTarget'), project);
    return builderOf(check) === CHECK && build?.project === project ? [{ check, build }] : [];
  });
}

/** The command that runs the check of a strict build alone, where the workspace has one. */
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
