import { app } from '../support/fixtures.mjs';

const BAD = 'export const added: string = null;\n';
const editTargets = (workspace, edit) =>
  workspace.editJson('angular.json', (json) => edit(json.projects.app.architect, json));

/** Two stock webpack builds can differ in the packages' code, so of that only the file's name counts. */
function bundleOf(workspace) {
  const files = workspace.snapshot('dist');
  return 'vendor.js' in files ? { ...files, 'vendor.js': '' } : files;
}

/** Builds before and after `ng add`, then once more with a new error in `file`. */
async function expectGate(workspace, project = 'app', file = 'src/main.ts') {
  await workspace.append(file, BAD.replace('added', 'old')).ok(`ng build ${project}`);
  const stock = bundleOf(workspace);
  await workspace.write({ dist: null }).ok('ng generate ng-strict:ng-add');
  expect((await workspace.ok(`ng build ${project} -c ci`)).output).toContain(
    '1 finding in the baseline',
  );
  expect(bundleOf(workspace)).toEqual(stock);
  const { status, output } = await workspace.append(file, BAD).run(`ng run ${project}:check`);
  expect([status, output]).toEqual([1, jasmine.stringContaining('1 new error')]);
}

describe('the gate works behind', () => {
  for (const builder of ['application', 'browser', 'browser-esbuild']) {
    it(`@angular-devkit/build-angular:${builder}`, async () => {
      const workspace = editTargets(app(), ({ build, serve }) => {
        build.builder = `@angular-devkit/build-angular:${builder}`;
        build.configurations.production.optimization = false;
        serve.builder = '@angular-devkit/build-angular:dev-server';
        if (builder !== 'application') {
          build.options = {
            main: 'src/main.ts',
            index: 'src/index.html',
            outputPath: 'dist',
            tsConfig: 'tsconfig.app.json',
          };
        }
        if (builder === 'browser') {
          Object.assign(build.configurations.production, {
            vendorChunk: true,
            outputHashing: 'none',
          });
        }
      });
      await expectGate(workspace);
      const server = workspace.start('ng serve --host 127.0.0.1 --port 0');
      expect(await server.until(/would fail in CI/).finally(() => server.stop())).not.toMatch(
        /third-party builder/,
      );
    });
  }

  it('@angular/build:library, with a secondary entry point', async () => {
    const workspace = app({
      'lib/package.json': {
        name: 'lib',
        version: '1.0.0',
        exports: { '.': './src/index.ts', './extra': './extra/index.ts' },
      },
      'lib/tsconfig.lib.json': { extends: '../tsconfig.json', include: ['src'] },
      'lib/src/index.ts': 'export const a = 1;\n',
      'lib/extra/index.ts': "export { a } from 'lib';\n",
    });
    editTargets(workspace, (_targets, json) => {
      const build = {
        builder: '@angular/build:library',
        options: { tsConfig: 'lib/tsconfig.lib.json' },
      };
      json.projects.lib = { projectType: 'library', root: 'lib', architect: { build } };
    });
    await expectGate(workspace, 'lib', 'lib/extra/index.ts');
    expect(
      ['lib/tsconfig.ci.json', 'lib/strict-baseline.txt', 'strict-baseline.txt'].map((file) =>
        workspace.exists(file),
      ),
    ).toEqual([true, true, true]);
  });

  it('a build with locales and a web worker', async () => {
    const workspace = app({
      'src/app/app.html': '<h1 i18n="@@hi">Hi</h1>',
      'src/de.json': { locale: 'de', translations: { hi: 'Hallo' } },
      'src/a.worker.ts': 'postMessage(1);\n',
    }).append('src/main.ts', "new Worker(new URL('./a.worker', import.meta.url));\n");
    editTargets(workspace, ({ build }, json) => {
      json.projects.app.i18n = { locales: { de: 'src/de.json' } };
      Object.assign(build.options, { localize: true, polyfills: ['@angular/localize/init'] });
    });
    await workspace.ok('ng extract-i18n --out-file before.xlf');
    await expectGate(workspace);
    expect(Object.keys(workspace.snapshot('dist'))).toContain(
      jasmine.stringMatching(/de\/worker-/),
    );
    expect((await workspace.ok('ng extract-i18n --out-file after.xlf')).output).not.toMatch(
      /unsupported|third-party/i,
    );
    expect(workspace.read('after.xlf')).toBe(workspace.read('before.xlf'));
  });
});
