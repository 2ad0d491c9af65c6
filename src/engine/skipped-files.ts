import type * as ts from 'typescript';
import { findNgModuleFiles } from '../cache/records';
import type { Compilation } from '../ngtsc/private-api/compilation';
import { getResolvedImports } from '../ngtsc/private-api/module-resolution';
import { isGlobalFile } from '../ngtsc/syntax';
import { indexBy } from '../util/collections';
import { resolvePath } from '../util/files/paths';
import { findFilesOfOtherProjects } from './other-projects';
import { hasOnlySourceEdits, type Run } from './run';

/** Finds the files of a program that a run reads but does not check. */
export function findSkippedFiles(run: Run, program: Compilation): Set<string> {
  const { job, request } = run;
  const names = job.kind === 'fix' ? job.only : undefined;
  const wanted = names && new Set(names.map((name) => resolvePath(request.workspaceRoot, name)));
  const unwanted = (wanted ? program.listFiles() : []).filter(
    (file) =>
      !wanted?.has(file.fileName) &&
      (file.isDeclarationFile ||
        request.skipsTemplates === true ||
        !program.listResources(file).some((name) => wanted?.has(name))),
  );
  return new Set([
    ...findFilesOfOtherProjects(run, program.listFileNames()),
    ...findFilesThatNoFixReaches(run, program),
    ...unwanted.map(({ fileName }) => fileName),
  ]);
}

/**
 * Finds the files on which the edits of `--fix` can have no effect: they import no edited file,
 * directly or through other files, and neither does their NgModule.
 */
function findFilesThatNoFixReaches(run: Run, program: Compilation): string[] {
  const { job, request } = run;
  const { overlay = {} } = request;
  const isOnlyCompiled = job.kind === 'fix' && job.by === 'compile' && !job.only && !job.proposes;
  if (!isOnlyCompiled || !hasOnlySourceEdits(run)) {
    return [];
  }
  const files = program.listFiles();
  const listDependencies = (file: ts.SourceFile): string[] => [
    ...Object.values(getResolvedImports(program.original, file) ?? {}).flat(),
    ...(request.skipsTemplates || file.isDeclarationFile
      ? []
      : [...program.listResources(file), ...findNgModuleFiles(program, file)]),
  ];
  const dependents = indexBy(files, listDependencies);
  const reached = new Set(Object.keys(overlay));
  reached.forEach((name) => dependents.get(name)?.forEach(({ fileName }) => reached.add(fileName)));
  const mayReachAny = files.some(
    (file) => reached.has(file.fileName) && isGlobalFile(program.toolchain.ts, file),
  );
  return mayReachAny ? [] : program.listFileNames().filter((name) => !reached.has(name));
}
