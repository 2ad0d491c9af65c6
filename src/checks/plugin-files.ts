import { createRequire } from 'node:module';
import { findPackage, ownFolder } from '../config/versions';
import type { Ts } from '../ngtsc/toolchain';
import { isInNodeModules, resolvePath, toPosix } from '../util/files/paths';
import { readText } from '../util/files/text';

/** The packages that a run has as inputs anyway. */
const KNOWN = /^(node:|(ng-strict|typescript|@angular\/compiler(-cli)?)(\/|$))/;

/**
 * Adds a plugin's module to `files`, with those that it imports by a path or has required, and
 * the package.json of each package that they import.
 */
export function addPluginFiles(ts: Ts, file: string, files: Set<string>): void {
  if (files.size === files.add(file).size || file.endsWith('.json')) {
    return;
  }
  const load = createRequire(file);
  // An ES module keeps no list of what it has loaded.
  const { importedFiles } = ts.preProcessFile(readText(file) ?? '', true, true);
  const required = (load.cache[file]?.children ?? [])
    .map(({ filename }) => filename)
    .filter((name) => !isInNodeModules(name) && !name.startsWith(ownFolder()));
  for (const specifier of [...importedFiles.map(({ fileName }) => fileName), ...required].filter(
    (name) => !KNOWN.test(name),
  )) {
    const name = /^(@[^/]+\/)?[\w-][^/:]*(?=\/|$)/.exec(specifier)?.[0];
    const manifest = name && findPackage(name, resolvePath(file, '..'));
    try {
      const target = toPosix(load.resolve(specifier));
      if (manifest && isInNodeModules(target)) {
        files.add(target).add(toPosix(manifest));
      } else if (target.includes('/')) {
        addPluginFiles(ts, target, files);
      }
    } catch {
      // Only `import` can find it, or the code that names it never runs.
      files.add(toPosix(manifest || file));
    }
  }
}
