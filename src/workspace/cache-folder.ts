import { resolvePath } from '../util/files/paths';
import { objectAt, stringAt } from '../util/json/value';
import { readWorkspace } from './workspace';

/**
 * Where to keep snapshots, by the rules of the CLI's `cli.cache`, or `undefined` for nowhere.
 *
 * @param wanted The `cache` option, which overrules them.
 */
export function cacheFolder(
  workspaceRoot: string,
  wanted: boolean | undefined,
  env: NodeJS.ProcessEnv,
): string | undefined {
  const settings = objectAt(
    wanted === false ? {} : readWorkspace(workspaceRoot)?.json,
    'cli',
    'cache',
  );
  const here = ['1', 'true'].includes(env['CI']?.toLowerCase() ?? '') ? 'ci' : 'local';
  const isOn =
    wanted ??
    (settings['enabled'] !== false &&
      [here, 'all'].includes(stringAt(settings, 'environment') ?? 'local'));
  return isOn
    ? resolvePath(workspaceRoot, stringAt(settings, 'path') ?? '.angular/cache', 'ng-strict')
    : undefined;
}
