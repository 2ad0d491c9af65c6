import { readdirSync } from 'node:fs';
import * as path from 'node:path';
import { relativePath, resolvePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { isObject, type JsonObject, type JsonValue, stringAt } from '../util/json/value';
import { subpathsOf } from '../util/package-exports';

/**
 * Finds a library's entry points, as a map from import specifier to source file. Library builders
 * start from these files, whatever the tsconfig includes.
 *
 * @param folder The library's root.
 * @param isPackagr Whether ng-package.json files declare the entry points. If not, `exports` in
 * package.json does.
 */
export function libraryEntryPoints(
  workspaceRoot: string,
  folder: string,
  isPackagr: boolean,
): Record<string, string> {
  const read = (file: string): JsonObject =>
    parseJsonObject(readText(file) ?? '', relativePath(workspaceRoot, file));
  const manifest = read(resolvePath(folder, 'package.json'));
  const entries: [string, string | undefined][] = isPackagr
    ? packagrFolders(folder).map((entry) => [
        relativePath(folder, entry),
        resolvePath(
          entry,
          stringAt(read(`${entry}/ng-package.json`), 'lib', 'entryFile') ?? 'src/public_api.ts',
        ),
      ])
    : Object.entries(subpathsOf(manifest['exports'])).map(([subpath, target]) => [
        subpath,
        sourceIn(target),
      ]);
  return Object.fromEntries(
    entries.flatMap(([subpath, file]) =>
      file
        ? [[path.posix.join(stringAt(manifest, 'name') ?? '', subpath), resolvePath(folder, file)]]
        : [],
    ),
  );
}

/** Finds the folders that have an ng-package.json. Each is an entry point. */
function packagrFolders(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) {
      return /^(node_modules$|dist$|\.)/.test(entry.name)
        ? []
        : packagrFolders(`${folder}/${entry.name}`);
    }
    return entry.name === 'ng-package.json' ? folder : [];
  });
}

/**
 * Finds the first TypeScript source in an `exports` entry, skipping `.d.ts` files and wildcards.
 */
function sourceIn(target: JsonValue): string | undefined {
  if (typeof target === 'string') {
    return /(?<!\.d)\.m?ts$/.test(target) && !target.includes('*') ? target : undefined;
  }
  return Object.values(isObject(target) ? target : {})
    .map(sourceIn)
    .find(Boolean);
}
