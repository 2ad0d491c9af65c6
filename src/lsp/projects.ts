import { existsSync } from 'node:fs';
import type { Overlay } from '../model/request';
import type { Logger } from '../reporters/terminal';
import { groupBy } from '../util/collections';
import { ancestors, isInside, resolvePath } from '../util/files/paths';
import { Watcher } from '../util/files/watcher';
import { UserError } from '../util/user-error';
import { readAnyWorkspace } from '../workspace/nx';
import { Project } from './project';
import { optionsOf, targetsFor, WORKSPACE_FILES, workspaceRootOf } from './targets';

/** How many projects without an open file keep their compilers. */
const MAX_IDLE = 1;

/** Assigns the open files to their check targets, and keeps a `Project` for each target. */
export class Projects {
  private readonly all = new Map<string, Project>();
  private filesOf = new Map<Project, string[]>();
  private faults: string[] = [];
  /** The open files at the last assignment, one per line. Reset when the workspace may change. */
  private assigned: string | undefined;
  private readonly watcher: Watcher;

  constructor(
    private readonly logger: Logger,
    private readonly onTouched: () => void,
  ) {
    this.watcher = new Watcher(() => {
      this.assigned = undefined;
      onTouched();
    }, undefined);
  }

  /** The projects that have an open file. */
  get active(): Project[] {
    return [...this.filesOf.keys()];
  }

  of(file: string): Project[] {
    return this.active.filter((project) => this.filesOf.get(project)?.includes(file));
  }

  /** Lists the configuration errors and crashes to show to the user. */
  problems(): string[] {
    const own = this.active.flatMap(({ obstacle }) => (obstacle?.isFault ? obstacle.message : []));
    return [...new Set([...this.faults, ...own])];
  }

  async check(files: readonly string[], overlay: Overlay): Promise<void> {
    if (this.assigned !== files.join('\n')) {
      this.assigned = files.join('\n');
      await this.assign(files);
    }
    for (const [project, own] of this.filesOf) {
      await project.check(overlay, own);
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.all.values()].map((project) => project.close()));
  }

  private async assign(files: readonly string[]): Promise<void> {
    const watched: string[] = [];
    [this.filesOf, this.faults] = [new Map<Project, string[]>(), []];
    for (const [root, own] of groupBy(files, workspaceRootOf)) {
      try {
        if (root !== undefined) {
          this.assignIn(root, own, watched);
        }
      } catch (error) {
        if (!(error instanceof UserError)) {
          throw error;
        }
        this.faults.push(error.message);
      }
    }
    this.watcher.watch(watched);
    const idle = [...this.all].filter(([, project]) => !this.filesOf.has(project));
    for (const [key, project] of idle.slice(0, -MAX_IDLE)) {
      this.all.delete(key);
      await project.close();
    }
  }

  /**
   * Assigns the open files of one workspace to projects.
   *
   * @param watched Receives the paths to watch for changes to the workspace's targets.
   */
  private assignIn(root: string, files: readonly string[], watched: string[]): void {
    watched.push(...WORKSPACE_FILES.map((name) => resolvePath(root, name)));
    // Watch each folder above an open file that has a project.json, even an unreadable one. The
    // watcher observes the parent folder of each path, so this adds a child of that folder.
    watched.push(
      ...files.flatMap((file) =>
        [...ancestors(file)].filter(
          (name) =>
            isInside(root, name) &&
            name !== root &&
            existsSync(resolvePath(name, '../project.json')),
        ),
      ),
    );
    const workspace = readAnyWorkspace(root);
    for (const file of files) {
      for (const target of workspace ? targetsFor(root, workspace, file) : []) {
        const options = workspace && optionsOf(root, workspace, target);
        const key = JSON.stringify(options);
        const project =
          options && (this.all.get(key) ?? new Project(options, this.logger, this.onTouched));
        if (project) {
          // Reinsert the project, so that the map stays ordered from least to most recently used.
          this.all.delete(key);
          this.all.set(key, project);
          this.filesOf.set(project, [...(this.filesOf.get(project) ?? []), file]);
        }
      }
    }
  }
}
