import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { isInside } from '../../src/util/files/paths';
import { getStringAt } from '../../src/util/json/value';
import { resolveOptions } from '../../src/workspace/configurations';
import { findRealBuild, getProductionConfiguration } from '../../src/workspace/programs';
import { ProjectFiles } from '../../src/workspace/project-files';
import { getBuilder } from '../../src/workspace/unwrap';
import {
  listProjectNames,
  requireProject,
  listProjectTargets,
  type Workspace,
} from '../../src/workspace/workspace';
import { findImportedFiles } from './imported-files';

/** A project of an Nx workspace, and what its check is to cover. */
export interface NxPlan {
  readonly project: string;
  /** The path of the project's project.json. */
  readonly file: string;
  readonly root: string;
  readonly tsConfig: string;
  readonly isAngular: boolean;
  /** An application's build target, whose file replacements and conditions apply to the check. */
  readonly buildTarget: string | undefined;
}

/**
 * Plans a check for each Angular project, and for each non-Angular library that they import.
 * Without its own check, such a library would be in the baseline of every project that uses it.
 */
export async function planNxProjects(files: ProjectFiles, workspace: Workspace): Promise<NxPlan[]> {
  const plans = listProjectNames(workspace).flatMap(
    (name) => planNxProject(files, workspace, name) ?? [],
  );
  const angular = plans.filter(({ isAngular }) => isAngular);
  const imported =
    angular.length < plans.length
      ? [
          ...(await findImportedFiles(
            files.root,
            angular.map(({ tsConfig }) => tsConfig),
          )),
        ]
      : [];
  return plans.filter(
    ({ isAngular, root }) =>
      isAngular || (root !== '.' && imported.some((file) => isInside(files.resolve(root), file))),
  );
}

/** Plans the check of one project. Returns `undefined` if it has no tsconfig to extend. */
export function planNxProject(
  files: ProjectFiles,
  workspace: Workspace,
  project: string,
): NxPlan | undefined {
  const json = requireProject(workspace, project);
  const root = getStringAt(json, 'root') ?? '';
  const build = findRealBuild(workspace, project);
  const configuration = build && getProductionConfiguration(build);
  const options = build ? resolveOptions(build, configuration) : {};
  // A library's tsconfig.lib.json selects all its files. Its build starts from the public ones.
  const isApplication =
    build !== undefined &&
    ('main' in options || 'browser' in options) &&
    json['projectType'] !== 'library';
  const tsConfig = [
    isApplication ? getStringAt(options, 'tsConfig') : undefined,
    `${root}/tsconfig.lib.json`,
    `${root}/tsconfig.app.json`,
  ].find((file) => file !== undefined && files.exists(file));
  const isAngular = (file: string): boolean =>
    listProjectTargets(workspace, project).some((target) =>
      getBuilder(target).includes('angular'),
    ) ||
    readTsConfigChain(files.root, file, files.read).some(
      ({ json: config, path }) =>
        'angularCompilerOptions' in config && isInside(files.resolve(root), path),
    );
  return tsConfig
    ? {
        project,
        file: getStringAt(json, 'file') ?? '',
        root,
        tsConfig,
        isAngular: isAngular(tsConfig),
        buildTarget: isApplication
          ? [build.project, build.name, configuration].filter(Boolean).join(':')
          : undefined,
      }
    : undefined;
}
