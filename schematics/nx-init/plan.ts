import { readTsConfigChain } from '../../src/config/tsconfig-chain';
import { isInside } from '../../src/util/files/paths';
import { stringAt } from '../../src/util/json/value';
import { resolveOptions } from '../../src/workspace/configurations';
import { productionOf } from '../../src/workspace/programs';
import { ProjectFiles } from '../../src/workspace/project-files';
import { builderOf } from '../../src/workspace/unwrap';
import {
  findTarget,
  requireProject,
  targetEntries,
  type Workspace,
} from '../../src/workspace/workspace';

/** An Angular project of an Nx workspace, and what its check is to cover. */
export interface NxPlan {
  readonly project: string;
  /** Its project.json. */
  readonly file: string;
  readonly tsConfig: string;
  /** For an application, the build whose file replacements and conditions hold. */
  readonly buildTarget: string | undefined;
}

/** Gives `undefined` for a project that Angular does not compile. */
export function planNxProject(
  files: ProjectFiles,
  workspace: Workspace,
  project: string,
): NxPlan | undefined {
  const json = requireProject(workspace, project);
  const root = stringAt(json, 'root') ?? '';
  const build = findTarget(workspace, project, 'build');
  const configuration = build && productionOf(build);
  const options = build ? resolveOptions(build, configuration) : {};
  // A library's own tsconfig selects all its files, where its build starts from the public ones.
  const isApplication =
    build !== undefined &&
    ('main' in options || 'browser' in options) &&
    json['projectType'] !== 'library';
  const tsConfig = [
    isApplication ? stringAt(options, 'tsConfig') : undefined,
    `${root}/tsconfig.lib.json`,
    `${root}/tsconfig.app.json`,
  ].find((file) => file !== undefined && files.exists(file));
  const isAngular = (file: string): boolean =>
    targetEntries(workspace, project).some((target) => builderOf(target).includes('angular')) ||
    readTsConfigChain(files.root, file, files.read).some(
      ({ json: config, path }) =>
        'angularCompilerOptions' in config && isInside(files.resolve(root), path),
    );
  return tsConfig && isAngular(tsConfig)
    ? {
        project,
        file: stringAt(json, 'file') ?? '',
        tsConfig,
        buildTarget: isApplication
          ? [project, 'build', configuration].filter(Boolean).join(':')
          : undefined,
      }
    : undefined;
}
