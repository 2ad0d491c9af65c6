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

// Angular's migrations and other packages' schematics look for targets by the name of their
// builder, and pass over ours. So a wrapped target has a stand-in with the stock builder, which
// names its files for them and is never run.

/** The options by which schematics find a project's files, or tell what it needs. */
const MIRRORED = ['tsConfig', 'browser', 'main', 'index', 'runner'];

export function standInOf({ siblings, name }: TargetEntry): JsonObject | undefined {
  const standIn = siblings[name + STAND_IN];
  return isObject(standIn) ? standIn : undefined;
}

/** Gives a wrapped build or test target its stand-in, or brings that up to date. */
export function writeStandIn(target: TargetEntry): void {
  foldStandIn(target);
  setAfter(target.siblings, target.name, target.name + STAND_IN, mirrorOf(target));
}

/** Gives each wrapped target that needs one a stand-in. */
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

/** Moves into a target what schematics have added to its stand-in, and deletes that. */
export function foldStandIn(target: TargetEntry): void {
  for (const { keys, key, value } of additionsTo(target)) {
    const layer = ensureObject(target.json, ...keys);
    layer[key] = Array.isArray(value)
      ? [...[layer[key] ?? []].flat(), ...missingFrom(layer[key], value)]
      : (layer[key] ?? value);
  }
  if (isWrapped(target) && standInOf(target)) {
    // The stand-in may have been moved to another package, and with it the targets beside it.
    const wrapped = Object.keys(target.siblings)
      .map((name) => ({ ...target, name, json: objectAt(target.siblings, name) }))
      .filter(hasWraps);
    for (const [item, builder] of wrapped.map((each) => [each, stockBuilderOf(each)] as const)) {
      ensureObject(item.json, 'options')['wraps'] = builder;
    }
  }
  Reflect.deleteProperty(target.siblings, target.name + STAND_IN);
}

/** The options that schematics have set on a stand-in, and that its target lacks. */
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

/** Whether a stand-in names other files than its target does. */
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
