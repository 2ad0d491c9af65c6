import { CompilerClient } from '../../src/engine/client';
import type { ProgramRequest } from '../../src/model/request';
import type { CheckResult } from '../../src/model/finding';
import { ProgressLine } from '../../src/reporters/progress';
import { type Build, programRequest } from '../../src/workspace/program-request';
import type { ProjectFiles } from '../../src/workspace/project-files';

/** A compiler that sees a tsconfig as it will be once the schematic's edits are written. */
export interface OpenCompiler {
  check(changes?: Partial<ProgramRequest>): Promise<CheckResult>;
  close(): Promise<void>;
}

/** Each check after the first reuses the files that have not changed. */
export function openCompiler(files: ProjectFiles, tsConfig: string, build?: Build): OpenCompiler {
  const progress = new ProgressLine(process.stderr);
  const client = new CompilerClient(
    { request: programRequest(files.root, tsConfig, build), watch: undefined },
    { onProgress: (state) => progress.update(state) },
  );
  return {
    check: (changes) =>
      client.check({ overlay: files.overlay, ...changes }).finally(() => progress.stop()),
    close: () => client.close(),
  };
}

export function runCompiler(
  files: ProjectFiles,
  tsConfig: string,
  build?: Build,
  changes: Partial<ProgramRequest> = {},
): Promise<CheckResult> {
  const compiler = openCompiler(files, tsConfig, build);
  return compiler.check(changes).finally(() => compiler.close());
}
