import type * as ts from 'typescript';
import type { ProgramRequest } from '../model/request';
import { getRelativePath } from '../util/files/paths';
import { getErrorMessage, UserError } from '../util/user-error';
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
  wholeRequest: ProgramRequest | undefined,
): Compilation {
  let program: Compilation;
  try {
    program = new Compilation(toolchain, rootNames, options, host);
  } catch (error) {
    const [problem] =
      /The Angular Compiler requires TypeScript.*/.exec(getErrorMessage(error)) ?? [];
    throw problem
      ? new UserError('package.json', problem, 'Install a TypeScript in that range.')
      : error;
  }
  // A tsconfig that leaves the app out would pass without having checked it.
  const missing = wholeRequest?.bundler?.entryPoints.find(
    (file) => host.fileExists(file) && !program.original.getSourceFile(file),
  );
  if (wholeRequest && missing) {
    throw new UserError(
      getRelativePath(wholeRequest.workspaceRoot, wholeRequest.tsConfig),
      `it leaves out ${getRelativePath(wholeRequest.workspaceRoot, missing)}, which the build starts from.`,
      'Let it extend the build\'s "tsConfig", with no "files" or "include" of its own.',
    );
  }
  return program;
}
