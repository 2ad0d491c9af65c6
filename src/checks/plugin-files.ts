import { createRequire } from 'node:module';
import { findPackage, getNgStrictFolder } from '../config/versions';
import type { Ts } from '../ngtsc/toolchain';
import { isInNodeModules, resolvePath, toPosix } from '../util/files/paths';
import { readText } from '../util/files/text';

/** Node's built-in modules, and the packages that already count as inputs of every run. */
const ALREADY_TRACKED = /^(node:|(ng-strict|typescript|@angular\/compiler(-cli)?)(\/|$))/;

/**
 * Adds a plugin's module to `files`, along with the modules that it imports by path or has
 * required, and the package.json of each package that those modules import.
 */
export function addPluginFiles(ts: Ts, file: string, files: Set<string>): void {
  if (files.size === files.add(file).size || file.endsWith('.json')) {
    return;
  }
  const load = createRequire(file);
  // An ES module has no `require.cache` list of what it loaded, so also scan the text for imports.
  const { importedFiles } = ts.preProcessFile(readText(file) ?? '', true, true);
  const required = (load.cache[file]?.children ?? [])
    .map(({ filename }) => filename)
    .filter((name) => !isInNodeModules(name) && !name.startsWith(getNgStrictFolder()));
  for (const specifier of [...importedFiles.map(({ fileName }) => fileName), ...required].filter(
    (name) => !ALREADY_TRACKED.test(name),
  )) {
    // The package name, such as `pkg` or `@scope/pkg`. A path does not match.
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
      // Either only `import` can resolve the specifier, or the code that imports it never runs.
      files.add(toPosix(manifest || file));
    }
  }
}
