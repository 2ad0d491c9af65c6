import type { Snapshot } from '../cache/snapshot';
import { ADDED_LATER, CHECKS, UNSAFE_SIDE_EFFECT } from '../checks/registry';
import { severityOf } from '../config/check-settings';
import { strictnessOf } from '../config/strictness';
import { isInNodeModules, relativePath } from '../util/files/paths';
import type { Run } from './run';

/** Describes which flags and checks a run enforces, and which compiler versions it uses. */
export function settingsOf({
  config: { chain, settings },
  checks,
  toolchain,
  request,
}: Run): Snapshot['settings'] {
  const severities = new Map([
    ...checks.codes.map((code) => [code, undefined] as const),
    ...CHECKS.map((check) => [check.name, severityOf(check, settings)] as const),
    ...checks.active.map(({ code, severity }) => [code, severity] as const),
  ]);
  return {
    strictness: strictnessOf(chain, toolchain.versions, severities),
    // Keep only the major and minor versions: `20.1.3` becomes `20.1`.
    compilers:
      `Angular ${toolchain.versions.angular}, TypeScript ${toolchain.versions.typescript}`.replace(
        /(\d+\.\d+)[^,]*/g,
        '$1',
      ),
    setUpBy: [...chain.map(({ path }) => path), ...checks.files]
      .filter((file) => !isInNodeModules(file))
      .map((file) => relativePath(request.workspaceRoot, file)),
    uncounted: [
      ...ADDED_LATER.filter((name) => !settings.categories.has(name)),
      ...(severityOf(UNSAFE_SIDE_EFFECT, settings) === 'error' ? [UNSAFE_SIDE_EFFECT.name] : []),
    ],
  };
}
