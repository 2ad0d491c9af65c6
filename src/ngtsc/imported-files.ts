import type * as ts from 'typescript';
import { isInNodeModules } from '../util/files/paths';
import type { Ts } from './toolchain';

/**
 * Lists some files and the workspace files that they import, directly or not, as TypeScript
 * resolves them. It builds no program. A file that `host` cannot read is listed, but not followed.
 */
export function listImportedFiles(
  ts: Ts,
  rootNames: readonly string[],
  options: ts.CompilerOptions,
  host: ts.ModuleResolutionHost,
): Set<string> {
  const cache = ts.createModuleResolutionCache(
    ts.sys.getCurrentDirectory(),
    (name) => name,
    options,
  );
  const found = new Set(rootNames);
  for (const file of found) {
    ts.preProcessFile(host.readFile(file) ?? '')
      .importedFiles.flatMap(
        ({ fileName }) =>
          ts.resolveModuleName(fileName, file, options, host, cache).resolvedModule ?? [],
      )
      .filter(({ resolvedFileName }) => !isInNodeModules(resolvedFileName))
      .forEach(({ resolvedFileName }) => found.add(resolvedFileName));
  }
  return found;
}
