import {
  ensureObject,
  isObject,
  type JsonObject,
  objectAt,
  setAfter,
  valueAt,
} from '../../src/json/value';
import type { Workspace } from '../../src/workspace/workspace';

const OURS = 'ng-strict';
/** What the CLI searches where no list is given. A list replaces it. */
const DEFAULT = '@schematics/angular';

/** Lets a bare `ng generate strict-config` resolve. A project's own list hides the workspace's. */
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

function ownersOf(json: JsonObject): JsonObject[] {
  return [json, ...Object.values(objectAt(json, 'projects')).filter(isObject)];
}
