import { resolvePath } from '../util/files/paths';
import { type ReadText, readText } from '../util/files/text';
import { parseJsonObject } from '../util/json/parse';
import { isObject, type JsonObject, getObjectAt, getValueAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { formatQuotedList } from '../util/words';

/** The name suffix of a target that only stands in for a wrapped target. See stand-ins.ts. */
export const STAND_IN_SUFFIX = '-for-schematics';

/**
 * The parsed workspace file. Helpers return parts of `json`, not copies, so edits change `json`.
 */
export interface Workspace {
  /** `angular.json`, or the older `.angular.json`. */
  readonly file: string;
  readonly json: JsonObject;
}

/** One target's definition, with its workspace file, project and name. */
export interface TargetEntry {
  readonly file: string;
  readonly project: string;
  readonly name: string;
  readonly json: JsonObject;
  /** All the targets of its project. */
  readonly siblings: JsonObject;
}

/** Reads the workspace file in `root`. An Nx workspace has none. */
export function readWorkspace(root: string, read: ReadText = readText): Workspace | undefined {
  for (const file of ['angular.json', '.angular.json']) {
    const text = read(resolvePath(root, file));
    if (text !== undefined) {
      return { file, json: parseJsonObject(text, file) };
    }
  }
  return undefined;
}

export function requireWorkspace(root: string, read: ReadText = readText): Workspace {
  const workspace = readWorkspace(root, read);
  if (!workspace) {
    throw new UserError(
      'angular.json',
      'there is no such file.',
      'Run this in an Angular CLI workspace. In Nx, run `nx generate ng-strict:init`.',
    );
  }
  return workspace;
}

export function listProjectNames(workspace: Workspace): string[] {
  return Object.keys(getObjectAt(workspace.json, 'projects'));
}

export function requireProject(workspace: Workspace, name: string): JsonObject {
  const project = getValueAt(workspace.json, 'projects', name);
  if (!isObject(project)) {
    throw new UserError(
      workspace.file,
      `there is no project "${name}".`,
      `The projects are: ${formatQuotedList(listProjectNames(workspace))}.`,
    );
  }
  return project;
}

/** Returns a project's `targets` object, or its `architect` object if it uses that key. */
export function getTargetsJson(project: JsonObject): JsonObject {
  return getObjectAt(project, 'targets' in project ? 'targets' : 'architect');
}

/** Lists a project's targets, without the stand-ins. */
export function listProjectTargets(workspace: Workspace, project: string): TargetEntry[] {
  const siblings = getTargetsJson(requireProject(workspace, project));
  return Object.entries(siblings).flatMap(([name, json]) =>
    isObject(json) && !name.endsWith(STAND_IN_SUFFIX)
      ? [{ file: workspace.file, project, name, json, siblings }]
      : [],
  );
}

export function findTarget(
  workspace: Workspace,
  project: string,
  name: string,
): TargetEntry | undefined {
  return listProjectNames(workspace).includes(project)
    ? listProjectTargets(workspace, project).find((target) => target.name === name)
    : undefined;
}

export function requireTarget(workspace: Workspace, project: string, name: string): TargetEntry {
  const targets = listProjectTargets(workspace, project);
  const target = targets.find((candidate) => candidate.name === name);
  if (!target) {
    throw new UserError(
      workspace.file,
      `project "${project}" has no target "${name}".`,
      `Its targets are: ${formatQuotedList(targets.map((candidate) => candidate.name))}.`,
    );
  }
  return target;
}

/** Lists the targets of every project, without the stand-ins. */
export function listAllTargets(workspace: Workspace): TargetEntry[] {
  return listProjectNames(workspace).flatMap((project) => listProjectTargets(workspace, project));
}
