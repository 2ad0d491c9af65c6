import { createRequire } from 'node:module';
import type * as AngularCompiler from '@angular/compiler';
import type * as AngularCompilerCli from '@angular/compiler-cli';
import type * as TypeScript from 'typescript';
import {
  findCompilers,
  findPackage,
  readInstalledVersions,
  type Versions,
} from '../config/versions';
import { preloadModule, requireModule } from '../util/es-modules';
import { withAngularFallbacks, withTypeScriptFallbacks } from './older-majors';

export type Ts = typeof TypeScript;
export type Ng = typeof AngularCompiler;
export type NgOptions = AngularCompilerCli.CompilerOptions;

/** The compilers installed in the user's workspace. All other code imports only their types. */
export interface Toolchain {
  readonly ts: Ts;
  readonly ng: Ng;
  readonly ngc: typeof AngularCompilerCli;
  readonly versions: Versions;
}

export type Parsers = Pick<Toolchain, 'ts' | 'ng'>;

/**
 * Imports Angular in advance, because Node.js before 20.19 cannot `require` it. Await this before
 * {@link loadParsers} or {@link loadToolchain}. On a newer Node.js it does nothing, and Angular is
 * loaded when it is needed.
 */
export async function preloadAngular(
  directory: string,
  packages = ['@angular/compiler', '@angular/compiler-cli'],
): Promise<void> {
  const manifest = findPackage('@angular/compiler-cli', directory);
  if (manifest && !process.features.require_module) {
    for (const name of packages) {
      await preloadModule(createRequire(manifest), name);
    }
  }
}

/** Works like {@link preloadAngular}, but is faster if only {@link loadParsers} follows. */
export function preloadParsers(directory: string): Promise<void> {
  return preloadAngular(directory, ['@angular/compiler']);
}

/** Loads only the packages that are needed to parse a source or a template. */
export function loadParsers(directory: string): Parsers {
  const requireFromCompiler = createRequire(findCompilers(directory).angular);
  return {
    ts: withTypeScriptFallbacks(requireFromCompiler('typescript') as Ts),
    ng: withAngularFallbacks(requireModule(requireFromCompiler, '@angular/compiler') as Ng),
  };
}

/** Loads the compilers that are installed for `directory`. */
export function loadToolchain(directory: string): Toolchain {
  const versions = readInstalledVersions(directory);
  const requireFromCompiler = createRequire(findCompilers(directory).angular);
  const ngc = requireModule(
    requireFromCompiler,
    '@angular/compiler-cli',
  ) as typeof AngularCompilerCli;
  ngc.setFileSystem(new ngc.NodeJSFileSystem());
  return { ...loadParsers(directory), ngc, versions };
}
