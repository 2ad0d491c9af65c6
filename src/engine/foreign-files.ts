import { dirname } from 'node:path';
import { Compilation } from '../ngtsc/private-api/compilation';
import { selectedFiles } from '../ngtsc/program-config';
import { isInNodeModules, resolvePath } from '../util/files/paths';
import type { Run } from './run';

/** The files of a program that a run reads, and does not check. */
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
 * The files that another project's check answers for: its tsconfig selects them, and
 * they are nearer to it than to ours. Whatever no check selects is checked by each that imports it.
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
