import { dirname } from 'node:path';
import { Compilation } from '../ngtsc/private-api/compilation';
import { selectedFiles } from '../ngtsc/program-config';
import { isInNodeModules, resolvePath } from '../util/files/paths';
import type { Run } from './run';

/** Finds the files of a program that a run reads but does not check. */
export function foreignFiles(run: Run, program: Compilation): Set<string> {
  const { job, request } = run;
  const names = job.kind === 'fix' ? job.only : undefined;
  const wanted = names && new Set(names.map((name) => resolvePath(request.workspaceRoot, name)));
  const unwanted = (wanted ? program.files() : []).filter(
    (file) =>
      !wanted?.has(file.fileName) &&
      (file.isDeclarationFile ||
        request.skipsTemplates === true ||
        !program.resourcesOf(file).some((name) => wanted?.has(name))),
  );
  return new Set([...ofOtherProjects(run, program), ...unwanted.map(({ fileName }) => fileName)]);
}

/**
 * Finds the files that another project's check is responsible for: that project's tsconfig selects
 * them, and is closer to them than our tsconfig is. A file that no tsconfig selects is checked by
 * every project that imports it.
 */
function ofOtherProjects({ toolchain, request, state }: Run, program: Compilation): Set<string> {
  const own = dirname(request.tsConfig);
  const names = request.checkedElsewhere
    ? program.fileNames().filter((name) => !isInNodeModules(name))
    : [];
  return new Set(
    (request.checkedElsewhere ?? []).flatMap((tsConfig) => {
      const folder = dirname(tsConfig);
      const near = names.filter(
        (name) =>
          name.startsWith(`${folder}/`) &&
          (folder.length > own.length || !name.startsWith(`${own}/`)),
      );
      const selected = new Set(
        near.length > 0 ? selectedFiles(toolchain.ts, request, tsConfig, state.inputs) : [],
      );
      return near.filter((name) => selected.has(name));
    }),
  );
}
