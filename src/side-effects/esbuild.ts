import { createRequire } from 'node:module';
import type * as esbuild from 'esbuild';
import { findPackage } from '../config/versions';
import { UserError } from '../util/user-error';

export type Esbuild = Pick<typeof esbuild, 'buildSync' | 'transformSync'>;

/** Each of Angular's builders brings it, those on webpack too. */
const OWNERS = ['@angular/build', '@angular-devkit/build-angular', 'ng-packagr', 'esbuild'];

/** The workspace's own esbuild, which is the judge of what has an effect. */
export function loadEsbuild(workspaceRoot: string): Esbuild {
  for (const manifest of OWNERS.flatMap((name) => findPackage(name, workspaceRoot) ?? [])) {
    try {
      return createRequire(manifest)('esbuild') as Esbuild;
    } catch {
      // The next one may have it.
    }
  }
  throw new UserError(
    'package.json',
    'esbuild is not installed, and only a bundler can tell what "sideEffects" lets it drop.',
    'Install @angular/build, or set "unsafeSideEffect" to "suppress" in "ngStrictOptions.checks".',
  );
}

/** Whether a bundle keeps anything of a package of which nothing is used. Unknown counts as yes. */
export function packageHasEffects(bundler: Esbuild, specifier: string, folder: string): boolean {
  try {
    const { outputFiles } = bundler.buildSync({
      stdin: { contents: `import ${JSON.stringify(specifier)};`, resolveDir: folder },
      bundle: true,
      write: false,
      format: 'esm',
      minify: true,
      legalComments: 'none',
      logLevel: 'silent',
      conditions: ['es2020', 'es2015', 'module'],
    });
    return outputFiles.some(({ text }) => text.trim() !== '');
  } catch {
    return true;
  }
}
