import { existsSync, realpathSync } from 'node:fs';
import * as path from 'node:path';
import { ancestors, relativePath, resolvePath } from '../util/files/paths';

/** Turns a path in the workspace into one from the repository's root, as CI services want it. */
export type RepositoryPath = (file: string) => string;

export function repositoryPathsIn(workspaceRoot: string, env: NodeJS.ProcessEnv): RepositoryPath {
  const folders = [...ancestors(workspaceRoot)];
  // A checkout made without git has no .git, but the service still says where it is.
  const checkouts = [env['GITHUB_WORKSPACE'], env['CI_PROJECT_DIR']].flatMap((folder) =>
    folder && existsSync(folder) ? resolvePath(realpathSync(folder)) : [],
  );
  const root =
    folders.find((folder) => existsSync(path.join(folder, '.git')) || checkouts.includes(folder)) ??
    workspaceRoot;
  return (file) => relativePath(root, resolvePath(workspaceRoot, file));
}
