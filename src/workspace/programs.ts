import { uniqueBy } from '../util/collections';
import { arrayAt, objectAt, stringAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { layersOf, resolveOptions } from './configurations';
import type { Build } from './program-request';
import type { ProjectFiles } from './project-files';
import { builderOf, CHECK, stockBuilderOf } from './unwrap';
import {
  findTarget,
  projectNames,
  requireProject,
  targetEntries,
  type TargetEntry,
  type Workspace,
} from './workspace';

/** A tsconfig that something in the workspace compiles. */
export interface Program {
  /** The path from the workspace root. */
  readonly tsConfig: string;
  readonly project: string | undefined;
  /**
   * `build` is the project's production build. `gate` is a strict tsconfig, whose findings a
   * baseline may accept. `other` is any other tsconfig, such as that of the specs.
   */
  readonly role: 'build' | 'other' | 'gate';
  readonly build?: Build | undefined;
}

/** Returns `production` if the target has that configuration, or else its default configuration. */
export function productionOf(target: TargetEntry): string | undefined {
  return 'production' in objectAt(target.json, 'configurations')
    ? 'production'
    : stringAt(target.json, 'defaultConfiguration') || undefined;
}

/** Returns the projects for a schematic to work on: the named project, or all that have a build. */
export function chosenProjects(
  files: ProjectFiles,
  workspace: Workspace,
  name: string | undefined,
): string[] {
  if (name !== undefined) {
    requireProject(workspace, name);
  }
  const projects = (name === undefined ? projectNames(workspace) : [name]).filter(
    (project) => programsOf(files, workspace, project)[0]?.role === 'build',
  );
  if (projects.length === 0) {
    throw new UserError(
      workspace.file,
      name === undefined
        ? 'no project has a "build" target with a "tsConfig".'
        : `"${name}" has no "build" target with a "tsConfig".`,
      'Run this for an application or a library.',
    );
  }
  return projects;
}

/** Lists a project's programs, its production build first. */
export function programsOf(files: ProjectFiles, workspace: Workspace, project: string): Program[] {
  const target = findTarget(workspace, project, 'build');
  const build = target && {
    builder: stockBuilderOf(target),
    options: resolveOptions(target, productionOf(target)),
  };
  const named = (role: Program['role'], file: string | undefined, bundler?: Build): Program[] =>
    file ? [{ tsConfig: files.nameOf(file), project, role, build: bundler }] : [];
  const others = targetEntries(workspace, project).flatMap((entry) =>
    layersOf(entry).flatMap((layer) => [
      ...(builderOf(entry) === CHECK
        ? named(
            'gate',
            stringAt(layer, 'tsConfig'),
            stringAt(layer, 'buildTarget') ? build : undefined,
          )
        : named('other', stringAt(layer, 'tsConfig'))),
      ...named('other', stringAt(layer, 'webWorkerTsConfig')),
      ...named('gate', stringAt(layer, 'strictTsConfig'), build),
    ]),
  );
  // Test builders use this file by default, even if no option names it.
  const specs = named(
    'other',
    files.resolve(stringAt(requireProject(workspace, project), 'root') ?? '', 'tsconfig.spec.json'),
  );
  const programs = [
    ...named('build', stringAt(build?.options, 'tsConfig'), build),
    ...[...others, ...specs].filter(({ tsConfig }) => files.exists(tsConfig)),
  ];
  return uniqueBy(programs, ({ tsConfig }) => tsConfig);
}

/** Lists the programs of every project, and the `references` of the root tsconfig. */
export function allPrograms(files: ProjectFiles, workspace: Workspace): Program[] {
  const referenced = arrayAt(files.readJson('tsconfig.json'), 'references')
    .flatMap((reference) => stringAt(reference, 'path') ?? [])
    .map((file) => files.nameOf(file.endsWith('.json') ? file : `${file}/tsconfig.json`))
    .map((tsConfig): Program => ({ tsConfig, project: undefined, role: 'other' }));
  const programs = [
    ...projectNames(workspace).flatMap((project) => programsOf(files, workspace, project)),
    ...referenced,
  ];
  return programs.filter(({ tsConfig, role }) => role === 'build' || files.exists(tsConfig));
}
