import {
  arrayAt,
  ensureObject,
  isEmpty,
  isObject,
  type JsonObject,
  objectAt,
  setAfter,
  valueAt,
} from '../../src/util/json/value';
import type { Workspace } from '../../src/workspace/workspace';

const OURS = 'ng-strict';
/** The collection that the CLI searches by default. `schematicCollections` replaces the default. */
const DEFAULT = '@schematics/angular';

/**
 * Adds ng-strict to `schematicCollections`, so that `ng generate strict-config` needs no package
 * prefix. A project's own list hides the workspace's, so it gets the entry too.
 */
export function addCollection({ json }: Workspace): void {
  if (!isObject(json['cli'])) {
    setAfter(json, 'version', 'cli', {});
  }
  ensureObject(json, 'cli')['schematicCollections'] ??= [DEFAULT];
  for (const owner of ownersOf(json)) {
    const list = valueAt(owner, 'cli', 'schematicCollections');
    if (Array.isArray(list) && !list.includes(OURS)) {
      list.push(OURS);
    }
  }
}

/** Undoes `addCollection`. */
export function removeCollection({ json }: Workspace): void {
  for (const owner of ownersOf(json)) {
    const cli = objectAt(owner, 'cli');
    const list = arrayAt(cli, 'schematicCollections');
    if (list.includes(OURS)) {
      const rest = list.filter((name) => name !== OURS);
      cli['schematicCollections'] = rest;
      if (owner === json && rest.length === 1 && rest[0] === DEFAULT) {
        delete cli['schematicCollections'];
      }
      if (isEmpty(cli)) {
        delete owner['cli'];
      }
    }
  }
}

/** Lists the objects that can have `cli` settings: the workspace and each project. */
function ownersOf(json: JsonObject): JsonObject[] {
  return [json, ...Object.values(objectAt(json, 'projects')).filter(isObject)];
}
