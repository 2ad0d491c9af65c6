import { app, component } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

const CHECK = 'ng run app:check --format json';
const editBuild = (workspace, edit) =>
  workspace.editJson('angular.json', (json) => edit(json.projects.app.architect.build));

async function added(files, include = ['src/**/*.ts']) {
  const workspace = app({ ...files, 'tsconfig.app.json': { extends: './tsconfig.json', include } });
  await generate(workspace, 'ng-add');
  return workspace;
}

async function newFindings(workspace, flag = '--cache') {
  const { stdout } = await workspace.run(`${CHECK} ${flag}`);
  return JSON.parse(stdout)
    .findings.filter(({ baselined }) => !baselined)
    .map(({ file, code }) => `${file} ${code}`);
}

describe('through the real ng, the verdict', () => {
  it('[slow] with the cache follows each edit as a cold run does', async () => {
    const workspace = await added(
      {
        'src/model.ts': 'export type Id = number;',
        'src/barrel.ts': "export type Way = 'export' | 'import'; export * from './model';",
        'src/by-barrel.ts': "import { Id } from './barrel';\nexport const id: Id = 1;",
        'src/lazy.ts': 'export const size = 1;',
        'src/by-import.ts':
          "export const f = () => import( // it's lazy\n'./lazy').then((m) => m.size.toFixed());",
        'src/card.ts': component('card.html', '', { name: 'Card' }),
        'src/card.html': '<!-- <ng-content select="b" /> --><ng-content />',
        'src/by-slot.ts': component(
          '<card-root>@if (on) {<b></b><i></i>}</card-root>',
          'on = true;',
          { name: 'User', meta: 'imports: [Card]', head: "import { Card } from './card';" },
        ),
        'src/lib.ts': '/// <reference lib="es2023" />\nexport {};',
        'src/by-lib.ts': 'export const last = [1].findLast(Boolean);',
      },
      ['src/**/*.ts', 'shared/**/*.ts'],
    );
    const expected = [];
    const after = async (files, ...findings) => {
      expected.push(...findings);
      expect(await newFindings(workspace.write(files))).toEqual(expected.sort());
    };
    await after({});
    await after({ 'src/by-lib.ts': 'export const last = [2].findLast(Boolean);' });
    await after({ 'src/model.ts': 'export type Id = string;' }, 'src/by-barrel.ts TS2322');
    await after({ 'src/lazy.ts': 'export const size = [1];' }, 'src/by-import.ts TS2339');
    await after(
      { 'src/card.html': '<ng-content select="b" /><ng-content />' },
      'src/by-slot.ts NG8011',
    );
    await after({ 'shared/new/a.ts': 'export const a: string = null;' }, 'shared/new/a.ts TS2322');
    expect(await newFindings(workspace, '--no-cache')).toEqual(expected);
  });

  it('tells what is hidden, unchecked or past a limit, with the cache and without', async () => {
    const workspace = await added({
      'src/muted.ts': 'export const a: string = null;',
      'src/loose.ts': 'export class A { name: string; }',
    });
    await workspace.ok(`${CHECK} --cache`);
    editBuild(workspace, (build) => (build.options.tsConfig = 'tsconfig.built.json'))
      .write({
        'tsconfig.built.json': { extends: './tsconfig.json', include: ['src', 'polyfills.ts'] },
        'polyfills.ts': 'export {};',
        'src/muted.ts': '// @ts-nocheck\nexport const a: string = null;',
      })
      .editJson('tsconfig.ci.json', ({ compilerOptions, angularCompilerOptions }) => {
        compilerOptions.strictPropertyInitialization = false;
        angularCompilerOptions.extendedDiagnostics = false;
      })
      .editJson('angular.json', (json) =>
        Object.assign(json.projects.app.architect.check.options, { updateBaseline: true }),
      );
    for (const flag of ['--cache', '--no-cache']) {
      const { status, output } = await workspace.run(
        `ng run app:check --no-update-baseline ${flag}`,
      );
      expect(status).toBe(1);
      expect(output).toMatch(/tsSuppression: '@ts-nocheck'/);
      expect(output).toMatch(/uncheckedFile: .* polyfills\.ts/);
      expect(output).toMatch(/'extendedDiagnostics' is false/);
      expect(output).toMatch(/hidden by @ts-nocheck, and may still be there: src\/muted\.ts/);
      expect(output).toMatch(/hidden by strictPropertyInitialization being off/);
      expect(output).not.toContain('fixed');
    }
    expect((await workspace.run('ng run app:check')).output).toContain('the gate cannot fail');

    workspace.write({ 'src/app/app.html': '<p><b>'.repeat(3000).replaceAll('p', 'div') });
    const { status, output } = await workspace.run('ng build -c ci');
    expect([status, output]).toEqual([
      1,
      jasmine.stringContaining('src/app/app.html: it is nested more than 500 levels'),
    ]);
  });

  it('of `-c staging,ci` is on staging, which is also what ships', async () => {
    const replacing = (name) => [{ replace: 'src/env.ts', with: `src/env.${name}.ts` }];
    const workspace = app({
      'src/env.ts': "export const name = 'LOCAL';",
      'src/env.production.ts': "export const name = 'FOR_PRODUCTION';",
      'src/env.staging.ts': "export const name = 'FOR_STAGING';\nexport const bad: string = null;",
    }).append('src/main.ts', "import { name } from './env';\nconsole.log(name);");
    editBuild(workspace, ({ configurations }) => {
      configurations.production.fileReplacements = replacing('production');
      configurations.staging = { fileReplacements: replacing('staging') };
    });
    await generate(workspace, 'ng-add');
    const { status, output } = await workspace.run('ng build -c staging,ci');
    expect([status, output]).toEqual([1, jasmine.stringContaining('src/env.staging.ts:2')]);
    const bundle = workspace.snapshot('dist');
    expect(
      Object.values(bundle)
        .join()
        .match(/FOR_[A-Z]+/g),
    ).toEqual(['FOR_STAGING']);
    expect(Object.keys(bundle).join()).toMatch(/main-\w+\.js/);
  });
});
