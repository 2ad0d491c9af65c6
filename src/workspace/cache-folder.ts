import { resolvePath } from '../util/files/paths';
import { objectAt, stringAt } from '../util/json/value';
import { readWorkspace } from './workspace';

/**
 * Returns the folder for cached snapshots, or `undefined` if caching is off. It follows the CLI's
 * `cli.cache` settings.
 *
 * @param cacheOption The builder's `cache` option. If set, it decides whether caching is on.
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
