import { app, appFiles, application } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

const add = (workspace, options) =>
  generate(workspace, 'ng-add', { skipBaseline: true, ...options });
const targetsIn = (workspace, project = 'app') =>
  workspace.json('angular.json').projects[project].architect;
const editApp = (workspace, edit) =>
  workspace.editJson('angular.json', (json) => edit(json.projects.app, json));

describe('ng add', () => {
  it('leaves what the manual shows, and a second run changes nothing', async () => {
    const workspace = app();
    const before = workspace.snapshot();
    await workspace.ok('ng add ng-strict --skip-confirmation --dry-run');
    expect(workspace.snapshot()).toEqual(before);

    const { output } = await workspace.ok('ng add ng-strict --skip-confirmation');
    expect(output).toContain('ng build -c ci');
    const { build, check, serve } = targetsIn(workspace);
    expect([build.builder, build.options.wraps]).toEqual([
      'ng-strict:application',
      '@angular/build:application',
    ]);
    expect(build.configurations.ci).toEqual({
      basedOn: 'production',
      strictTsConfig: 'tsconfig.ci.json',
      baseline: 'strict-baseline.txt',
    });
    expect(check).toEqual({ builder: 'ng-strict:check', options: { buildTarget: 'app:build:ci' } });
    expect(serve.builder).toBe('ng-strict:dev-server');
    expect(workspace.json('angular.json').cli.schematicCollections).toEqual([
      '@schematics/angular',
      'ng-strict',
    ]);
    const ci = workspace.json('tsconfig.ci.json');
    expect(ci.extends).toBe('./tsconfig.app.json');
    expect(ci.angularCompilerOptions.extendedDiagnostics).toEqual({
      checks: jasmine.objectContaining({ invalidBananaInBox: 'error' }),
    });
    expect(ci.compilerOptions.noUncheckedIndexedAccess).toBeUndefined();

    const after = workspace.snapshot();
    expect(
      Object.keys(after)
        .filter((file) => after[file] !== before[file])
        .sort(),
    ).toEqual(['angular.json', 'strict-baseline.txt', 'tsconfig.ci.json']);
    await workspace.ok('ng add ng-strict --skip-confirmation');
    expect(workspace.snapshot()).toEqual(after);
  });

  it('beats opt-outs in a base file, and keeps a suppressed check suppressed', async () => {
    const workspace = app({ 'src/app/app.html': '@let unused = 1;' })
      .append('src/main.ts', 'export const a: string = null;\nexport const b = [1][0].toFixed();')
      .editJson('tsconfig.json', (json) => {
        json.compilerOptions.strictNullChecks = false;
        json.angularCompilerOptions = {
          strictTemplates: true,
          extendedDiagnostics: { checks: { unusedLetDeclaration: 'suppress' } },
        };
      });
    expect((await add(workspace, { preset: 'strictest' })).output).toContain(
      'You had suppressed "unusedLetDeclaration"',
    );
    const { findings } = JSON.parse((await workspace.run('ng run app:check --format json')).stdout);
    expect(findings.map(({ code }) => code)).toEqual(['TS2322', 'TS2532']);
  });

  it('keeps comments, a BOM, CRLF, tabs and trailing commas, and never reads other JSON', async () => {
    const styled = (json) =>
      `\uFEFF// ours\n${JSON.stringify(json, null, '\t').replace(/\n}$/, ', // last\n}')}\n`.replaceAll(
        '\n',
        '\r\n',
      );
    const files = appFiles();
    const workspace = app({
      'angular.json': styled(files['angular.json']),
      'tsconfig.app.json': styled(files['tsconfig.app.json']),
      'src/broken.json': '{ nope',
    });
    const before = workspace.read('angular.json').split('\r\n');
    await generate(workspace, 'ng-add');
    const after = workspace.read('angular.json').split('\r\n');
    const bare = (line) => line.replace(/,$/, '').trim();
    expect(before.map(bare).filter((line) => !after.map(bare).includes(line))).toEqual([
      '"builder": "@angular/build:dev-server"',
    ]);
    for (const file of ['angular.json', 'tsconfig.ci.json']) {
      expect(workspace.read(file)).not.toMatch(/[^\r]\n|^ /m);
    }
    await workspace.ok('ng run app:check');
  });

  it("overwrites nothing of the user's: ci, check, tsconfig.ci.json, targets", async () => {
    const own = { builder: 'other:lint' };
    const workspace = editApp(app({ 'tsconfig.ci.json': '{ "mine": true }' }), (project, json) => {
      project.architect.build.configurations.ci = { progress: false };
      project.targets = { ...project.architect, check: own };
      delete project.architect;
      json.projects.e2e = { projectType: 'application', root: 'e2e', targets: {} };
    });
    expect((await add(workspace)).output).toContain('e2e: skipped, because it has no build target');
    const { targets } = workspace.json('angular.json').projects.app;
    expect(targets.build.configurations.ci).toEqual({
      progress: false,
      strictTsConfig: 'tsconfig.ci.app.json',
    });
    expect(targets.check).toEqual(own);
    expect(workspace.read('tsconfig.ci.json')).toBe('{ "mine": true }');
    await workspace.ok('ng run app:strict-check');
  });

  it('bases ci on the default configuration where there is no production', async () => {
    const workspace = editApp(app(), ({ architect: { build } }) => {
      delete build.configurations.production;
      build.defaultConfiguration = 'development';
    });
    await add(workspace);
    expect(targetsIn(workspace).build.configurations.ci.basedOn).toBe('development');
  });

  it('sets up one project, or all, each with files of its own', async () => {
    const workspace = editApp(app(), (_project, json) => (json.projects.twin = application()));
    await add(workspace, { project: 'twin' });
    expect(targetsIn(workspace).build.builder).toBe('@angular/build:application');
    await add(workspace);
    const strictOf = (name) => targetsIn(workspace, name).build.configurations.ci.strictTsConfig;
    expect([strictOf('twin'), strictOf('app')]).toEqual([
      'tsconfig.ci.json',
      'tsconfig.ci.app.json',
    ]);
  });

  it('adds only a check target with --no-wrap', async () => {
    const workspace = app().append('src/main.ts', 'export const a: string = null;');
    const before = targetsIn(workspace);
    await generate(workspace, 'ng-add', { wrap: false });
    const { check, ...rest } = targetsIn(workspace);
    expect(rest).toEqual(before);
    expect(check.options).toEqual({
      buildTarget: 'app:build:production',
      tsConfig: 'tsconfig.ci.json',
      baseline: 'strict-baseline.txt',
    });
    expect((await workspace.ok('ng run app:check')).output).toContain('1 finding in the baseline');
  });

  const faults = {
    'an unknown project': [{}, ' --project gone', /there is no project "gone"/],
    'a missing tsconfig': [
      { 'tsconfig.app.json': null },
      '',
      /tsconfig.app.json: there is no such/,
    ],
    'a syntax error': [
      { 'src/main.ts': 'const = ;' },
      '',
      /cannot be recorded[^]*src\/main.ts:1:[^]*--skip-baseline/,
    ],
  };
  for (const [fault, [files, flags, message]] of Object.entries(faults)) {
    it(`writes nothing after ${fault}`, async () => {
      const workspace = app(files);
      const before = workspace.snapshot();
      const { status, output } = await workspace.run(`ng generate ng-strict:ng-add${flags}`);
      expect(status).toBe(1);
      expect(output).toMatch(message);
      expect(output).not.toMatch(/unhandled|^\s+at /m);
      expect(workspace.snapshot()).toEqual(before);
    });
  }
});
