import { packageRoot } from '../../scripts/link-modules.mjs';
import { Running } from '../support/process.mjs';
import { newApp, packed } from './installed.mjs';

/** The specs that depend on the compiler's version. `npm test` runs them on the newest. */
const COMPILER_SPECS = [
  'test/engine/*.spec.mjs',
  'test/ngtsc/*.spec.mjs',
  'test/side-effects/*.spec.mjs',
  'test/config/*.spec.mjs',
  'test/baseline/cases.spec.mjs',
  'test/checks/**/*.spec.mjs',
  'test/cache/affected.spec.mjs',
  'test/cache/differential/*.spec.mjs',
];
const sources = (workspace) =>
  Object.fromEntries(
    Object.entries(workspace.snapshot()).filter(
      ([file]) => !/^(dist\/|package(-lock)?\.json$)/.test(file),
    ),
  );

export function describeMajor(major) {
  describe(`on Angular ${major}, the packed tarball`, () => {
    let workspace;
    beforeAll(async () => (workspace = await newApp(major)));

    it('adds, gates, serves, tests, extracts and goes again', async () => {
      workspace
        .editJson('tsconfig.json', (json) => (json.compilerOptions.strict = false))
        .append('src/main.ts', 'export const old: string = null;\n')
        .append('src/app/app.html', '<p i18n>Hello</p>\n')
        .editJson('angular.json', ({ projects: { app } }) => {
          (app.architect.build.options.polyfills ??= []).push('@angular/localize/init');
          if (major === '20') {
            // Its default, Karma, needs a browser and does not look at the build target.
            app.architect.test = {
              builder: '@angular/build:unit-test',
              options: {
                buildTarget: '::development',
                tsConfig: 'tsconfig.spec.json',
                runner: 'vitest',
              },
            };
          }
        })
        .editJson(
          'tsconfig.spec.json',
          (json) => (json.compilerOptions.types = ['vitest/globals']),
        );
      await workspace.ok('ng extract-i18n');
      await workspace.ok('ng build');
      const [before, bundle] = [sources(workspace), workspace.snapshot('dist')];

      await workspace.ok(['ng', 'add', packed(), '--skip-confirmation']);
      expect(workspace.json('package.json').devDependencies['ng-strict']).toBeDefined();
      // The other one is the <style> in the placeholder template.
      expect((await workspace.ok('ng build -c ci')).output).toContain('2 findings in the baseline');
      expect(workspace.snapshot('dist')).toEqual(bundle);

      const added = 'export const added: string = null;\n';
      const red = await workspace.append('src/main.ts', added).run('ng build -c ci');
      expect([red.status, red.output.match(/\[ERROR\] \w+/g)]).toEqual([1, ['[ERROR] TS2322']]);
      const server = workspace.start('ng serve --host 127.0.0.1 --port 0');
      const served = await server.until(/1 new error would fail/).finally(() => server.stop());
      workspace.replace('src/main.ts', added, '');
      const tested = await workspace.ok('ng test --no-watch');
      const extracted = await workspace.write({ 'messages.xlf': null }).ok('ng extract-i18n');
      expect(tested.output).toMatch(/2 passed/);
      expect(served + tested.output + extracted.output).not.toMatch(
        /third-party|unsupported|not supported|designed to work/i,
      );
      expect((await workspace.ok('ng generate strict-config --dry-run')).output).toMatch(
        /strictNullChecks +CI only +1 error[^]*fits the strict budget/,
      );

      await workspace.ok('ng generate ng-strict:remove');
      expect(sources(workspace)).toEqual(before);
    });

    if (major !== '22') {
      it('passes the specs that depend on the compiler', async () => {
        const args = [
          'node_modules/jasmine/bin/jasmine.js',
          '--config=test/support/jasmine.mjs',
          ...COMPILER_SPECS,
        ];
        const env = { NG_STRICT_TEST_MODULES: workspace.path('node_modules'), RUNS: '1' };
        const { status, output } = await new Running(process.execPath, args, {
          cwd: packageRoot,
          env,
        }).ended;
        expect(status).withContext(output).toBe(0);
      });
    }
  });
}
