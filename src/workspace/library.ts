import { readdirSync } from 'node:fs';
import * as path from 'node:path';
import { getRelativePath, resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { isObject, type JsonObject, type JsonValue, getStringAt } from '../util/json/value';
import { normalizePackageExports } from '../util/package-exports';

/**
 * Finds a library's entry points, as a map from import specifier to source file. Library builders
 * start from these files, whatever the tsconfig includes.
 *
 * @param folder The library's root.
 * @param isPackagr Whether ng-package.json files declare the entry points. If not, `exports` in
 * package.json does.
 */
export function findLibraryEntryPoints(
  workspaceRoot: string,
  folder: string,
  isPackagr: boolean,
): Record<string, string> {
  const read = (file: string): JsonObject =>
    parseJsonObject(readText(file) ?? '', getRelativePath(workspaceRoot, file));
  const manifest = read(resolvePath(folder, 'package.json'));
  const entries: [string, string | undefined][] = isPackagr
    ? findPackagrFolders(folder).map((entry) => [
        getRelativePath(folder, entry),
        resolvePath(
          entry,
          getStringAt(read(`${entry}/ng-package.json`), 'lib', 'entryFile') ?? 'src/public_api.ts',
        ),
      ])
    : Object.entries(normalizePackageExports(manifest['exports'])).map(([subpath, target]) => [
        subpath,
        findExportedSource(target),
      ]);
  return Object.fromEntries(
    entries.flatMap(([subpath, file]) =>
      file
        ? [
            [
              path.posix.join(getStringAt(manifest, 'name') ?? '', subpath),
              resolvePath(folder, file),
            ],
          ]
        : [],
    ),
  );
}

/** Finds the folders that have an ng-package.json. Each is an entry point. */
function findPackagrFolders(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) {
      return /^(node_modules$|dist$|\.)/.test(entry.name)
        ? []
        : findPackagrFolders(`${folder}/${entry.name}`);
    }
    return entry.name === 'ng-package.json' ? folder : [];
  });
}

/**
 * Finds the first TypeScript source in an `exports` entry, skipping `.d.ts` files and wildcards.
 */
function findExportedSource(target: JsonValue): string | undefined {
  if (typeof target === 'string') {
    return /(?<!\.d)\.m?ts$/.test(target) && !target.includes('*') ? target : undefined;
  }
  return Object.values(isObject(target) ? target : {})
    .map(findExportedSource)
    .find(Boolean);
}
