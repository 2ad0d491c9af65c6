import { spawnSync } from 'node:child_process';
import * as path from 'node:path';
import { findCompilers, isAtLeast } from '../config/versions';
import type { Finding } from '../model/finding';
import type { Toolchain } from './toolchain';

/** The codes that Angular reports if an imported class has no Ivy definition. */
const UNCOMPILED_LIBRARY = /^NG(2012|600[235])$/;

/**
 * Runs ngcc if the findings point to a View Engine library. Angular 15 can read such a library only
 * after ngcc has converted it, so its build runs ngcc first. This uses the build's arguments. If
 * another ngcc is running, ngcc waits for it.
 *
 * @returns Whether ngcc was needed and succeeded.
 */
export function convertViewEngineLibraries(
  { versions }: Toolchain,
  tsConfig: string,
  findings: readonly Finding[],
): boolean {
  if (
    isAtLeast(versions.angular, '16.0') ||
    !findings.some(({ code }) => UNCOMPILED_LIBRARY.test(code))
  ) {
    return false;
  }
  const compiler = path.dirname(findCompilers(path.dirname(tsConfig)).angular);
  const { status } = spawnSync(
    process.execPath,
    [
      path.join(compiler, 'bundles/ngcc/main-ngcc.js'),
      ...['--source', path.resolve(compiler, '../..')],
      ...['--properties', 'es2020', 'es2015', 'browser', 'module', 'main'],
      ...['--first-only', '--create-ivy-entry-points', '--async'],
      ...['--tsconfig', tsConfig, '--use-program-dependencies'],
    ],
    { stdio: 'ignore' },
  );
  return status === 0;
}
