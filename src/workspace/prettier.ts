import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import type * as Prettier from 'prettier';
import { walkUpFolders } from '../util/files/paths';

/**
 * Formats a text as the file at an absolute path. Returns undefined if Prettier ignores the file
 * or cannot parse it, and throws if Prettier cannot load its settings.
 */
export type RunPrettier = (file: string, text: string) => Promise<string | undefined>;

/** Loads the workspace's own Prettier, version 2 or 3. Returns undefined if it has none. */
export function loadPrettier(workspaceRoot: string): RunPrettier | undefined {
  let prettier: typeof Prettier;
  try {
    prettier = createRequire(path.join(workspaceRoot, 'package.json'))(
      'prettier',
    ) as typeof Prettier;
  } catch {
    return undefined;
  }
  // Prettier reads the .prettierignore of the folder that it is started in, which may be any of these.
  const ignorePaths = [...walkUpFolders(workspaceRoot)]
    .map((folder) => path.join(folder, '.prettierignore'))
    .filter((file) => existsSync(file));
  return async (file, text) => {
    for (const ignorePath of ignorePaths) {
      if ((await prettier.getFileInfo(file, { ignorePath, resolveConfig: false })).ignored) {
        return undefined;
      }
    }
    const options = await prettier.resolveConfig(file, { editorconfig: true });
    try {
      return await prettier.format(text, { ...options, filepath: file });
    } catch (error) {
      if (error instanceof SyntaxError) {
        return undefined;
      }
      throw error;
    }
  };
}
