// Installs the oldest supported Angular in a scratch folder, and runs the compiler specs on it.
// The arguments go to Jasmine.
import { spawnSync } from 'node:child_process';
import { libraryPackages, MAJORS } from '../e2e/installed.mjs';
import { Workspace } from '../support/workspace.mjs';

const major = Math.min(...Object.keys(MAJORS));
// The side-effect specs need esbuild. This is the version that the builders of Angular 15 bring.
const manifest = { private: true, dependencies: { ...libraryPackages(major), esbuild: '0.17.8' } };
const workspace = new Workspace({ 'package.json': manifest }, { modules: null });

console.log(`Installing Angular ${major} and TypeScript ${MAJORS[major].typescript}…`);
await workspace.ok('npm install --ignore-scripts --no-audit --no-fund');

const { status } = spawnSync(
  process.execPath,
  [
    'node_modules/jasmine/bin/jasmine.js',
    '--config=test/support/jasmine-compiler.mjs',
    ...process.argv.slice(2),
  ],
  {
    stdio: 'inherit',
    env: { ...process.env, NG_STRICT_TEST_MODULES: workspace.path('node_modules') },
  },
);
process.exitCode = status ?? 1;
