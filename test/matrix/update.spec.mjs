import { cpSync } from 'node:fs';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { addTarball, newApp, packed, sourcesOf, WITHOUT_OLD_NODE } from '../e2e/installed.mjs';
import { Workspace } from '../support/workspace.mjs';

describe('a plain `ng update`', () => {
  for (const from of [19, 21]) {
    it(`from ${from} to ${from + 1} leaves what it would without ng-strict`, async () => {
      const workspace = await newApp(from, { ...WITHOUT_OLD_NODE, '@angular/cdk': undefined });
      workspace
        .editJson('tsconfig.json', (json) => {
          json.compilerOptions.strict = false;
          json.compilerOptions.moduleResolution &&= 'node';
          delete json.angularCompilerOptions.strictTemplates;
        })
        .append('src/main.ts', 'export const old: string = null;\n');
      const stock = new Workspace({}, { modules: null });
      cpSync(workspace.root, stock.root, { recursive: true, verbatimSymlinks: true });
      const before = sourcesOf(stock);
      await addTarball(workspace);

      // The CLI's group names one release of the builders, which can be ahead of what is published.
      const builders = from < 20 ? ['@angular-devkit/build-angular'] : [];
      const packages = ['@angular/core', '@angular/cli', ...builders].map(
        (name) => `${name}@${from + 1}`,
      );
      for (const each of [stock, workspace]) {
        await each.ok(['ng', 'update', ...packages], {
          npm_config_ignore_scripts: 'true',
          NG_DISABLE_VERSION_CHECK: '1',
        });
      }
      expect(sourcesOf(stock)).not.toEqual(before);
      // The same baseline serves after the upgrade. No build is tried: on an app without
      // strictTemplates, the migrations to 22 write a tsconfig that Angular refuses (NG4003).
      expect((await workspace.ok('ng run app:check')).output).toContain(
        '2 findings in the baseline',
      );
      await workspace.ok('ng generate ng-strict:remove');
      expect(sourcesOf(workspace)).toEqual(sourcesOf(stock));
    });
  }
});

describe('`ng update ng-strict`', () => {
  for (const flags of ['--migrate-only --from 0.1.0', '--name name-new-checks --allow-dirty']) {
    it(`${flags} names the new checks in a set-up of the first release, which stays green`, async () => {
      const workspace = new Workspace({}, { modules: null });
      cpSync(`${packageRoot}/test/release/c046c47/workspace`, workspace.root, { recursive: true });
      await workspace.ok(['npm', 'install', '--ignore-scripts', '--save-dev', packed()]);
      await workspace.ok(`ng update ng-strict ${flags}`, {
        NG_DISABLE_VERSION_CHECK: '1',
      });
      expect(workspace.json('tsconfig.ci.json').ngStrictOptions.checks.uncalledSignal).toBe(
        'error',
      );
      expect(workspace.read('strict-baseline.txt')).toContain('uncalledSignal');
      await workspace.ok('ng run shop:check');
    });
  }
});
