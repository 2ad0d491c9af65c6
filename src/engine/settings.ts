import type { Snapshot } from '../cache/snapshot';
import { CHECKS_ADDED_LATER, CHECKS, UNSAFE_SIDE_EFFECT } from '../checks/registry';
import { getCheckSeverity } from '../config/check-settings';
import { computeStrictness } from '../config/strictness';
import { isInNodeModules, getRelativePath } from '../util/files/paths';
import type { Run } from './run';

/**
 * Describes a run's settings: the flags and checks that it enforces, its compiler versions, the files
 * that configure it, and the checks whose warnings do not count toward `maxWarnings`.
 */
export function describeRunSettings({
  config: { chain, settings },
  checks,
  toolchain,
  request,
}: Run): Snapshot['settings'] {
  const severities = new Map([
    ...checks.codes.map((code) => [code, undefined] as const),
    ...CHECKS.map((check) => [check.name, getCheckSeverity(check, settings)] as const),
    ...checks.active.map(({ code, severity }) => [code, severity] as const),
  ]);
  return {
    strictness: computeStrictness(chain, toolchain.versions, severities),
    // Keep only the major and minor versions: `20.1.3` becomes `20.1`.
    compilers:
      `Angular ${toolchain.versions.angular}, TypeScript ${toolchain.versions.typescript}`.replace(
        /(\d+\.\d+)[^,]*/g,
        '$1',
      ),
    setUpBy: [...chain.map(({ path }) => path), ...checks.files]
      .filter((file) => !isInNodeModules(file))
      .map((file) => getRelativePath(request.workspaceRoot, file)),
    uncounted: [
      ...CHECKS_ADDED_LATER.filter((name) => !settings.categories.has(name)),
      ...(getCheckSeverity(UNSAFE_SIDE_EFFECT, settings) === 'error'
        ? [UNSAFE_SIDE_EFFECT.name]
        : []),
    ],
  };
}
