import { CompilerPool } from '../../src/engine/compiler-pool';
import { type CheckedRequest, warnOfBrokenBuild } from '../../src/gate/ordinary-build';
import type { Finding } from '../../src/model/finding';
import type { Job, Overlay, ProgramRequest } from '../../src/model/request';
import type { CheckResult } from '../../src/model/result';
import { ProgressLine } from '../../src/reporters/progress';
import { resolveCacheFolder } from '../../src/workspace/cache-folder';
import { createProgramRequest } from '../../src/workspace/program-request';
import type { ProjectProgram } from '../../src/workspace/programs';
import type { ProjectFiles } from '../../src/workspace/project-files';
import { saveToCacheOnExit } from './warm-cache';

const progress = new ProgressLine(process.stderr);
const compilers = new CompilerPool({ onProgress: (state) => progress.update(state) });

type CompiledProgram = Pick<ProjectProgram, 'tsConfig' | 'build' | 'skipsTemplates'>;

/** A compiler that sees a tsconfig as it will be once the schematic's edits are written. */
export interface CompilerHandle {
  run(job: Job, overlay?: Overlay): Promise<CheckResult>;
  close(): Promise<void>;
}

/** Opens a compiler for a tsconfig. Each run after the first reuses the unchanged files. */
export function openCompiler(
  files: ProjectFiles,
  { tsConfig, build, skipsTemplates }: CompiledProgram,
): CompilerHandle {
  const request = { ...createProgramRequest(files.root, tsConfig, build), skipsTemplates };
  const client = compilers.take({ request });
  return {
    run: (job, overlay) =>
      client.run(job, { ...files.overlay, ...overlay }).finally(() => progress.stop()),
    close: async () => {
      await compilers.release(client);
    },
  };
}

/** Checks a program with the schematic's edits, and leaves the result in the cache, if that is on. */
export async function checkAndCache(
  files: ProjectFiles,
  request: ProgramRequest,
): Promise<CheckResult> {
  const cacheFolder = resolveCacheFolder(files.root, undefined, process.env);
  const client = compilers.take({ request, willRunAgain: cacheFolder !== undefined });
  const overlay = { ...files.overlay };
  try {
    return await client.run({ kind: 'check' }, overlay);
  } finally {
    progress.stop();
    const snapshot = await compilers.release(client);
    if (snapshot && cacheFolder) {
      saveToCacheOnExit({ snapshot, request, cacheFolder, overlay });
    }
  }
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
  program: CompiledProgram,
  job: Job,
  overlay?: Overlay,
): Promise<CheckResult> {
  const compiler = openCompiler(files, program);
  return compiler.run(job, overlay).finally(() => compiler.close());
}
