// Compiles sources with Angular's own compiler, and runs each as an app. It is the reference that the
// checks for run-time errors are compared with.
import { fileURLToPath } from 'node:url';
import { Workspace } from './workspace.mjs';

const RUNNER = fileURLToPath(new URL('app-runner.mjs', import.meta.url));

/**
 * @param apps Each has a `source` that exports either `start`, which bootstraps it, or the component
 * `Case`. It may have `urls` to navigate to. Every button is clicked.
 * @param zone Whether zone.js is loaded.
 * @param server Whether each app's `serve` renders its first URL first, for `start` to take over.
 * @returns For each app, the errors and warnings that it logged or threw, and its text at the end.
 */
export async function runInAngular(apps, { zone = false, server = false } = {}) {
  const workspace = new Workspace({
    'package.json': { type: 'module' },
    'tsconfig.json': {
      compilerOptions: {
        strict: true,
        // A zone cannot follow a native `await`.
        target: zone ? 'ES2016' : 'ES2022',
        lib: ['ES2022', 'dom'],
        module: 'preserve',
        useDefineForClassFields: false,
        skipLibCheck: true,
        experimentalDecorators: true,
        types: [],
        outDir: 'out',
      },
      angularCompilerOptions: { extendedDiagnostics: { defaultCategory: 'suppress' } },
      include: ['*.ts'],
    },
    'apps.json': { zone, apps: apps.map(({ urls = [] }) => ({ urls })) },
    ...Object.fromEntries(
      apps.flatMap(({ source, template = '' }, index) => [
        [`case-${index}.ts`, source],
        [`case-${index}.html`, template],
      ]),
    ),
  });
  await workspace.ok(['node', 'node_modules/@angular/compiler-cli/bundles/src/bin/ngc.js']);
  for (const side of server ? ['server', 'browser'] : ['browser']) {
    await workspace.ok(['node', RUNNER, side]);
  }
  return workspace.json('results.json').results;
}
