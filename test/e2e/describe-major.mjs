import { chmodSync } from 'node:fs';
import { packageRoot } from '../../scripts/link-modules.mjs';
import { tsconfig } from '../support/fixtures.mjs';
import { Running } from '../support/process.mjs';
import { addTarball, newApp, pinFirstRelease, sourcesOf } from './installed.mjs';

/** A library that Angular 15 reads only after ngcc. */
const VIEW_ENGINE = { 'ngx-pagination': '5.1.1' };

const SERVICE = `import { Injectable } from '@angular/core';
@Injectable({ providedIn: 'root' })
export class Greeter {}
`;

/** Makes a new app loose, with a service, one old error and one that `--fix` can mend. */
function age(workspace, major) {
  const page = `src/app/app${major >= 20 ? '' : '.component'}.html`;
  return workspace
    .editJson('tsconfig.json', (json) => (json.compilerOptions.strict = false))
    .write({ 'src/app/greeter.ts': SERVICE })
    .append('src/main.ts', "export { Greeter } from './app/greeter';\n")
    .append('src/main.ts', 'export const old: string = null;\n')
    .append('src/main.ts', 'export class Row {\n  label: string;\n}\n')
    .append(page, '<p i18n>Hello</p>\n')
    .editJson('angular.json', ({ projects: { app } }) => {
      (app.architect.build.options.polyfills ??= []).push('@angular/localize/init');
      app.architect.test.options?.polyfills?.push('@angular/localize/init');
      if (major === 20) {
        // Its default, Karma, does not look at the build target.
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
      'tsconfig.app.json',
      (json) => (json.compilerOptions.types = major >= 20 ? [] : ['@angular/localize']),
    )
    .editJson(
      'tsconfig.spec.json',
      (json) =>
        (json.compilerOptions.types =
          major >= 20 ? ['vitest/globals'] : ['jasmine', '@angular/localize']),
    );
}

function runTests(workspace, major) {
  if (major >= 20) {
    return workspace.ok('ng test --no-watch');
  }
  // Karma's own launcher cannot start Chromium in a container.
  workspace.write({
    'node_modules/chrome.sh': `#!/bin/sh\nexec "${process.env.CHROME_BIN ?? 'chromium'}" --no-sandbox "$@"\n`,
  });
  chmodSync(workspace.path('node_modules/chrome.sh'), 0o755);
  return workspace.ok('ng test --no-watch --no-progress --browsers=ChromeHeadless', {
    CHROME_BIN: workspace.path('node_modules/chrome.sh'),
  });
}

/**
 * @param isFirstRelease Whether to install N.0.0, on which many old apps stay, and not the last N.x.
 * @param isThorough Whether to go on to the dev server, the tests and the message extractor.
 */
export function describeMajor(
  major,
  { isFirstRelease = false, isThorough = !isFirstRelease } = {},
) {
  describe(`on Angular ${major}${isFirstRelease ? '.0.0' : ''}, the packed tarball`, () => {
    let workspace;
    beforeAll(async () => {
      workspace = await newApp(major, {
        ...(major === 15 && VIEW_ENGINE),
        ...(isFirstRelease && pinFirstRelease(major)),
        // The cases for Angular Material and for servers run from 22 on.
        ...(isFirstRelease &&
          major >= 22 && {
            '@angular/material': `${major}.0.0`,
            '@angular/platform-server': `${major}.0.0`,
            '@angular/ssr': `${major}.0.0`,
            '@types/node': '^24.0.0',
          }),
      });
    });

    it('adds, gates, fixes, sets flags and goes again', async () => {
      await age(workspace, major).ok('ng build');
      const bundle = workspace.snapshot('dist');
      if (isThorough) {
        await workspace.ok('ng extract-i18n');
      }
      const before = sourcesOf(workspace);

      await addTarball(workspace, '--specs');
      expect(workspace.json('package.json').devDependencies['ng-strict']).toBeDefined();
      // The third is the <style> in the placeholder template.
      expect((await workspace.ok('ng build -c ci')).output).toContain('3 findings in the baseline');
      expect(workspace.snapshot('dist')).toEqual(bundle);

      const added = 'export const added: string = null;\n';
      const red = await workspace
        .append('src/main.ts', added)
        .run(isThorough ? 'ng build -c ci' : 'ng run app:check');
      expect([red.status, red.output.match(/\[ERROR\] \w+/g)]).toEqual([1, ['[ERROR] TS2322']]);
      if (isThorough) {
        const server = workspace.start('ng serve --host 127.0.0.1 --port 0');
        const served = await server.until(/1 new error would fail/).finally(() => server.stop());
        const tested = await runTests(workspace, major);
        const extracted = await workspace.write({ 'messages.xlf': null }).ok('ng extract-i18n');
        expect(tested.output).toMatch(/2 passed|3 SUCCESS/);
        expect(served + tested.output + extracted.output).not.toMatch(
          /third-party|unsupported|not supported|designed to work/i,
        );
      }
      workspace.replace('src/main.ts', added, '');
      expect((await workspace.ok('ng generate strict-config --dry-run')).output).toMatch(
        /strictNullChecks +CI only +1 error[^]*fits the strict budget/,
      );
      await workspace.ok('ng run app:check --fix --fix-only TS2564');
      await workspace
        .replace('src/main.ts', 'label?:', 'label:')
        .ok('ng generate ng-strict:remove');
      expect(sourcesOf(workspace)).toEqual(before);
    });

    if (isThorough) {
      it('asserts its way to strict, and then checks the types once', async () => {
        const strict = await newApp(major);
        age(strict, major).append(
          'src/main.ts',
          'export const size = (text?: string) => text.length;\n',
        );
        await addTarball(strict);
        await strict.ok('ng generate strict-config --assert');
        expect(strict.read('src/main.ts')).toContain('text!.length');
        expect(strict.json('tsconfig.json').compilerOptions.strict).toBe(true);
        await strict.ok('ng build');
        const { status, output } = await strict
          .append('src/main.ts', 'export const n: string = 1;\n')
          .run('ng build -c ci');
        // Before Angular 17, a new app is built by webpack, whose own check stays on.
        expect([status, output.match(/TS2322:/g).length]).toEqual([1, major >= 17 ? 1 : 2]);
      });
    }

    if (major === 15) {
      it('checks the use of a View Engine library that no build has converted yet', async () => {
        const files = {
          'old/tsconfig.json': tsconfig(
            { module: 'ES2022', moduleResolution: 'node' },
            { strictTemplates: true },
          ),
          'old/src/list.ts': `import { Component, NgModule } from '@angular/core';
import { NgxPaginationModule } from 'ngx-pagination';
@Component({ template: '<pagination-controls [maxSize]="true"></pagination-controls>' }) export class List {}
@NgModule({ declarations: [List], imports: [NgxPaginationModule] }) export class ListModule {}`,
        };
        const command = [workspace.node, `${packageRoot}/dist/src/cli/main.js`, 'check'];
        const { stdout } = await workspace
          .write(files)
          .run([...command, '-p', 'old', '--format', 'json']);
        workspace.write({ old: null });
        const { findings, incomplete } = JSON.parse(stdout);
        expect([findings.map(({ code }) => code), incomplete]).toEqual([['TS2322'], undefined]);
      });
    }

    // `npm test` runs them on the last release of the newest major.
    if (major !== 22 || isFirstRelease) {
      it('passes the specs that depend on the compiler', async () => {
        const args = [
          'node_modules/jasmine/bin/jasmine.js',
          '--config=test/support/jasmine-compiler.mjs',
        ];
        const env = { NG_STRICT_TEST_MODULES: workspace.path('node_modules') };
        const { status, output } = await new Running(process.execPath, args, {
          cwd: packageRoot,
          env,
        }).ended;
        expect(status).withContext(output).toBe(0);
      });
    }
  });
}
