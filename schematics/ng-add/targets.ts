import { findPackage } from '../../src/config/versions';
import {
  ensureObject,
  type JsonObject,
  getObjectAt,
  setAfter,
  getStringAt,
} from '../../src/util/json/value';
import {
  BUILD_BUILDER,
  CHECK_BUILDER,
  getDefaultExtractor,
  EXTRACT_I18N_BUILDER,
  isWrapped,
} from '../../src/workspace/unwrap';
import { requireProject, type Workspace } from '../../src/workspace/workspace';
import { wrapTarget } from '../../src/workspace/wrap';
import type { ProjectSetupPlan } from './plan';

/** A project's strict tsconfig and baseline, as paths from the workspace root. */
export interface GateFiles {
  readonly strictTsConfig: string;
  readonly baseline?: string;
}

/** Wraps the build and adds a strict `ci` configuration. An existing `ci` keeps its options. */
export function addStrictCiConfiguration(
  { target, configuration }: ProjectSetupPlan,
  files: GateFiles,
): void {
  if (!isWrapped(target)) {
    wrapTarget(target, BUILD_BUILDER);
  }
  const basedOn = configuration && configuration !== 'ci' ? { basedOn: configuration } : {};
  Object.assign(ensureObject(target.json, 'configurations', 'ci'), basedOn, files);
}

export function findUnusedCheckName(targets: JsonObject): string {
  let name = 'check';
  for (let attempt = 1; name in targets; attempt++) {
    name = `strict-check${attempt > 1 ? attempt : ''}`;
  }
  return name;
}

/**
 * Adds the check target and returns its name. Without `files`, the target takes its strict tsconfig
 * and baseline from the build's `ci` configuration.
 */
export function addCheckTarget(
  { target, configuration }: ProjectSetupPlan,
  files?: GateFiles,
): string {
  const name = findUnusedCheckName(target.siblings);
  const buildTarget = [target.project, target.name, files ? configuration : 'ci']
    .filter(Boolean)
    .join(':');
  const fileOptions = files && {
    tsConfig: files.strictTsConfig,
    ...(files.baseline && { baseline: files.baseline }),
  };
  setAfter(target.siblings, target.name, name, {
    builder: CHECK_BUILDER,
    options: { buildTarget, ...fileOptions },
  });
  return name;
}

/**
 * Keeps `ng extract-i18n` working in an application that names no builder for it. The CLI would
 * pick one by the name of the build's builder, which is now ours. Our extract-i18n builder, with no
 * `wraps`, makes the choice that the CLI made before.
 */
export function keepDefaultExtractor(
  workspace: Workspace,
  { target }: ProjectSetupPlan,
  root: string,
): void {
  const isApplication = requireProject(workspace, target.project)['projectType'] === 'application';
  const isInstalled = findPackage(getDefaultExtractor(target.siblings).split(':')[0] ?? '', root);
  if (isApplication && isInstalled && !getStringAt(target.siblings, 'extract-i18n', 'builder')) {
    const extractor = getObjectAt(target.siblings, 'extract-i18n');
    setAfter(extractor, undefined, 'builder', EXTRACT_I18N_BUILDER);
    target.siblings['extract-i18n'] = extractor;
  }
}
