import { spawnSync } from 'node:child_process';
import * as path from 'node:path';
import { findCompilers, isAtLeast } from '../config/versions';
import type { Finding } from '../model/finding';
import type { Toolchain } from './toolchain';

/** What Angular reports where a class that is imported has no Ivy definition. */
const UNCOMPILED_LIBRARY = /^NG(2012|600[235])$/;

/**
 * Angular 15 reads a View Engine library only once ngcc has converted it, which its build does
 * first. This does the same, with the build's arguments. ngcc waits for one that is running.
 *
 * @returns Whether the findings called for it, and it ran to its end.
 */
export function convertLibraries(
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
