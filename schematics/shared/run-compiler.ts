import { checkOnce } from '../../src/compiler/client';
import type { ProgramRequest } from '../../src/compiler/request';
import type { CheckResult } from '../../src/findings/finding';
import { ProgressLine } from '../../src/reporters/progress';
import { type Build, programRequest } from '../../src/workspace/program-request';
import type { ProjectFiles } from './project-files';

/** Checks a tsconfig as it will be once the schematic's edits are written. */
export async function runCompiler(
  files: ProjectFiles,
  tsConfig: string,
  build?: Build,
  changes: Partial<ProgramRequest> = {},
): Promise<CheckResult> {
  const progress = new ProgressLine(process.stderr);
  const request = {
    ...programRequest(files.root, tsConfig, build),
    overlay: files.overlay,
    ...changes,
  };
  try {
    return await checkOnce(request, { onProgress: (state) => progress.update(state) });
  } finally {
    progress.stop();
  }
}
