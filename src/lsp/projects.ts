import { existsSync } from 'node:fs';
import type { Overlay } from '../model/request';
import type { Logger } from '../reporters/terminal';
import { groupBy } from '../util/collections';
import { walkUpFolders, isInside, resolvePath } from '../util/files/paths';
import { Watcher } from '../util/files/watcher';
import { UserError } from '../util/user-error';
import { readAnyWorkspace } from '../workspace/nx';
import { Project } from './project';
import {
  getEditorGateOptions,
  findCheckTargetsForFile,
  WORKSPACE_FILES,
  findEnclosingWorkspaceRoot,
} from './targets';

/** How many projects without an open file keep their compilers. */
const MAX_IDLE_PROJECTS = 1;

/** Assigns the open files to their check targets, and keeps a `Project` for each target. */
export class Projects {
  private readonly projectsByOptions = new Map<string, Project>();
  private filesByProject = new Map<Project, string[]>();
  private workspaceErrors: string[] = [];
  /** The open files at the last assignment, one per line. Reset when the workspace may change. */
  private assignedFilesKey: string | undefined;
  private readonly watcher: Watcher;

  constructor(
    private readonly logger: Logger,
    private readonly onTouched: () => void,
  ) {
    this.watcher = new Watcher(() => {
      this.assignedFilesKey = undefined;
      onTouched();
    }, undefined);
  }

  /** The projects that have an open file. */
  get active(): Project[] {
    return [...this.filesByProject.keys()];
  }

  getProjectsForFile(file: string): Project[] {
    return this.active.filter((project) => this.filesByProject.get(project)?.includes(file));
  }

  /** Lists the configuration errors and crashes to show to the user. */
  listProblems(): string[] {
    const projectErrors = this.active.flatMap(({ staleReason }) =>
      staleReason?.isShownAsError ? staleReason.message : [],
    );
    return [...new Set([...this.workspaceErrors, ...projectErrors])];
  }

  async check(files: readonly string[], overlay: Overlay): Promise<void> {
    if (this.assignedFilesKey !== files.join('\n')) {
      this.assignedFilesKey = files.join('\n');
      await this.assign(files);
    }
    for (const [project, projectFiles] of this.filesByProject) {
      await project.check(overlay, projectFiles);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.projectsByOptions.values()].map((project) => project.close()));
  }

  private async assign(files: readonly string[]): Promise<void> {
    const watched: string[] = [];
    [this.filesByProject, this.workspaceErrors] = [new Map<Project, string[]>(), []];
    for (const [root, workspaceFiles] of groupBy(files, findEnclosingWorkspaceRoot)) {
      try {
        if (root !== undefined) {
          this.assignWorkspaceFiles(root, workspaceFiles, watched);
        }
      } catch (error) {
        if (!(error instanceof UserError)) {
          throw error;
        }
        this.workspaceErrors.push(error.message);
      }
    }
    this.watcher.watch(watched);
    const idle = [...this.projectsByOptions].filter(
      ([, project]) => !this.filesByProject.has(project),
    );
    for (const [key, project] of idle.slice(0, -MAX_IDLE_PROJECTS)) {
      this.projectsByOptions.delete(key);
      await project.close();
    }
  }

  /**
   * Assigns the open files of one workspace to projects.
   *
   * @param watched Receives the paths to watch for changes to the workspace's targets.
   */
  private assignWorkspaceFiles(root: string, files: readonly string[], watched: string[]): void {
    watched.push(...WORKSPACE_FILES.map((name) => resolvePath(root, name)));
    // Watch each folder above an open file that has a project.json, even an unreadable one. The
    // watcher observes the parent folder of each path, so this adds a child of that folder.
    watched.push(
      ...files.flatMap((file) =>
        [...walkUpFolders(file)].filter(
          (name) =>
            isInside(root, name) &&
            name !== root &&
            existsSync(resolvePath(name, '../project.json')),
        ),
      ),
    );
    const workspace = readAnyWorkspace(root);
    for (const file of files) {
      for (const target of workspace ? findCheckTargetsForFile(root, workspace, file) : []) {
        const options = workspace && getEditorGateOptions(root, workspace, target);
        const key = JSON.stringify(options);
        const project =
          options &&
          (this.projectsByOptions.get(key) ?? new Project(options, this.logger, this.onTouched));
        if (project) {
          // Reinsert the project, so that the map stays ordered from least to most recently used.
          this.projectsByOptions.delete(key);
          this.projectsByOptions.set(key, project);
          this.filesByProject.set(project, [...(this.filesByProject.get(project) ?? []), file]);
        }
      }
    }
  }
}
