import { isDeepStrictEqual } from 'node:util';
import {
  ensureObject,
  isEmpty,
  isObject,
  type JsonObject,
  type JsonValue,
  getObjectAt,
  omit,
  setAfter,
  getValueAt,
} from '../util/json/value';
import { BUILD_BUILDER, getBuilder, isWrapped, getStockBuilder, TEST_BUILDER } from './unwrap';
import { listAllTargets, STAND_IN_SUFFIX, type TargetEntry, type Workspace } from './workspace';
import { hasWrapsOption } from './wrap';

// Angular's migrations and other packages' schematics find targets by builder name, so they skip
// targets that use our builders. A wrapped target therefore gets a stand-in: a second target that
// has the stock builder and lists the same files for those schematics. It is never run.

/** The options that a stand-in copies. Schematics read them to find a project's files and needs. */
const COPIED_OPTIONS = ['tsConfig', 'browser', 'main', 'index', 'runner'];

export function findStandIn({ siblings, name }: TargetEntry): JsonObject | undefined {
  const standIn = siblings[name + STAND_IN_SUFFIX];
  return isObject(standIn) ? standIn : undefined;
}

/** Creates or updates the stand-in of a wrapped build or test target. */
export function writeStandIn(target: TargetEntry): void {
  mergeStandInIntoTarget(target);
  setAfter(target.siblings, target.name, target.name + STAND_IN_SUFFIX, createStandIn(target));
}

/** Adds a stand-in to each wrapped target that needs one, and returns those targets. */
export function addStandIns(workspace: Workspace, projects: readonly string[]): TargetEntry[] {
  const targetsWithoutStandIn = listAllTargets(workspace).filter(
    (target) =>
      projects.includes(target.project) &&
      [BUILD_BUILDER, TEST_BUILDER].includes(getBuilder(target)) &&
      'wraps' in getObjectAt(target.json, 'options') &&
      !findStandIn(target) &&
      !getStockBuilder(target).endsWith(':app-shell'),
  );
  targetsWithoutStandIn.forEach(writeStandIn);
  return targetsWithoutStandIn;
}

/** Moves the options that schematics added to a stand-in into its target. Deletes the stand-in. */
export function mergeStandInIntoTarget(target: TargetEntry): void {
  for (const { keys, key, value } of findStandInAdditions(target)) {
    const layer = ensureObject(target.json, ...keys);
    layer[key] = Array.isArray(value)
      ? [...[layer[key] ?? []].flat(), ...findMissingItems(layer[key], value)]
      : (layer[key] ?? value);
  }
  if (isWrapped(target) && findStandIn(target)) {
    // A migration may have moved the stand-in to another package's builder. Record that in the
    // `wraps` of each of the project's targets before the stand-in is deleted.
    const wrapped = Object.keys(target.siblings)
      .map((name) => ({ ...target, name, json: getObjectAt(target.siblings, name) }))
      .filter(hasWrapsOption);
    for (const [item, builder] of wrapped.map((each) => [each, getStockBuilder(each)] as const)) {
      ensureObject(item.json, 'options')['wraps'] = builder;
    }
  }
  Reflect.deleteProperty(target.siblings, target.name + STAND_IN_SUFFIX);
}

/** Finds the options that schematics have set on a target's stand-in and that the target lacks. */
export function findStandInAdditions(
  target: TargetEntry,
): { keys: string[]; key: string; value: JsonValue }[] {
  const standIn = findStandIn(target);
  const layers = [
    ['options'],
    ...Object.keys(getObjectAt(standIn, 'configurations')).map((name) => ['configurations', name]),
  ];
  return layers.flatMap((keys) =>
    Object.entries(omit(getObjectAt(standIn, ...keys), COPIED_OPTIONS)).flatMap(([key, value]) => {
      const targetValue = getValueAt(target.json, ...keys, key);
      const isOnTarget = Array.isArray(value)
        ? findMissingItems(targetValue, value).length === 0
        : targetValue !== undefined;
      return isOnTarget ? [] : { keys, key, value };
    }),
  );
}

/** Whether the options that a stand-in copied, such as `tsConfig`, now differ from its target's. */
export function isStandInOutdated(target: TargetEntry): boolean {
  const standIn = findStandIn(target);
  return (
    standIn !== undefined &&
    !isDeepStrictEqual(pickCopiedOptions(standIn), pickCopiedOptions(target.json))
  );
}

function findMissingItems(
  targetValue: JsonValue | undefined,
  items: readonly JsonValue[],
): JsonValue[] {
  return items.filter(
    (item) => ![targetValue].flat().some((other) => isDeepStrictEqual(item, other)),
  );
}

function createStandIn(target: TargetEntry): JsonObject {
  return { builder: getStockBuilder(target), ...pickCopiedOptions(target.json) };
}

function pickCopiedOptions(json: JsonObject): JsonObject {
  const pick = (layer: unknown): JsonObject =>
    structuredClone(
      Object.fromEntries(
        Object.entries(getObjectAt(layer)).filter(([key]) => COPIED_OPTIONS.includes(key)),
      ),
    );
  const configurations = Object.entries(getObjectAt(json, 'configurations'))
    .map(([name, layer]) => [name, pick(layer)] as const)
    .filter(([, layer]) => !isEmpty(layer));
  return {
    options: pick(json['options']),
    ...(configurations.length > 0 && { configurations: Object.fromEntries(configurations) }),
  };
}
