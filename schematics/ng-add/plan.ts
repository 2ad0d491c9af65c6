import * as path from 'node:path';
import { getObjectAt, getStringAt } from '../../src/util/json/value';
import { findCheckTargets } from '../../src/workspace/check-target';
import { listOptionLayers, resolveOptions } from '../../src/workspace/configurations';
import type { Build } from '../../src/workspace/program-request';
import { findRealBuild } from '../../src/workspace/programs';
import { BUILD_BUILDER, getBuilder, getStockBuilder } from '../../src/workspace/unwrap';
import { findTarget, type TargetEntry, type Workspace } from '../../src/workspace/workspace';

/** A project that can be set up, and the build that its strict build is to match. */
export interface ProjectSetupPlan {
  readonly target: TargetEntry;
  /** The configuration that CI builds: an existing `ci`, or the one that a new `ci` is based on. */
  readonly configuration: string | undefined;
  readonly build: Build;
  /** The build's tsconfig, from the workspace root. */
  readonly tsConfig: string;
}

export function isSetUp(workspace: Workspace, project: string): boolean {
  const build = findTarget(workspace, project, 'build');
  const isGated =
    build &&
    getBuilder(build) === BUILD_BUILDER &&
    listOptionLayers(build).some((layer) => 'strictTsConfig' in layer);
  return isGated === true || findCheckTargets(workspace, project).length > 0;
}

/** Returns a project's setup plan, or the reason why the project cannot be set up. */
export function planProject(workspace: Workspace, project: string): ProjectSetupPlan | string {
  const target = findRealBuild(workspace, project);
  if (!target) {
    return 'it has no build target';
  }
  const configurations = getObjectAt(target.json, 'configurations');
  const configuration =
    ['ci', 'production'].find((name) => name in configurations) ??
    (getStringAt(target.json, 'defaultConfiguration') || undefined);
  const options = resolveOptions(target, configuration);
  const tsConfig = getStringAt(options, 'tsConfig');
  return tsConfig
    ? { target, configuration, build: { builder: getStockBuilder(target), options }, tsConfig }
    : 'its build target has no "tsConfig"';
}

/**
 * Finds an unused path for a project's file. It tries `tsconfig.ci.json`, for example, then
 * `tsconfig.ci.app.json`, then `tsconfig.ci.app2.json`.
 */
export function findUnusedFileName(
  folder: string,
  formatName: (tag: string) => string,
  project: string,
  isTaken: (file: string) => boolean,
): string {
  const slug = project.replace(/[^\w-]+/g, '-').replace(/^-/, '');
  for (let attempt = 0; ; attempt++) {
    const tag = attempt === 0 ? '' : `.${slug}${attempt > 1 ? attempt : ''}`;
    const file = path.posix.join(folder, formatName(tag));
    if (!isTaken(file)) {
      return file;
    }
  }
}
