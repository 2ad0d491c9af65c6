import type * as ts from 'typescript';
import type { ProgramRequest } from '../model/request';
import { relativePath } from '../util/files/paths';
import { messageOf, UserError } from '../util/user-error';
import { Compilation } from './private-api/compilation';
import type { NgOptions, Toolchain } from './toolchain';

/**
 * Creates the Angular program, and throws a `UserError` if the setup cannot work.
 *
 * @param wholeRequest Pass this if the program is the whole app. The program must then contain the
 * request's entry points.
 */
export function createProgram(
  toolchain: Toolchain,
  rootNames: readonly string[],
  options: NgOptions,
  host: ts.CompilerHost,
  whole: ProgramRequest | undefined,
): Compilation {
  let program: Compilation;
  try {
    program = new Compilation(toolchain, rootNames, options, host);
  } catch (error) {
    throw messageOf(error).includes('requires TypeScript')
      ? new UserError('package.json', messageOf(error), 'Install a TypeScript in that range.')
      : error;
  }
  // A tsconfig that leaves the app out would pass without having checked it.
  const missing = whole?.bundler?.entryPoints.find(
    (file) => host.fileExists(file) && !program.original.getSourceFile(file),
  );
  if (whole && missing) {
    throw new UserError(
      relativePath(whole.workspaceRoot, whole.tsConfig),
      `it leaves out ${relativePath(whole.workspaceRoot, missing)}, which the build starts from.`,
      'Let it extend the build\'s "tsConfig", with no "files" or "include" of its own.',
    );
  }
  return program;
}
