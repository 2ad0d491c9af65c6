import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import * as path from 'node:path';
import { addTarball, newApp } from '../e2e/installed.mjs';
import { component } from '../support/fixtures.mjs';

/** The path of an editor, which comes from conda-forge where it is not installed. */
export function program(name) {
  const installed = process.env.PATH.split(path.delimiter)
    .map((folder) => path.join(folder, name))
    .find(existsSync);
  if (installed) {
    return installed;
  }
  const prefix = path.join(tmpdir(), `ng-strict-${name}`);
  if (!existsSync(path.join(prefix, 'bin', name))) {
    execFileSync('micromamba', ['create', '-y', '-q', '-p', prefix, '-c', 'conda-forge', name]);
  }
  return path.join(prefix, 'bin', name);
}

export const FILE = 'src/app/app.ts';

/** A loose app with one old error, and the packed ng-strict. */
export async function legacyApp() {
  const workspace = await newApp(22, { vitest: undefined, jsdom: undefined });
  workspace
    .editJson('tsconfig.json', (json) => (json.compilerOptions.strict = false))
    .write({
      [FILE]: component('{{ title }}', '  title: string = null;\n  size = this.title.length;'),
    });
  await addTarball(workspace);
  return workspace;
}
