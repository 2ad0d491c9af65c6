import { createRequire } from 'node:module';
import type * as Architect from '@angular-devkit/architect';
import type * as ArchitectNode from '@angular-devkit/architect/node';
import type * as Core from '@angular-devkit/core';
import type * as Schematics from '@angular-devkit/schematics';
import { findPackage } from '../config/versions';
import { computeLazily } from '../util/collections';

// A plain import gets whichever copy is hoisted. In an old workspace that can be an Angular 12
// devkit that another tool depends on, and under pnpm there may be no copy. So each devkit package
// is resolved from the CLI's folder, or else from the build package's folder.

/** Creates a `require` that resolves from the first of these packages that is installed. */
function createRequireFromPackage(...packageNames: string[]): NodeJS.Require {
  const manifests = packageNames.flatMap((name) =>
    [process.cwd(), __dirname].flatMap((folder) => findPackage(name, folder) ?? []),
  );
  return createRequire(manifests[0] ?? __filename);
}

const ARCHITECT = '@angular-devkit/architect';
const getCliRequire = computeLazily(() =>
  createRequireFromPackage('@angular/cli', '@angular/build', '@angular-devkit/build-angular'),
);

export const loadArchitect = (): typeof Architect => getCliRequire()(ARCHITECT) as typeof Architect;
export const loadArchitectNode = (): typeof ArchitectNode =>
  getCliRequire()(`${ARCHITECT}/node`) as typeof ArchitectNode;
export const loadDevkitCore = (): typeof Core =>
  createRequire(getCliRequire().resolve(ARCHITECT))('@angular-devkit/core') as typeof Core;
export const loadDevkitSchematics = (): typeof Schematics =>
  createRequireFromPackage('@angular/cli')('@angular-devkit/schematics') as typeof Schematics;
