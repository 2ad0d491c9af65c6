import { existsSync, realpathSync } from 'node:fs';
import * as path from 'node:path';
import type { BundlerSettings, ProgramRequest } from '../model/request';
import { resolvePath } from '../util/files/paths';
import { getArrayAt, isObject, type JsonObject, getStringAt } from '../util/json/value';
import { UserError } from '../util/user-error';
import { findLibraryEntryPoints } from './library';

/** A build target's stock (unwrapped) builder, and its options under one configuration. */
export interface Build {
  readonly builder: string;
  readonly options: JsonObject;
}

/** Creates the request for the program that `build` compiles, with `tsConfig` as its tsconfig. */
export function createProgramRequest(
  root: string,
  tsConfig: string,
  build?: Build,
): ProgramRequest {
  const preserveSymlinks =
    (build?.options['preserveSymlinks'] ?? process.execArgv.includes('--preserve-symlinks')) ===
    true;
  const workspaceRoot = resolvePath(preserveSymlinks ? root : realpathSync(root));
  return {
    workspaceRoot,
    tsConfig: resolvePath(workspaceRoot, tsConfig),
    bundler: build && { ...readBundlerSettings(workspaceRoot, build), preserveSymlinks },
  };
}

/**
 * Detects the bundler behind a build from its builder's name and its options. This works for
 * third-party builders too: they extend Angular's, and keep the options and most of the names.
 */
export function detectBundlerKind({ builder, options }: Build): BundlerSettings['kind'] {
  if (/:(ng-packagr|library|package)|build-ng-packagr:/.test(builder)) {
    return 'library';
  }
  return 'browser' in options || /application|esbuild/.test(builder) ? 'esbuild' : 'webpack';
}

function findLibraryEntries(root: string, build: Build): Record<string, string> {
  const { builder, options } = build;
  const config = getStringAt(options, 'project') ?? getStringAt(options, 'tsConfig');
  const folder = config && resolvePath(root, path.dirname(config));
  return detectBundlerKind(build) === 'library' && folder && existsSync(folder)
    ? findLibraryEntryPoints(root, folder, !builder.endsWith(':library'))
    : {};
}

function readBundlerSettings(
  root: string,
  build: Build,
): Omit<BundlerSettings, 'preserveSymlinks'> {
  const { options } = build;
  const optimization = options['optimization'];
  const optimizesScripts =
    (isObject(optimization) ? optimization['scripts'] : optimization) ?? true;
  const conditions =
    'conditions' in options
      ? getArrayAt(options, 'conditions').filter((condition) => typeof condition === 'string')
      : ['module', optimizesScripts ? 'production' : 'development'];
  const tsConfig = getStringAt(options, 'tsConfig');
  return {
    kind: detectBundlerKind(build),
    tsConfig: tsConfig && resolvePath(root, tsConfig),
    libraryEntries: findLibraryEntries(root, build),
    fileReplacements: readFileReplacements(root, options),
    conditions: ['es2015', 'es2020', ...conditions],
    entryPoints: ['browser', 'main', 'server']
      .flatMap((key) => getStringAt(options, key) ?? [])
      .filter((file) => /\.[cm]?tsx?$/.test(file))
      .map((file) => resolvePath(root, file)),
  };
}

function readFileReplacements(root: string, options: JsonObject): Record<string, string> {
  const replacements: Record<string, string> = {};
  for (const item of getArrayAt(options, 'fileReplacements')) {
    const from = getStringAt(item, 'replace') ?? getStringAt(item, 'src');
    const to = getStringAt(item, 'with') ?? getStringAt(item, 'replaceWith');
    if (from && to) {
      if (!existsSync(resolvePath(root, to))) {
        throw new UserError(
          to,
          `"fileReplacements" puts this file in place of ${from}, but it does not exist.`,
          'Create it, or correct the path in angular.json.',
        );
      }
      replacements[resolvePath(root, from)] = resolvePath(root, to);
    }
  }
  return replacements;
}

/** Whether a target leaves templates to be compiled at run time, as most test runners do. */
export function skipsTemplates({ builder, options }: Build): boolean {
  return (
    /karma|jest|web-test-runner|cypress|protractor|playwright/.test(builder) &&
    options['aot'] !== true
  );
}
