import { isDeepStrictEqual } from 'node:util';
import {
  ensureObject,
  isEmpty,
  isObject,
  type JsonObject,
  type JsonValue,
  objectAt,
  omit,
  setAfter,
  valueAt,
} from '../util/json/value';
import { BUILD, builderOf, isWrapped, stockBuilderOf, TEST } from './unwrap';
import { allTargets, STAND_IN, type TargetEntry, type Workspace } from './workspace';
import { hasWraps } from './wrap';

// Angular's migrations and other packages' schematics find targets by builder name, so they skip
// targets that use our builders. A wrapped target therefore gets a stand-in: a second target that
// has the stock builder and lists the same files for those schematics. It is never run.

/** The options that a stand-in copies. Schematics read them to find a project's files and needs. */
const MIRRORED = ['tsConfig', 'browser', 'main', 'index', 'runner'];

export function standInOf({ siblings, name }: TargetEntry): JsonObject | undefined {
  const standIn = siblings[name + STAND_IN];
  return isObject(standIn) ? standIn : undefined;
}

/** Creates or updates the stand-in of a wrapped build or test target. */
export function writeStandIn(target: TargetEntry): void {
  foldStandIn(target);
  setAfter(target.siblings, target.name, target.name + STAND_IN, mirrorOf(target));
}

/** Adds a stand-in to each wrapped target that needs one, and returns those targets. */
export function addStandIns(workspace: Workspace, projects: readonly string[]): TargetEntry[] {
  const lacking = allTargets(workspace).filter(
    (target) =>
      projects.includes(target.project) &&
      [BUILD, TEST].includes(builderOf(target)) &&
      'wraps' in objectAt(target.json, 'options') &&
      !standInOf(target) &&
      !stockBuilderOf(target).endsWith(':app-shell'),
  );
  lacking.forEach(writeStandIn);
  return lacking;
}

/** Moves the options that schematics added to a stand-in into its target. Deletes the stand-in. */
export function foldStandIn(target: TargetEntry): void {
  for (const { keys, key, value } of additionsTo(target)) {
    const layer = ensureObject(target.json, ...keys);
    layer[key] = Array.isArray(value)
      ? [...[layer[key] ?? []].flat(), ...missingFrom(layer[key], value)]
      : (layer[key] ?? value);
  }
  if (isWrapped(target) && standInOf(target)) {
    // A migration may have moved the stand-in to another package's builder. Record that in the
    // `wraps` of each of the project's targets before the stand-in is deleted.
    const wrapped = Object.keys(target.siblings)
      .map((name) => ({ ...target, name, json: objectAt(target.siblings, name) }))
      .filter(hasWraps);
    for (const [item, builder] of wrapped.map((each) => [each, stockBuilderOf(each)] as const)) {
      ensureObject(item.json, 'options')['wraps'] = builder;
    }
  }
  Reflect.deleteProperty(target.siblings, target.name + STAND_IN);
}

/** Finds the options that schematics have set on a target's stand-in and that the target lacks. */
export function additionsTo(
  target: TargetEntry,
): { keys: string[]; key: string; value: JsonValue }[] {
  const standIn = standInOf(target);
  const layers = [
    ['options'],
    ...Object.keys(objectAt(standIn, 'configurations')).map((name) => ['configurations', name]),
  ];
  return layers.flatMap((keys) =>
    Object.entries(omit(objectAt(standIn, ...keys), MIRRORED)).flatMap(([key, value]) => {
      const own = valueAt(target.json, ...keys, key);
      const isThere = Array.isArray(value)
        ? missingFrom(own, value).length === 0
        : own !== undefined;
      return isThere ? [] : { keys, key, value };
    }),
  );
}

/** Whether the options that a stand-in copied, such as `tsConfig`, now differ from its target's. */
export function isOutdated(target: TargetEntry): boolean {
  const standIn = standInOf(target);
  return standIn !== undefined && !isDeepStrictEqual(mirroredIn(standIn), mirroredIn(target.json));
}

function missingFrom(own: JsonValue | undefined, items: readonly JsonValue[]): JsonValue[] {
  return items.filter((item) => ![own].flat().some((other) => isDeepStrictEqual(item, other)));
}

function mirrorOf(target: TargetEntry): JsonObject {
  return { builder: stockBuilderOf(target), ...mirroredIn(target.json) };
}

function mirroredIn(json: JsonObject): JsonObject {
  const pick = (layer: unknown): JsonObject =>
    structuredClone(
      Object.fromEntries(Object.entries(objectAt(layer)).filter(([key]) => MIRRORED.includes(key))),
    );
  const configurations = Object.entries(objectAt(json, 'configurations'))
    .map(([name, layer]) => [name, pick(layer)] as const)
    .filter(([, layer]) => !isEmpty(layer));
  return {
    options: pick(json['options']),
    ...(configurations.length > 0 && { configurations: Object.fromEntries(configurations) }),
  };
}
