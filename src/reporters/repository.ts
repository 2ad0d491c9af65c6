import { existsSync, realpathSync } from 'node:fs';
import * as path from 'node:path';
import { walkUpFolders, getRelativePath, resolvePath } from '../util/files/paths';

/** Converts a workspace path to a path relative to the repository root, as CI services expect. */
export type RepositoryPathMapper = (file: string) => string;

export function createRepositoryPathMapper(
  workspaceRoot: string,
  env: NodeJS.ProcessEnv,
): RepositoryPathMapper {
  const folders = [...walkUpFolders(workspaceRoot)];
  // A checkout made without git has no .git folder, but the CI service still names its location.
  const checkouts = [env['GITHUB_WORKSPACE'], env['CI_PROJECT_DIR']].flatMap((folder) =>
    folder && existsSync(folder) ? resolvePath(realpathSync(folder)) : [],
  );
  const root =
    folders.find((folder) => existsSync(path.join(folder, '.git')) || checkouts.includes(folder)) ??
    workspaceRoot;
  return (file) => getRelativePath(root, resolvePath(workspaceRoot, file));
}
