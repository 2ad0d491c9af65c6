import { isEmpty, getObjectAt, setAfter, getStringAt } from '../util/json/value';
import { parseBuildTarget } from './check-target';
import { listOptionLayers } from './configurations';
import {
  BUILD_BUILDER,
  getBuilder,
  EXTRACT_I18N_BUILDER,
  isWrapped,
  WRAPPER_OPTIONS,
  SERVE_BUILDER,
  getStockBuilder,
  getWrapperName,
  TEST_BUILDER,
} from './unwrap';
import { listAllTargets, findTarget, type TargetEntry, type Workspace } from './workspace';

const STOCK_EXTRACTOR = '@angular/build:extract-i18n';

/** Finds an option of an unwrapped target that has the same name as an option of the wrapper. */
export function findClashingOption(target: TargetEntry, wrapper: string): string | undefined {
  return isWrapped(target)
    ? undefined
    : WRAPPER_OPTIONS.get(wrapper)?.find((key) =>
        listOptionLayers(target).some((layer) => key in layer),
      );
}

/** Sets a target's builder to one of our wrappers, and saves the old builder in `wraps`. */
export function wrapTarget(target: TargetEntry, wrapper: string): void {
  const options = getObjectAt(target.json, 'options');
  const wrapped = getBuilder(target);
  setAfter(options, undefined, 'wraps', wrapped);
  setAfter(target.json, 'builder', 'options', options);
  target.json['builder'] = getWrapperName(wrapper, wrapped);
}

/** Undoes `wrapTarget`. Our options other than `wraps` stay. */
export function unwrapTarget(target: TargetEntry): void {
  const options = getObjectAt(target.json, 'options');
  target.json['builder'] = getStockBuilder(target);
  delete options['wraps'];
  if (isEmpty(options)) {
    delete target.json['options'];
  }
}

/** Whether a target is wrapped and names its stock builder in `wraps`. */
export function hasWrapsOption(target: TargetEntry): boolean {
  return isWrapped(target) && getStringAt(target.json, 'options', 'wraps') !== undefined;
}

/**
 * Wraps each build that has a `strictTsConfig` but a stock builder, and returns those builds. An
 * interrupted `ng-strict stock` leaves builds in that state.
 */
export function wrapStrictBuilds(workspace: Workspace): TargetEntry[] {
  const builds = listAllTargets(workspace).filter(
    (target) =>
      !isWrapped(target) && listOptionLayers(target).some((layer) => 'strictTsConfig' in layer),
  );
  builds.forEach((target) => wrapTarget(target, BUILD_BUILDER));
  return builds;
}

/**
 * Wraps each target that depends on the builder name of a wrapped build, such as a dev server.
 * Returns those targets.
 */
export function wrapDependents(workspace: Workspace): TargetEntry[] {
  return listAllTargets(workspace).filter((target) => {
    const wrapper = chooseWrapper(target);
    const isNeeded =
      wrapper &&
      !listOptionLayers(target).some((layer) => 'wraps' in layer) &&
      findReferencedBuilds(workspace, target).some((build) => getBuilder(build) === BUILD_BUILDER);
    if (isNeeded) {
      wrapTarget(target, wrapper);
    }
    return isNeeded;
  });
}

/**
 * Brings the targets that an earlier release has wrapped up to date: each wrapper gets the name of
 * the builder that it wraps, and one that is not needed goes. Returns the targets that changed.
 */
export function renameWrappers(workspace: Workspace): TargetEntry[] {
  return listAllTargets(workspace)
    .filter(hasWrapsOption)
    .filter((target) => {
      const [before, wrapped] = [target.json['builder'], getStockBuilder(target)];
      if (wrapped === STOCK_EXTRACTOR) {
        unwrapTarget(target);
      } else {
        target.json['builder'] = getWrapperName(getBuilder(target), wrapped);
      }
      return target.json['builder'] !== before;
    });
}

/** Returns the wrapper for a target whose builder inspects its build target, if it needs one. */
export function chooseWrapper(target: TargetEntry): string | undefined {
  // This extractor has one way to build, and takes the options of the wrapped build as they are.
  if (getBuilder(target) === STOCK_EXTRACTOR) {
    return undefined;
  }
  switch (isWrapped(target) ? undefined : getBuilder(target).split(':')[1]) {
    case 'dev-server':
      return SERVE_BUILDER;
    case 'extract-i18n':
      return EXTRACT_I18N_BUILDER;
    case 'unit-test':
      return TEST_BUILDER;
    case 'karma':
      return listOptionLayers(target).some((layer) => layer['builderMode'] === 'detect')
        ? TEST_BUILDER
        : undefined;
    case 'app-shell':
      return BUILD_BUILDER;
    default:
      return undefined;
  }
}

/** Finds the build targets that a target refers to. The default is its own project's `build`. */
function findReferencedBuilds(workspace: Workspace, target: TargetEntry): TargetEntry[] {
  const specifiers = listOptionLayers(target).flatMap(
    (layer) => getStringAt(layer, 'buildTarget') ?? getStringAt(layer, 'browserTarget') ?? [],
  );
  return (specifiers.length > 0 ? specifiers : [':']).flatMap((specifier) => {
    const build = parseBuildTarget(specifier, target.project);
    return (build && findTarget(workspace, build.project, build.target)) ?? [];
  });
}
