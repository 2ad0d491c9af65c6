import { dirname } from 'node:path';
import type * as ts from 'typescript';
import { listImportedFiles } from '../ngtsc/imported-files';
import { parseTsConfig } from '../ngtsc/program-config';
import { isInNodeModules } from '../util/files/paths';
import type { Run } from './run';

/** Another project's tsconfig, with our program's files that are closer to it than to our own. */
interface OtherProject {
  readonly config: Pick<ts.ParsedCommandLine, 'fileNames' | 'options'>;
  readonly selected: readonly string[];
  readonly unselected: readonly string[];
}

/**
 * Finds the files that another project's check is responsible for: that project's tsconfig selects
 * or imports them, and is closer to them than ours is. Any other file is checked by every project
 * that imports it.
 */
export function findFilesOfOtherProjects(run: Run, names: readonly string[]): string[] {
  const { ts } = run.toolchain;
  const { inputs } = run.state;
  // The other project may compile another file in place of one of these.
  const replaced = new Set(run.request.checkedElsewhere?.replacedFiles);
  const host: ts.ModuleResolutionHost = {
    fileExists: (file) => !isInNodeModules(file) && !replaced.has(file) && inputs.isFile(file),
    readFile: (file) => inputs.read(file),
  };
  return listOtherProjects(run, names).flatMap(({ config, selected, unselected }) => {
    const imported =
      unselected.length > 0
        ? listImportedFiles(ts, config.fileNames, config.options, host)
        : undefined;
    return [...selected, ...unselected.filter((name) => imported?.has(name))];
  });
}

/** Whether an edit to a file outside our program can change which project checks one of `names`. */
export function dependsOnImportsOfOtherProjects(run: Run, names: readonly string[]): boolean {
  return listOtherProjects(run, names).some(({ unselected }) => unselected.length > 0);
}

function listOtherProjects(
  { toolchain, request, state }: Run,
  names: readonly string[],
): OtherProject[] {
  const ownFolder = dirname(request.tsConfig);
  return (request.checkedElsewhere?.tsConfigs ?? []).flatMap((tsConfig) => {
    const folder = dirname(tsConfig);
    const closerFiles = names.filter(
      (name) =>
        name.startsWith(`${folder}/`) &&
        !isInNodeModules(name) &&
        (folder.length > ownFolder.length || !name.startsWith(`${ownFolder}/`)),
    );
    if (closerFiles.length === 0) {
      return [];
    }
    const config = parseTsConfig(toolchain.ts, request, tsConfig, state.inputs);
    const selected = new Set(config.fileNames);
    return {
      config,
      selected: closerFiles.filter((name) => selected.has(name)),
      unselected: closerFiles.filter((name) => !selected.has(name)),
    };
  });
}
