import * as path from 'node:path';
import { createPackageScopeFinder } from '../../../src/side-effects/package-scope';
import { getRelativePath, resolvePath } from '../../../src/util/files/paths';
import {
  isObject,
  type JsonObject,
  type JsonValue,
  getObjectAt,
  getStringAt,
  getValueAt,
} from '../../../src/util/json/value';
import type { ProjectFiles } from '../../../src/workspace/project-files';

const DESCRIPTION =
  'Not a package. It lets the bundler drop unused modules of this folder. List a module in sideEffects if loading it does something.';

/**
 * Creates the contents of a nested package.json, or returns the reason why there cannot be one. It
 * hides the package.json above it, so it repeats that file's `type`, `imports` and `browser`.
 *
 * @param specifiers The import specifiers of the modules that the new file covers.
 */
export function createNestedManifest(
  files: ProjectFiles,
  manifest: string,
  specifiers: readonly string[],
): JsonObject | string {
  const outerFile = createPackageScopeFinder(files.root, files.read)(manifest)?.manifest;
  const outer = outerFile ? files.readJson(outerFile) : {};
  const json: JsonObject = { private: true, description: DESCRIPTION };
  if (outer['type'] !== undefined) {
    json['type'] = outer['type'];
  }
  const selfReferenceName = outer['exports'] === undefined ? undefined : getStringAt(outer, 'name');
  if (
    selfReferenceName &&
    specifiers.some(
      (item) => item === selfReferenceName || item.startsWith(`${selfReferenceName}/`),
    )
  ) {
    return `its modules import "${selfReferenceName}", which a nested package.json would hide`;
  }
  const rebase = (value: JsonValue): JsonValue => {
    if (typeof value === 'string' && value.startsWith('.')) {
      const relative = getRelativePath(
        path.dirname(manifest),
        resolvePath(path.dirname(outerFile ?? ''), value),
      );
      return relative.startsWith('../') ? relative : `./${relative}`;
    }
    return Array.isArray(value)
      ? value.map(rebase)
      : isObject(value)
        ? Object.fromEntries(
            Object.entries(value).map(([key, item]) => [rebase(key) as string, rebase(item)]),
          )
        : value;
  };
  const aliases = Object.entries(getObjectAt(outer, 'imports')).map(
    ([key, value]): [string, JsonValue] => [key, rebase(value)],
  );
  const pointsOutsideFolder = (value: JsonValue): boolean => JSON.stringify(value).includes('"../');
  const blocked = aliases.find(
    ([key, value]) =>
      pointsOutsideFolder(value) &&
      specifiers.some((item) => item.startsWith(key.split('*')[0] ?? key)),
  );
  if (blocked) {
    return `its modules import "${blocked[0]}", and a nested package.json cannot map that out of its folder`;
  }
  if (aliases.some(([, value]) => !pointsOutsideFolder(value))) {
    json['imports'] = Object.fromEntries(
      aliases.filter(([, value]) => !pointsOutsideFolder(value)),
    );
  }
  const browser = getValueAt(outer, 'browser');
  return isObject(browser) ? { ...json, browser: rebase(browser) } : json;
}
