import { execSync } from 'node:child_process';
import { addTarball, angularPackages, bareApp, newApp, packed } from '../e2e/installed.mjs';

const BAD = 'export const added: string = null;\n';
const targetsIn = (workspace) => workspace.json('angular.json').projects.app.architect;
const evaluate = (workspace, code) =>
  workspace.run([process.execPath, '--input-type=module', '-e', code]);

describe('with the real package,', () => {
  it("Netlify's runtime asks for the right folder of a wrapped application build", async () => {
    const workspace = bareApp({ ...angularPackages(22), '@netlify/angular-runtime': '^4.0.0' });
    await workspace.ok('npm install --ignore-scripts');
    await addTarball(workspace);
    const { output } = await evaluate(
      workspace,
      `import * as plugin from '@netlify/angular-runtime';
      const netlifyConfig = { build: { command: 'ng build', publish: process.cwd() } };
      const failBuild = (message) => { throw new Error(message); };
      await (plugin.default ?? plugin).onPreBuild({ netlifyConfig, utils: { build: { failBuild } }, constants: {} });`,
    );
    expect(output).toContain('Please set it to "dist/app/browser"');
  });

  it("Firebase's adapter still accepts the build", async () => {
    const workspace = bareApp({ ...angularPackages(22), '@apphosting/adapter-angular': 'latest' });
    await workspace.ok('npm install --ignore-scripts --legacy-peer-deps');
    const { output } = await workspace.ok(['ng', 'add', packed(), '--skip-confirmation'], {
      npm_config_legacy_peer_deps: 'true',
    });
    expect(output).toContain('Firebase App Hosting accepts only');
    const validate = () =>
      evaluate(
        workspace,
        `import { checkBuildConditions } from './node_modules/@apphosting/adapter-angular/dist/utils.js';
        await checkBuildConditions({ buildCommand: 'ng', buildArgs: [], projectDirectory: process.cwd() });`,
      );
    const accepted = await validate();
    expect(accepted.status).withContext(accepted.output).toBe(0);
    workspace.replace('angular.json', '@angular/build:application', 'ng-strict:application');
    expect((await validate()).status).toBe(1);
  });

  it('ngx-build-plus keeps its flags', async () => {
    const workspace = bareApp(
      {
        ...angularPackages(20),
        '@angular-devkit/build-angular': '^20.0.0',
        'ngx-build-plus': '^20.0.0',
      },
      { 'extra.js': "module.exports = { output: { filename: 'MARK.[name].js' } };" },
    );
    await workspace.ok('npm install --ignore-scripts');
    const options = {
      main: 'src/main.ts',
      index: 'src/index.html',
      outputPath: 'dist',
      tsConfig: 'tsconfig.app.json',
      optimization: false,
    };
    workspace.editJson(
      'angular.json',
      ({ projects }) =>
        (projects.app.architect = { build: { builder: 'ngx-build-plus:browser', options } }),
    );
    await addTarball(workspace);
    const { output } = await workspace.ok('ng build -c ci --extra-webpack-config extra.js');
    expect(output).toContain('Strict check passed');
    expect(workspace.exists('dist/MARK.main.js')).toBeTrue();
  });

  it("Native Federation's app is checked whole", async () => {
    const workspace = await newApp(22, { '@angular-architects/native-federation': '^22.0.0' });
    await workspace.ok(
      'ng generate @angular-architects/native-federation:init --project app --port 4201 --type remote',
      {
        npm_config_ignore_scripts: 'true',
      },
    );
    const { builder } = targetsIn(workspace).build;
    await addTarball(workspace);
    expect(targetsIn(workspace).build.builder).toBe(builder);
    await workspace.ok('ng run app:check');
    expect(
      (await workspace.append('src/bootstrap.ts', BAD).run('ng run app:check')).output,
    ).toMatch(/1 (new )?error/);
  });

  it('`nx init` leaves a build that is still gated', async () => {
    const env = {
      NX_DAEMON: 'false',
      NX_NO_CLOUD: 'true',
      NX_TUI: 'false',
      npm_config_ignore_scripts: 'true',
    };
    // `nx init` installs @nx/angular at its own version, and a registry may get a new nx first.
    const nx = execSync('npm view @nx/angular version', { encoding: 'utf8' }).trim();
    const workspace = await newApp(22, { nx });
    await addTarball(workspace);
    await workspace.commitAll().ok('npx nx init --no-interactive --no-nxCloud', env);
    expect(workspace.exists('angular.json')).toBeFalse();
    const { output } = await workspace.ok('npx nx run app:build:ci', env);
    expect(output).toContain('Strict check passed');
    expect(output).not.toContain('ng-strict stock');
    workspace.append('src/main.ts', BAD);
    for (const target of ['build:ci', 'check']) {
      expect((await workspace.run(`npx nx run app:${target}`, env)).output).toMatch(
        /1 (new )?error/,
      );
    }
  });
});
