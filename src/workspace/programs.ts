import { uniqueBy } from '../util/collections';
import { getArrayAt, getObjectAt, getStringAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { listOptionLayers, resolveOptions } from './configurations';
import { type Build, skipsTemplates } from './program-request';
import type { ProjectFiles } from './project-files';
import { getBuilder, CHECK_BUILDER, getStockBuilder } from './unwrap';
import {
  findTarget,
  listProjectNames,
  requireProject,
  listProjectTargets,
  type TargetEntry,
  type Workspace,
} from './workspace';

/** A tsconfig that something in the workspace compiles. */
export interface ProjectProgram {
  /** The path from the workspace root. */
  readonly tsConfig: string;
  readonly project: string | undefined;
  /**
   * `build` is the project's production build. `gate` is a strict tsconfig, whose findings a
   * baseline may accept. `other` is any other tsconfig, such as that of the specs.
   */
  readonly role: 'build' | 'other' | 'gate';
  readonly build?: Build | undefined;
  /** Whether TypeScript alone compiles it. */
  readonly skipsTemplates?: boolean;
}

/** Returns `production` if the target has that configuration, or else its default configuration. */
export function getProductionConfiguration(target: TargetEntry): string | undefined {
  return 'production' in getObjectAt(target.json, 'configurations')
    ? 'production'
    : getStringAt(target.json, 'defaultConfiguration') || undefined;
}

/**
 * Finds the target that a build hands the app to. Native Federation's builder names it in `target`,
 * and has a `tsConfig` of its own that holds only the exposed files.
 */
export function findDelegateBuild(
  workspace: Workspace,
  build: TargetEntry,
): TargetEntry | undefined {
  const [project, name] =
    getStringAt(resolveOptions(build, getProductionConfiguration(build)), 'target')?.split(':') ??
    [];
  return name && name !== build.name
    ? findTarget(workspace, project || build.project, name)
    : undefined;
}

/** Finds the target that compiles a project's code: `build`, or the one that `build` hands it to. */
export function findRealBuild(workspace: Workspace, project: string): TargetEntry | undefined {
  const build = findTarget(workspace, project, 'build');
  return build && (findDelegateBuild(workspace, build) ?? build);
}

/** Returns the projects for a schematic to work on: the named project, or all that have a build. */
export function selectProjects(
  files: ProjectFiles,
  workspace: Workspace,
  name: string | undefined,
): string[] {
  if (name !== undefined) {
    requireProject(workspace, name);
  }
  const projects = (name === undefined ? listProjectNames(workspace) : [name]).filter(
    (project) => listProjectPrograms(files, workspace, project)[0]?.role === 'build',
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
export function listProjectPrograms(
  files: ProjectFiles,
  workspace: Workspace,
  project: string,
): ProjectProgram[] {
  const target = findRealBuild(workspace, project);
  const build = target && {
    builder: getStockBuilder(target),
    options: resolveOptions(target, getProductionConfiguration(target)),
  };
  const toPrograms = (
    role: ProjectProgram['role'],
    file: string | undefined,
    bundler?: Build,
  ): ProjectProgram[] =>
    file ? [{ tsConfig: files.getRelativePath(file), project, role, build: bundler }] : [];
  const isJit = (entry: TargetEntry): boolean =>
    listOptionLayers(entry).every((options) =>
      skipsTemplates({ builder: getStockBuilder(entry), options }),
    );
  const test = findTarget(workspace, project, 'test');
  const targetPrograms = listProjectTargets(workspace, project).flatMap((entry) =>
    listOptionLayers(entry).flatMap((layer) => [
      ...(getBuilder(entry) === CHECK_BUILDER
        ? toPrograms(
            'gate',
            getStringAt(layer, 'tsConfig'),
            getStringAt(layer, 'buildTarget') ? build : undefined,
          )
        : toPrograms('other', getStringAt(layer, 'tsConfig')).map((item) => ({
            ...item,
            skipsTemplates: isJit(entry),
          }))),
      ...toPrograms('other', getStringAt(layer, 'webWorkerTsConfig')),
      ...toPrograms('gate', getStringAt(layer, 'strictTsConfig'), build),
    ]),
  );
  // Test builders use this file by default, even if no option names it.
  const specs = toPrograms(
    'other',
    files.resolve(
      getStringAt(requireProject(workspace, project), 'root') ?? '',
      'tsconfig.spec.json',
    ),
  ).map((item) => ({ ...item, skipsTemplates: !test || isJit(test) }));
  const programs = [
    ...toPrograms('build', getStringAt(build?.options, 'tsConfig'), build),
    ...[...targetPrograms, ...specs].filter(({ tsConfig }) => files.exists(tsConfig)),
  ];
  return uniqueBy(programs, ({ tsConfig }) => tsConfig);
}

/** Lists the programs of every project, and the `references` of the root tsconfig. */
export function listAllPrograms(files: ProjectFiles, workspace: Workspace): ProjectProgram[] {
  const referenced = getArrayAt(files.readJson('tsconfig.json'), 'references')
    .flatMap((reference) => getStringAt(reference, 'path') ?? [])
    .map((file) => files.getRelativePath(file.endsWith('.json') ? file : `${file}/tsconfig.json`))
    .map((tsConfig): ProjectProgram => ({ tsConfig, project: undefined, role: 'other' }));
  const programs = [
    ...listProjectNames(workspace).flatMap((project) =>
      listProjectPrograms(files, workspace, project),
    ),
    ...referenced,
  ];
  // A project says more about a tsconfig than a reference does, such as whether it skips templates.
  const isRepeatedReference = (program: ProjectProgram): boolean =>
    program.project === undefined &&
    programs.find(({ tsConfig }) => tsConfig === program.tsConfig) !== program;
  return programs
    .filter((program) => !isRepeatedReference(program))
    .filter(({ tsConfig, role }) => role === 'build' || files.exists(tsConfig));
}
