import { resolvePath } from '../util/files/paths';
import { getObjectAt, getStringAt } from '../util/json/value';
import { readWorkspace } from './workspace';

/**
 * Returns the folder for cached snapshots, or `undefined` if caching is off. It follows the CLI's
 * `cli.cache` settings.
 *
 * @param cacheOption The builder's `cache` option. If set, it decides whether caching is on.
 */
export function resolveCacheFolder(
  workspaceRoot: string,
  cacheOption: boolean | undefined,
  env: NodeJS.ProcessEnv,
): string | undefined {
  const settings = getObjectAt(
    cacheOption === false ? {} : readWorkspace(workspaceRoot)?.json,
    'cli',
    'cache',
  );
  const environment = ['1', 'true'].includes(env['CI']?.toLowerCase() ?? '') ? 'ci' : 'local';
  const isOn =
    cacheOption ??
    (settings['enabled'] !== false &&
      [environment, 'all'].includes(getStringAt(settings, 'environment') ?? 'local'));
  return isOn
    ? resolvePath(workspaceRoot, getStringAt(settings, 'path') ?? '.angular/cache', 'ng-strict')
    : undefined;
}
