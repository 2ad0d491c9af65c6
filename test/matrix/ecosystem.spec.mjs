import { addTarball, angularPackages, bareApp, newApp } from '../e2e/installed.mjs';

const BAD = 'export const added: string = null;\n';

describe('a wrapped workspace', () => {
  it('takes Material as it comes, and names the command for localize and SSR', async () => {
    // Installed first, because the ranges that their schematics ask for can be ahead of what is published.
    const packages = ['platform-server', 'material', 'cdk'].map((name) => `@angular/${name}`);
    // These three must be of one release.
    const release = ['ssr', 'build', 'cli'].map((name) => [`@angular/${name}`, '22.3.0']);
    const workspace = await newApp(
      22,
      Object.fromEntries([...packages.map((name) => [name, '^22.0.0']), ...release]),
    );
    await addTarball(workspace);
    await workspace.ok('ng add @angular/material --skip-confirmation --defaults');
    expect(workspace.read('angular.json')).toContain('material-theme');
    for (const name of ['localize', 'ssr']) {
      await workspace.run(`ng add @angular/${name} --skip-confirmation --defaults`);
      const { output } = await workspace.ok('ng run app:check');
      const [command] = new RegExp(`npx ng-strict stock -- ng add @angular/${name}`).exec(output);
      await workspace.ok(`${command} --skip-confirmation --defaults`);
    }
    expect((await workspace.ok('ng run app:check')).output).not.toContain('ng-strict stock');
    expect(workspace.json('angular.json').projects.app.architect.build.options.polyfills).toContain(
      '@angular/localize/init',
    );
    // Material links web fonts, which a build would try to download.
    workspace.write({
      'src/index.html': workspace.read('src/index.html').replace(/<link[^>]*fonts\.g[^>]*>/g, ''),
    });
    expect((await workspace.ok('ng build -c ci')).output).toContain('Strict check passed');
    expect(workspace.exists('dist/app/server')).toBeTrue();
  });

  it('gates an ng-packagr library, with its secondary entry points', async () => {
    const build = {
      builder: '@angular/build:ng-packagr',
      options: { project: 'projects/ui/ng-package.json' },
      configurations: { production: { tsConfig: 'projects/ui/tsconfig.lib.json' } },
    };
    const workspace = bareApp(
      { ...angularPackages(22), 'ng-packagr': '^22.0.0' },
      {
        'angular.json': {
          version: 1,
          projects: { ui: { projectType: 'library', root: 'projects/ui', architect: { build } } },
        },
        'projects/ui/package.json': { name: 'ui', version: '1.0.0' },
        'projects/ui/tsconfig.lib.json': { extends: '../../tsconfig.json', include: ['src'] },
        'projects/ui/ng-package.json': {
          dest: '../../dist/ui',
          lib: { entryFile: 'src/public-api.ts' },
        },
        'projects/ui/src/public-api.ts': 'export const name = 1;\n',
        'projects/ui/extra/ng-package.json': { lib: { entryFile: 'index.ts' } },
        'projects/ui/extra/index.ts': "export { name } from 'ui';\n",
      },
    );
    await workspace.ok('npm install --ignore-scripts');
    await addTarball(workspace);
    await workspace.ok('ng build ui -c ci');
    const { status, output } = await workspace
      .append('projects/ui/extra/index.ts', BAD)
      .run('ng build ui -c ci');
    expect([status, output]).toEqual([
      1,
      jasmine.stringContaining('projects/ui/extra/index.ts:2:14'),
    ]);
  });

  it('is set up after `ng generate library` on Angular 20', async () => {
    const workspace = await newApp(20, { 'ng-packagr': '^20.0.0' });
    await workspace.ok('ng generate library ui --skip-install --skip-package-json');
    await addTarball(workspace);
    await workspace.ok('ng build ui -c ci');
    const { output } = await workspace
      .append('projects/ui/src/public-api.ts', BAD)
      .run('ng run ui:check');
    expect(output).toContain('1 error');
  });

  it('keeps the plugins of @angular-builders', async () => {
    const builders = {
      '@angular-builders/custom-esbuild': '^20.0.0',
      '@angular-builders/custom-webpack': '^20.0.0',
    };
    const workspace = bareApp(
      { ...angularPackages(20), ...builders },
      {
        'plugin.js':
          "module.exports = { name: 'mark', setup: (build) => { build.initialOptions.banner = { js: '/* MARK */' }; } };",
        'webpack.js': "module.exports = { output: { filename: 'MARK.[name].js' } };",
      },
    );
    await workspace.ok('npm install --ignore-scripts');
    workspace.editJson('angular.json', ({ projects }) => {
      const { build, serve } = projects.app.architect;
      const options = {
        main: 'src/main.ts',
        index: 'src/index.html',
        outputPath: 'dist/old',
        tsConfig: 'tsconfig.app.json',
        optimization: false,
        customWebpackConfig: { path: 'webpack.js' },
      };
      projects.old = {
        projectType: 'application',
        root: '',
        architect: { build: { builder: '@angular-builders/custom-webpack:browser', options } },
      };
      build.builder = '@angular-builders/custom-esbuild:application';
      Object.assign(build.options, {
        plugins: ['plugin.js'],
        index: 'src/index.html',
        outputPath: 'dist/app',
      });
      serve.builder = '@angular-builders/custom-esbuild:dev-server';
      serve.options.buildTarget = 'app:build:development';
    });
    await addTarball(workspace);
    for (const project of ['app', 'old']) {
      expect((await workspace.ok(`ng build ${project} -c ci`)).output).toContain(
        'Strict check passed',
      );
      expect(JSON.stringify(workspace.snapshot(`dist/${project}`))).toContain('MARK');
    }
    const server = workspace
      .append('src/main.ts', BAD)
      .start('ng serve app --host 127.0.0.1 --port 0');
    await server.until(/would fail in CI/).finally(() => server.stop());
  });
});
