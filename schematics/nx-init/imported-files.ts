import { readProgramConfig } from '../../src/ngtsc/program-config';
import { loadToolchain, preloadAngular } from '../../src/ngtsc/toolchain';
import { isInNodeModules } from '../../src/util/files/paths';
import { UserError } from '../../src/util/user-error';
import { createProgramRequest } from '../../src/workspace/program-request';

/** Finds the workspace files that the tsconfigs select or import, as TypeScript resolves them. */
export async function findImportedFiles(
  root: string,
  tsConfigs: readonly string[],
): Promise<Set<string>> {
  await preloadAngular(root);
  const toolchain = loadToolchain(root);
  const { ts } = toolchain;
  const found = new Set<string>();
  const followImports = (tsConfig: string): void => {
    const { rootNames, options } = readProgramConfig(
      toolchain,
      createProgramRequest(root, tsConfig),
    );
    const cache = ts.createModuleResolutionCache(root, (name) => name, options);
    const pending = new Set(rootNames);
    for (const file of pending) {
      if (!found.has(file) && !isInNodeModules(file)) {
        found.add(file);
        ts.preProcessFile(ts.sys.readFile(file) ?? '')
          .importedFiles.flatMap(
            ({ fileName }) =>
              ts.resolveModuleName(fileName, file, options, ts.sys, cache).resolvedModule ?? [],
          )
          .forEach(({ resolvedFileName }) => pending.add(resolvedFileName));
      }
    }
  };
  for (const tsConfig of tsConfigs) {
    try {
      followImports(tsConfig);
    } catch (error) {
      // The project's own check runs into the same `UserError`, and reports it.
      if (!(error instanceof UserError)) {
        throw error;
      }
    }
  }
  return found;
}
