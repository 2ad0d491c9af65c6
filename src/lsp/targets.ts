import { existsSync } from 'node:fs';
import * as path from 'node:path';
import { type GateOptions, normalizeGateOptions, runInBackground } from '../gate/options';
import { ancestors, isInside, resolvePath } from '../util/files/paths';
import { stringAt } from '../util/json/value';
import { runCommand } from '../workspace/check-target';
import { gateOf } from '../workspace/gate-of';
import { builderOf, CHECK } from '../workspace/unwrap';
import {
  allTargets,
  requireProject,
  type TargetEntry,
  type Workspace,
} from '../workspace/workspace';

/** The files that mark the root of a workspace. */
export const WORKSPACE_FILES = ['angular.json', '.angular.json', 'nx.json'];

/** How many check targets to try for a file outside every project, since any may import it. */
const MAX_GUESSES = 3;

/** The options of a check target that the server uses. None of them writes a baseline or report. */
const READING_SETTINGS = [
  'baseline',
  'specTsConfigs',
  'specBaseline',
  'ownFilesOnly',
  'ordinaryTsConfig',
  'cache',
  'poll',
  'workers',
];

export function workspaceRootOf(file: string): string | undefined {
  return [...ancestors(path.dirname(file))].find((folder) =>
    WORKSPACE_FILES.some((name) => existsSync(path.join(folder, name))),
  );
}

/**
 * Finds the check targets of the innermost project that contains a file. If no project with a check
 * target contains it, returns the first few check targets of the workspace.
 */
export function targetsFor(root: string, workspace: Workspace, file: string): TargetEntry[] {
  const folderOf = ({ project }: TargetEntry): string =>
    resolvePath(root, stringAt(requireProject(workspace, project), 'root') ?? '');
  const all = allTargets(workspace).filter((target) => builderOf(target) === CHECK);
  const around = all.filter((target) => isInside(folderOf(target), file));
  const depth = Math.max(...around.map((target) => folderOf(target).length));
  return around.length > 0
    ? around.filter((target) => folderOf(target).length === depth)
    : all.slice(0, MAX_GUESSES);
}

/**
 * Returns the options for running a check target in the editor, without those that write files or
 * reports. Returns `undefined` if the target names no strict tsconfig.
 */
export function optionsOf(
  root: string,
  workspace: Workspace,
  target: TargetEntry,
): GateOptions | undefined {
  const gate = gateOf(root, workspace, target);
  const own = Object.entries(gate?.settings ?? {}).filter(([key]) =>
    READING_SETTINGS.includes(key),
  );
  const settings = { ...Object.fromEntries(own), watch: true, format: 'text' };
  const command = runCommand(
    { project: target.project, target: target.name },
    workspace.file === 'project.json' ? 'nx' : 'ng',
  );
  return (
    gate &&
    runInBackground(normalizeGateOptions(gate.request, settings, command), {
      isReadOnly: true,
      expectsHalfTypedCode: true,
      redirectsOutput: true,
    })
  );
}
