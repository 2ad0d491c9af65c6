import { listImportedFiles } from '../../src/ngtsc/imported-files';
import { readProgramConfig } from '../../src/ngtsc/program-config';
import { loadToolchain, preloadAngular } from '../../src/ngtsc/toolchain';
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
    listImportedFiles(ts, rootNames, options, ts.sys).forEach((file) => found.add(file));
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
