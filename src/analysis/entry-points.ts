import * as path from 'node:path';
import type * as ts from 'typescript';
import {
  walkUpFolders,
  isDeclarationFile,
  getRelativePath,
  resolvePath,
} from '../util/files/paths';
import { parseJsonObject } from '../util/json/parse';
import { isObject, type JsonObject, type JsonValue, getStringAt } from '../util/json/value';
import { normalizePackageExports } from '../util/package-exports';
import type { Ts } from '../ngtsc/toolchain';

/**
 * Finds the entry point, such as `@angular/material/button`, that exports a name declared in a file
 * of a package. The file's path is not enough: it is often a chunk that several entry points share,
 * with an unrelated name.
 */
export function findEntryPoint(
  ts: Ts,
  host: ts.CompilerHost,
  file: string,
  name: string,
): string | undefined {
  const [folder = '', packageName = ''] = /.*\/node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(file) ?? [];
  const readManifest = (directory: string): JsonObject =>
    parseJsonObject(host.readFile(`${directory}/package.json`) ?? '', directory);
  const listDeclarationFiles = (target: JsonValue): string[] =>
    typeof target === 'string'
      ? [target].filter(isDeclarationFile)
      : Object.values(isObject(target) ? target : {}).flatMap(listDeclarationFiles);
  const exportedEntryPoints = Object.entries(
    normalizePackageExports(readManifest(folder)['exports']),
  ).flatMap(([subpath, target]) =>
    listDeclarationFiles(target).map((types) => [subpath, resolvePath(folder, types)] as const),
  );
  // Without `exports`, each entry point is a folder with its own package.json.
  const folderEntryPoints = [...walkUpFolders(path.dirname(file))]
    .filter((directory) => directory.startsWith(folder))
    .flatMap((directory) => {
      const manifest = readManifest(directory);
      const types =
        getStringAt(manifest, 'typings') ?? getStringAt(manifest, 'types') ?? 'index.d.ts';
      return [[getRelativePath(folder, directory), resolvePath(directory, types)] as const];
    });

  // Follows `export *` declarations. Parses only the files that contain the name or a `*`.
  const exportsName = (module: string, seen: Set<string>): boolean => {
    const text = seen.size < seen.add(module).size ? host.readFile(module) : undefined;
    const source = ts.createSourceFile(
      module,
      text?.includes(name) || text?.includes('*') ? text : '',
      ts.ScriptTarget.Latest,
    );
    return source.statements.some((node) => {
      if (ts.isClassDeclaration(node)) {
        return (
          node.name?.text === name &&
          node.modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ExportKeyword)
        );
      }
      if (!ts.isExportDeclaration(node) || node.exportClause) {
        const clause = ts.isExportDeclaration(node) ? node.exportClause : undefined;
        return (
          clause &&
          ts.isNamedExports(clause) &&
          clause.elements.some((item) => item.name.text === name)
        );
      }
      const stem = resolvePath(
        module,
        '..',
        (node.moduleSpecifier as ts.StringLiteral).text,
      ).replace(/(\.d)?(\.js)?$/, '');
      return [`${stem}.d.ts`, `${stem}/index.d.ts`].some((next) => exportsName(next, seen));
    });
  };
  // Several entry points may export the name. Prefer an entry point whose name appears in the path
  // of the declaring file.
  const rankSubpath = (subpath: string): number =>
    Number(subpath !== '.' && file.slice(folder.length).includes(path.basename(subpath)));
  const entry = (exportedEntryPoints.length > 0 ? exportedEntryPoints : folderEntryPoints)
    .slice()
    .sort(([a], [b]) => rankSubpath(b) - rankSubpath(a))
    .find(([, types]) => exportsName(types, new Set()));
  return entry && path.posix.join(packageName, entry[0]);
}
