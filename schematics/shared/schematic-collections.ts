import {
  getArrayAt,
  ensureObject,
  isEmpty,
  isObject,
  type JsonObject,
  getObjectAt,
  setAfter,
  getValueAt,
} from '../../src/util/json/value';
import type { Workspace } from '../../src/workspace/workspace';

const NG_STRICT_COLLECTION = 'ng-strict';
/** The collection that the CLI searches by default. `schematicCollections` replaces the default. */
const DEFAULT_COLLECTION = '@schematics/angular';

/**
 * Adds ng-strict to `schematicCollections`, so that `ng generate strict-config` needs no package
 * prefix. A project's own list hides the workspace's, so it gets the entry too.
 */
export function addCollection({ json }: Workspace): void {
  if (!isObject(json['cli'])) {
    setAfter(json, 'version', 'cli', {});
  }
  ensureObject(json, 'cli')['schematicCollections'] ??= [DEFAULT_COLLECTION];
  for (const owner of listCliSettingsOwners(json)) {
    const list = getValueAt(owner, 'cli', 'schematicCollections');
    if (Array.isArray(list) && !list.includes(NG_STRICT_COLLECTION)) {
      list.push(NG_STRICT_COLLECTION);
    }
  }
}

/** Undoes `addCollection`. */
export function removeCollection({ json }: Workspace): void {
  for (const owner of listCliSettingsOwners(json)) {
    const cli = getObjectAt(owner, 'cli');
    const list = getArrayAt(cli, 'schematicCollections');
    if (list.includes(NG_STRICT_COLLECTION)) {
      const otherCollections = list.filter((name) => name !== NG_STRICT_COLLECTION);
      cli['schematicCollections'] = otherCollections;
      if (
        owner === json &&
        otherCollections.length === 1 &&
        otherCollections[0] === DEFAULT_COLLECTION
      ) {
        delete cli['schematicCollections'];
      }
      if (isEmpty(cli)) {
        delete owner['cli'];
      }
    }
  }
}

/** Lists the objects that can have `cli` settings: the workspace and each project. */
function listCliSettingsOwners(json: JsonObject): JsonObject[] {
  return [json, ...Object.values(getObjectAt(json, 'projects')).filter(isObject)];
}
