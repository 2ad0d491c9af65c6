import { createRequire } from 'node:module';
import type * as Architect from '@angular-devkit/architect';
import type * as ArchitectNode from '@angular-devkit/architect/node';
import type * as Core from '@angular-devkit/core';
import type * as Schematics from '@angular-devkit/schematics';
import { findPackage } from '../config/versions';
import { lazy } from '../util/collections';

// A plain import gets whichever copy is hoisted. In an old workspace that can be a devkit of
// Angular 12 that some tool brought along, and under pnpm there may be none. So each package is
// loaded from where the CLI, or else the build package, has its own.

function requireBeside(...owners: string[]): NodeJS.Require {
  const manifests = owners.flatMap((name) =>
    [process.cwd(), __dirname].flatMap((folder) => findPackage(name, folder) ?? []),
  );
  return createRequire(manifests[0] ?? __filename);
}

const ARCHITECT = '@angular-devkit/architect';
const fromCli = lazy(() =>
  requireBeside('@angular/cli', '@angular/build', '@angular-devkit/build-angular'),
);

export const architect = (): typeof Architect => fromCli()(ARCHITECT) as typeof Architect;
export const architectNode = (): typeof ArchitectNode =>
  fromCli()(`${ARCHITECT}/node`) as typeof ArchitectNode;
export const devkitCore = (): typeof Core =>
  createRequire(fromCli().resolve(ARCHITECT))('@angular-devkit/core') as typeof Core;
export const devkitSchematics = (): typeof Schematics =>
  requireBeside('@angular/cli')('@angular-devkit/schematics') as typeof Schematics;
