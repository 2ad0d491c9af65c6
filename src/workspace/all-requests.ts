import { basename } from 'node:path';
import type { ProgramRequest } from '../model/request';
import { uniqueBy } from '../util/collections';
import { findFilesByName, getRelativePath } from '../util/files/paths';
import { readText } from '../util/files/text';
import { findJsonNode, parseJsonTree } from '../util/json/parse';
import { getObjectAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { resolveOptions } from './configurations';
import { readAnyWorkspace } from './nx';
import { type Build, createProgramRequest, skipsTemplates } from './program-request';
import { getBuilder, CHECK_BUILDER, getStockBuilder } from './unwrap';
import { listAllTargets } from './workspace';

/** A program that the workspace compiles, and how it is checked. */
export interface WorkspaceProgram {
  readonly request: ProgramRequest;
  /** Whether its tsconfig is a strict one, so that ng-strict's checks can fail it too. */
  readonly isGate: boolean;
  /** Whether the tsconfig was only found on disk, and no target refers to it. */
  readonly isUnreferenced?: boolean;
}

/**
 * Lists every program that a workspace compiles: one for each configuration of each target, and one
 * for each other tsconfig that selects files, such as the tsconfig of specs or of an Nx library.
 */
export function listWorkspacePrograms(root: string): WorkspaceProgram[] {
  const workspace = readAnyWorkspace(root);
  const declared = (workspace ? listAllTargets(workspace) : []).flatMap((target) =>
    [...Object.keys(getObjectAt(target.json, 'configurations')), undefined].flatMap((name) => {
      const options = name ? resolveOptions(target, name) : getObjectAt(target.json, 'options');
      const isCheck = getBuilder(target) === CHECK_BUILDER;
      const build = isCheck ? undefined : { builder: getStockBuilder(target), options };
      const listProgramsForOption = (
        key: string,
        isGate: boolean,
        bundler?: Build,
      ): WorkspaceProgram[] =>
        [options[key]]
          .flat()
          .flatMap((file) =>
            typeof file === 'string' && file ? tryCreateProgram(root, file, isGate, bundler) : [],
          );
      const isJit = build !== undefined && skipsTemplates(build);
      return [
        ...listProgramsForOption('tsConfig', isCheck, build).map((item) =>
          isJit ? withoutTemplates(item) : item,
        ),
        ...listProgramsForOption('strictTsConfig', true, build),
        ...listProgramsForOption('webWorkerTsConfig', false),
        ...listProgramsForOption('specTsConfigs', true).map(withoutTemplates),
      ];
    }),
  );
  const declaredTsConfigs = new Set(declared.map(({ request }) => request.tsConfig));
  const unreferenced = findTsConfigsWithFiles(root)
    .flatMap((file) => tryCreateProgram(root, file, false))
    .filter(({ request }) => !declaredTsConfigs.has(request.tsConfig))
    .map((item) => ({ ...item, isUnreferenced: true }));
  return uniqueBy([...declared, ...unreferenced], ({ request }) => getProgramKey(request));
}

/** Returns the same program, to be compiled by TypeScript alone. */
export function withoutTemplates(program: WorkspaceProgram): WorkspaceProgram {
  return { ...program, request: { ...program.request, skipsTemplates: true } };
}

export function isSpecProgram({ request }: WorkspaceProgram): boolean {
  return /spec|test/.test(basename(request.tsConfig));
}

/** Names a program by its tsconfig, and by a replacement that tells it from others with that tsconfig. */
export function formatProgramName({ workspaceRoot, tsConfig, bundler }: ProgramRequest): string {
  const [replacement] = Object.values(bundler?.fileReplacements ?? {});
  return (
    getRelativePath(workspaceRoot, tsConfig) + (replacement ? ` with ${basename(replacement)}` : '')
  );
}

/** Returns a key that is equal for requests that compile the same files with the same options. */
export function getProgramKey({ tsConfig, bundler, skipsTemplates }: ProgramRequest): string {
  const { fileReplacements = {}, libraryEntries = {} } = bundler ?? {};
  return JSON.stringify([tsConfig, fileReplacements, libraryEntries, skipsTemplates === true]);
}

/**
 * Returns the program in a list, or an empty list if a file that it needs is missing. An edit
 * cannot break a configuration that already fails to build.
 */
function tryCreateProgram(
  root: string,
  tsConfig: string,
  isGate: boolean,
  build?: Build,
): WorkspaceProgram[] {
  try {
    return [{ request: createProgramRequest(root, tsConfig, build), isGate }];
  } catch (error) {
    if (error instanceof UserError) {
      return [];
    }
    throw error;
  }
}

/** Finds the tsconfigs that have `files` or `include`. The rest are only there to be extended. */
function findTsConfigsWithFiles(folder: string): string[] {
  return findFilesByName(folder, /^tsconfig(\..+)?\.json$/).filter((file) => {
    const tree = parseJsonTree(readText(file) ?? '');
    return ['files', 'include'].some((key) => findJsonNode(tree, [key, 0]));
  });
}
