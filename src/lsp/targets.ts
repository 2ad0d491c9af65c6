import { existsSync } from 'node:fs';
import * as path from 'node:path';
import { type GateOptions, normalizeGateOptions, toBackgroundOptions } from '../gate/options';
import { walkUpFolders, isInside, resolvePath } from '../util/files/paths';
import { getStringAt } from '../util/json/value';
import { formatRunCommand } from '../workspace/check-target';
import { readDeclaredGate } from '../workspace/declared-gate';
import { getBuilder, CHECK_BUILDER } from '../workspace/unwrap';
import {
  listAllTargets,
  requireProject,
  type TargetEntry,
  type Workspace,
} from '../workspace/workspace';

/** The files that mark the root of a workspace. */
export const WORKSPACE_FILES = ['angular.json', '.angular.json', 'nx.json'];

/** How many check targets to try for a file outside every project, since any may import it. */
const MAX_FALLBACK_TARGETS = 3;

/** The options of a check target that the server uses. None of them writes a baseline or report. */
const EDITOR_SETTINGS = [
  'baseline',
  'specTsConfigs',
  'specBaseline',
  'ownFilesOnly',
  'ordinaryTsConfig',
  'cache',
  'poll',
  'workers',
];

export function findEnclosingWorkspaceRoot(file: string): string | undefined {
  return [...walkUpFolders(path.dirname(file))].find((folder) =>
    WORKSPACE_FILES.some((name) => existsSync(path.join(folder, name))),
  );
}

/**
 * Finds the check targets of the innermost project that contains a file. If no project with a check
 * target contains it, returns the first few check targets of the workspace.
 */
export function findCheckTargetsForFile(
  root: string,
  workspace: Workspace,
  file: string,
): TargetEntry[] {
  const getProjectFolder = ({ project }: TargetEntry): string =>
    resolvePath(root, getStringAt(requireProject(workspace, project), 'root') ?? '');
  const checkTargets = listAllTargets(workspace).filter(
    (target) => getBuilder(target) === CHECK_BUILDER,
  );
  const enclosingTargets = checkTargets.filter((target) =>
    isInside(getProjectFolder(target), file),
  );
  const depth = Math.max(...enclosingTargets.map((target) => getProjectFolder(target).length));
  return enclosingTargets.length > 0
    ? enclosingTargets.filter((target) => getProjectFolder(target).length === depth)
    : checkTargets.slice(0, MAX_FALLBACK_TARGETS);
}

/**
 * Returns the options for running a check target in the editor, without those that write files or
 * reports. Returns `undefined` if the target names no strict tsconfig.
 */
export function getEditorGateOptions(
  root: string,
  workspace: Workspace,
  target: TargetEntry,
): GateOptions | undefined {
  const gate = readDeclaredGate(root, workspace, target);
  const editorSettings = Object.entries(gate?.settings ?? {}).filter(([key]) =>
    EDITOR_SETTINGS.includes(key),
  );
  const settings = { ...Object.fromEntries(editorSettings), watch: true, format: 'text' };
  const command = formatRunCommand(
    { project: target.project, target: target.name },
    workspace.file === 'project.json' ? 'nx' : 'ng',
  );
  return (
    gate &&
    toBackgroundOptions(normalizeGateOptions(gate.request, settings, command), {
      isReadOnly: true,
      expectsUnfinishedEdits: true,
      redirectsOutput: true,
    })
  );
}
