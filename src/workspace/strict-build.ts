import { isDeepStrictEqual } from 'node:util';
import { getArrayAt, getObjectAt, getStringAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { formatQuotedList } from '../util/words';
import { formatTargetName, resolveOptions } from './configurations';
import { findDelegateBuild } from './programs';
import { listUnfinishedSetups } from './unfinished-setups';
import { BUILD_BUILDER, getBuilder, omitWrapperOptions } from './unwrap';
import type { TargetEntry, Workspace } from './workspace';

/** The options of a build that leave the bundle's content as it is. */
const OPTIONS_WITHOUT_EFFECT_ON_BUNDLE = new Set([
  'allowedCommonJsDependencies',
  'budgets',
  'clearScreen',
  'deleteOutputPath',
  'outputPath',
  'poll',
  'progress',
  'statsJson',
  'verbose',
  'watch',
]);

/**
 * Looks for what other tools have done to a build since `ng add`, and returns the warnings to print.
 *
 * @throws {UserError} If a check of this build would pass without reading the app.
 */
export function auditBuild(root: string, workspace: Workspace, build: TargetEntry): string[] {
  const delegate = findDelegateBuild(workspace, build);
  if (delegate) {
    throw new UserError(
      workspace.file,
      `${formatTargetName(build)} hands the app to ${formatTargetName(delegate)}, so a check of its own tsconfig would miss the app's code.`,
      'Run `ng generate ng-strict:remove`, and then `ng add ng-strict` again.',
    );
  }
  return getBuilder(build) === BUILD_BUILDER
    ? [...listUnfinishedSetups(root, workspace, build), ...listUnintendedOverrides(build)]
    : [];
}

/**
 * Warns of each strict configuration whose bundle differs from that of the one it is based on.
 * `ng generate environments`, for example, gives every configuration a file replacement of its own.
 */
function listUnintendedOverrides(build: TargetEntry): string[] {
  const configurations = getObjectAt(build.json, 'configurations');
  return Object.keys(configurations).flatMap((name) => {
    const own = getObjectAt(configurations, name);
    const basedOn = getStringAt(own, 'basedOn');
    if (!basedOn || !('strictTsConfig' in own)) {
      return [];
    }
    const base = resolveOptions(build, basedOn);
    const overrides = Object.keys(omitWrapperOptions(build, own)).filter(
      (key) =>
        !OPTIONS_WITHOUT_EFFECT_ON_BUNDLE.has(key) &&
        !getArrayAt(own, 'intendedOverrides').includes(key) &&
        !isDeepStrictEqual(own[key], base[key]),
    );
    return overrides.length === 0
      ? []
      : `The "${name}" configuration of ${formatTargetName(build)} sets ${formatQuotedList(overrides)}, so its bundle is not that of "${basedOn}". Remove that from "${name}". If you mean it, add there: "intendedOverrides": ${JSON.stringify(overrides)}`;
  });
}
