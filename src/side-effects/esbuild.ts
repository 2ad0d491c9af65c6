import { createRequire } from 'node:module';
import type * as esbuild from 'esbuild';
import { findPackage } from '../config/versions';
import { UserError } from '../util/user-error';

export type Esbuild = Pick<typeof esbuild, 'buildSync' | 'transformSync'>;

/** The packages to load esbuild from. All of Angular's builders depend on it, even webpack's. */
const PACKAGES_WITH_ESBUILD = [
  '@angular/build',
  '@angular-devkit/build-angular',
  'ng-packagr',
  'esbuild',
];

/** Loads the workspace's own esbuild, which decides what counts as a side effect. */
export function loadEsbuild(workspaceRoot: string): Esbuild {
  for (const manifest of PACKAGES_WITH_ESBUILD.flatMap(
    (name) => findPackage(name, workspaceRoot) ?? [],
  )) {
    try {
      return createRequire(manifest)('esbuild') as Esbuild;
    } catch {
      // Try the next package.
    }
  }
  throw new UserError(
    'package.json',
    'esbuild is not installed, and only a bundler can tell what "sideEffects" lets it drop.',
    'Install @angular/build, or set "unsafeSideEffect" to "suppress" in "ngStrictOptions.checks".',
  );
}

/**
 * Whether a bundle keeps any code from a package when none of its exports are used. Returns true if
 * the package cannot be bundled.
 */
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
