import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import * as path from 'node:path';
import { fileURLToPath } from 'node:url';

export const packageRoot = fileURLToPath(new URL('..', import.meta.url));

/** Gives a scratch workspace a set of installed packages, and ng-strict as built in dist/. */
export function linkModules(workspace, modules = path.join(packageRoot, 'node_modules')) {
  const link = (target, name) =>
    symlinkSync(target, path.join(workspace, 'node_modules', name), 'junction');
  mkdirSync(path.join(workspace, 'node_modules'), { recursive: true });
  // The CLI would run Prettier on every file that a schematic touches.
  const names = readdirSync(modules).filter((name) => !/^(\.|ng-strict$|prettier$)/.test(name));
  names.forEach((name) => link(path.join(modules, name), name));
  link(packageRoot, 'ng-strict');
}
