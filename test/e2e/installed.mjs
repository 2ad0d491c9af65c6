import { execFileSync } from 'node:child_process';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { Workspace } from '../support/workspace.mjs';

/** What each Angular major needs beside it. */
export const MAJORS = {
  20: { typescript: '~5.8.2', vitest: '^3.1.1', 'zone.js': '~0.15.0' },
  21: { typescript: '~5.9.2', vitest: '^4.0.8' },
  22: { typescript: '~6.0.2', vitest: '^4.0.8' },
};

let tarball;

/** The package as users get it, packed from dist/. */
export function packed() {
  if (!tarball) {
    const folder = new Workspace({}, { modules: null });
    const [{ filename }] = JSON.parse(
      execFileSync(
        'npm',
        ['pack', '--ignore-scripts', '--json', '--pack-destination', folder.root],
        { cwd: packageRoot, encoding: 'utf8' },
      ),
    );
    tarball = folder.path(filename);
  }
  return tarball;
}

export function angularPackages(major) {
  const names =
    'build cdk cli common compiler compiler-cli core forms localize platform-browser router'.split(
      ' ',
    );
  return {
    ...Object.fromEntries(names.map((name) => [`@angular/${name}`, `^${major}.0.0`])),
    rxjs: '~7.8.0',
    tslib: '^2.3.0',
    typescript: MAJORS[major].typescript,
  };
}

/** An app made by a major's own `ng new`, with its packages installed from the registry. */
export async function newApp(major, extra = {}) {
  // Ours stands in for the generated one, whose ranges can be ahead of what is published.
  const manifest = {
    name: 'app',
    private: true,
    dependencies: { ...angularPackages(major), ...MAJORS[major], jsdom: '^27.0.0', ...extra },
  };
  const workspace = new Workspace({ 'package.json': manifest }, { modules: null });
  await workspace.ok('npm install --ignore-scripts');
  await workspace
    .write({ 'package.json': null })
    .ok('ng new app --directory . --defaults --skip-install --skip-git');
  return workspace.write({ 'package.json': manifest });
}
