import spawn from 'cross-spawn';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { appFiles } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';

/** The oldest that we support. It comes from the makers of the `node` package, without a script. */
const OLD_NODE = `node-${process.platform}-${process.arch}`;

const KARMA = {
  '@types/jasmine': '~4.3.0',
  'jasmine-core': '~4.6.0',
  karma: '~6.4.0',
  'karma-chrome-launcher': '~3.2.0',
  'karma-coverage': '~2.2.0',
  'karma-jasmine': '~5.1.0',
  'karma-jasmine-html-reporter': '~2.1.0',
};
const older = (major, typescript, zone) => ({
  '@angular/platform-browser-dynamic': `^${major}.0.0`,
  ...KARMA,
  [OLD_NODE]: '18.19.1',
  typescript,
  'zone.js': zone,
});

/** What each Angular major needs beside it. */
export const MAJORS = {
  15: older(15, '~4.8.2', '~0.12.0'),
  16: older(16, '~5.1.3', '~0.13.0'),
  17: older(17, '~5.2.2', '~0.14.0'),
  18: older(18, '~5.4.2', '~0.14.0'),
  19: older(19, '~5.5.2', '~0.15.0'),
  20: { typescript: '~5.8.2', vitest: '^3.1.1', jsdom: '^27.0.0', 'zone.js': '~0.15.0' },
  21: { typescript: '~5.9.2', vitest: '^4.0.8', jsdom: '^27.0.0' },
  22: { typescript: '~6.0.2', vitest: '^4.0.8', jsdom: '^27.0.0' },
};

let tarball;

/** The package as users get it, packed from dist/. */
export function packed() {
  if (!tarball) {
    const folder = new Workspace({}, { modules: null });
    const [{ filename }] = JSON.parse(
      spawn.sync('npm', ['pack', '--ignore-scripts', '--json', '--pack-destination', folder.root], {
        cwd: packageRoot,
        encoding: 'utf8',
      }).stdout,
    );
    tarball = folder.path(filename);
  }
  return tarball;
}

/** The packages that it takes to type-check an app. */
export function libraryPackages(major) {
  const names = 'cdk common compiler compiler-cli core forms localize platform-browser router';
  return {
    ...Object.fromEntries(names.split(' ').map((name) => [`@angular/${name}`, `^${major}.0.0`])),
    rxjs: '~7.8.0',
    tslib: '^2.3.0',
    typescript: MAJORS[major].typescript,
  };
}

/** The packages that it takes to build an app with `ng`. */
export function angularPackages(major) {
  const builders = major >= 20 ? '@angular/build' : '@angular-devkit/build-angular';
  return {
    ...libraryPackages(major),
    '@angular/cli': `^${major}.0.0`,
    [builders]: `^${major}.0.0`,
  };
}

/** For `newApp`, to get the first release of a major instead of its last. */
export function pinFirstRelease(major) {
  const names = Object.keys({ ...angularPackages(major), ...MAJORS[major] });
  return {
    ...Object.fromEntries(
      names.filter((name) => name.startsWith('@angular')).map((name) => [name, `${major}.0.0`]),
    ),
    // Angular 16.0 refuses TypeScript 5.1. The other majors already get the oldest that they take.
    ...(major === 16 && { typescript: '~4.9.3' }),
  };
}

/** An app made by a major's own `ng new`, with its packages installed from the registry. */
export async function newApp(major, extra = {}) {
  // Ours stands in for the generated one, whose ranges can be ahead of what is published.
  const dependencies = { ...angularPackages(major), ...MAJORS[major], ...extra };
  const manifest = { name: 'app', private: true, dependencies };
  const workspace = new Workspace({ 'package.json': manifest }, { modules: null });
  await workspace.ok('npm install --ignore-scripts');
  if (dependencies[OLD_NODE]) {
    workspace.node = workspace.path(`node_modules/${OLD_NODE}/bin/node`);
  }
  await workspace
    .write({ 'package.json': null })
    .ok('ng new app --directory . --defaults --skip-install --skip-git');
  return workspace.write({ 'package.json': manifest });
}

/** For `newApp`, where the workspace goes on to a major that needs a newer Node.js. */
export const WITHOUT_OLD_NODE = { [OLD_NODE]: undefined };

export const addTarball = (workspace, ...flags) =>
  workspace.ok(['ng', 'add', packed(), '--skip-confirmation', ...flags]);

/** A workspace's files, but for output and the list of packages. */
export const sourcesOf = (workspace) =>
  Object.fromEntries(
    Object.entries(workspace.snapshot()).filter(
      ([file]) => !/^(dist\/|package(-lock)?\.json$)/.test(file),
    ),
  );

/** A small loose app that declares some packages, and has none installed yet. */
export const bareApp = (devDependencies, files) =>
  new Workspace(
    { ...appFiles(), 'package.json': { name: 'app', private: true, devDependencies }, ...files },
    { modules: null },
  );
