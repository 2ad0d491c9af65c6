import { isEmpty, objectAt, setAfter, stringAt } from '../util/json/value';
import { referencedTarget } from './check-target';
import { layersOf } from './configurations';
import {
  BUILD,
  builderOf,
  EXTRACT_I18N,
  isWrapped,
  OWN_OPTIONS,
  SERVE,
  stockBuilderOf,
  TEST,
} from './unwrap';
import { allTargets, findTarget, type TargetEntry, type Workspace } from './workspace';

/** Finds an option of an unwrapped target that has the same name as an option of the wrapper. */
export function clashingOption(target: TargetEntry, wrapper: string): string | undefined {
  return isWrapped(target)
    ? undefined
    : OWN_OPTIONS.get(wrapper)?.find((key) => layersOf(target).some((layer) => key in layer));
}

/** Sets a target's builder to one of our wrappers, and saves the old builder in `wraps`. */
export function wrapTarget(target: TargetEntry, wrapper: string): void {
  const options = objectAt(target.json, 'options');
  setAfter(options, undefined, 'wraps', builderOf(target));
  setAfter(target.json, 'builder', 'options', options);
  target.json['builder'] = wrapper;
}

/** Undoes `wrapTarget`. Our options other than `wraps` stay. */
export function unwrapTarget(target: TargetEntry): void {
  const options = objectAt(target.json, 'options');
  target.json['builder'] = stockBuilderOf(target);
  delete options['wraps'];
  if (isEmpty(options)) {
    delete target.json['options'];
  }
}

/** Whether a target is wrapped and names its stock builder in `wraps`. */
export function hasWraps(target: TargetEntry): boolean {
  return isWrapped(target) && stringAt(target.json, 'options', 'wraps') !== undefined;
}

/**
 * Wraps each build that has a `strictTsConfig` but a stock builder, and returns those builds. An
 * interrupted `ng-strict stock` leaves builds in that state.
 */
export function wrapStrictBuilds(workspace: Workspace): TargetEntry[] {
  const builds = allTargets(workspace).filter(
    (target) => !isWrapped(target) && layersOf(target).some((layer) => 'strictTsConfig' in layer),
  );
  builds.forEach((target) => wrapTarget(target, BUILD));
  return builds;
}

/**
 * Wraps each target that depends on the builder name of a wrapped build, such as a dev server.
 * Returns those targets.
 */
export function wrapDependents(workspace: Workspace): TargetEntry[] {
  return allTargets(workspace).filter((target) => {
    const wrapper = wrapperFor(target);
    const isNeeded =
      wrapper &&
      !layersOf(target).some((layer) => 'wraps' in layer) &&
      buildsOf(workspace, target).some((build) => builderOf(build) === BUILD);
    if (isNeeded) {
      wrapTarget(target, wrapper);
    }
    return isNeeded;
  });
}

/** Returns the wrapper for a target whose builder inspects its build target, if it needs one. */
function wrapperFor(target: TargetEntry): string | undefined {
  switch (isWrapped(target) ? undefined : builderOf(target).split(':')[1]) {
    case 'dev-server':
      return SERVE;
    case 'extract-i18n':
      return EXTRACT_I18N;
    case 'unit-test':
      return TEST;
    case 'karma':
      return layersOf(target).some((layer) => layer['builderMode'] === 'detect') ? TEST : undefined;
    case 'app-shell':
      return BUILD;
    default:
      return undefined;
  }
}

/** Finds the build targets that a target refers to. The default is its own project's `build`. */
function buildsOf(workspace: Workspace, target: TargetEntry): TargetEntry[] {
  const named = layersOf(target).flatMap(
    (layer) => stringAt(layer, 'buildTarget') ?? stringAt(layer, 'browserTarget') ?? [],
  );
  return (named.length > 0 ? named : [':']).flatMap((specifier) => {
    const build = referencedTarget(specifier, target.project);
    return (build && findTarget(workspace, build.project, build.target)) ?? [];
  });
}
