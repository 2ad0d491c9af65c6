import { CompilerPool } from '../../src/engine/compiler-pool';
import { type CheckedRequest, warnOfBrokenBuild } from '../../src/gate/ordinary-build';
import type { Finding } from '../../src/model/finding';
import type { Job, Overlay, ProgramRequest } from '../../src/model/request';
import type { CheckResult } from '../../src/model/result';
import { ProgressLine } from '../../src/reporters/progress';
import { type Build, createProgramRequest } from '../../src/workspace/program-request';
import type { ProjectFiles } from '../../src/workspace/project-files';

const progress = new ProgressLine(process.stderr);
const compilers = new CompilerPool({ onProgress: (state) => progress.update(state) });

/** A compiler that sees a tsconfig as it will be once the schematic's edits are written. */
export interface CompilerHandle {
  run(job: Job, overlay?: Overlay): Promise<CheckResult>;
  close(): Promise<void>;
}

/** Opens a compiler for a tsconfig. Each run after the first reuses the unchanged files. */
export function openCompiler(files: ProjectFiles, tsConfig: string, build?: Build): CompilerHandle {
  return openCompilerForRequest(files, createProgramRequest(files.root, tsConfig, build));
}

export function openCompilerForRequest(
  files: ProjectFiles,
  request: ProgramRequest,
): CompilerHandle {
  const client = compilers.take({ request });
  return {
    run: (job, overlay) =>
      client.run(job, { ...files.overlay, ...overlay }).finally(() => progress.stop()),
    close: async () => {
      await compilers.release(client);
    },
  };
}

/** Returns a warning if findings that a new baseline accepts fail the ordinary build too. */
export function checkOrdinaryBuild(
  files: ProjectFiles,
  accepted: readonly Finding[],
  programs: readonly CheckedRequest[],
): Promise<string[]> {
  return warnOfBrokenBuild(accepted, programs, compilers, files.read).finally(() =>
    progress.stop(),
  );
}

/** Opens a compiler, runs one job, and closes the compiler. */
export function runCompiler(
  files: ProjectFiles,
  tsConfig: string,
  build: Build | undefined,
  job: Job,
  overlay?: Overlay,
): Promise<CheckResult> {
  const compiler = openCompiler(files, tsConfig, build);
  return compiler.run(job, overlay).finally(() => compiler.close());
}
