import { expandGlob } from '../../dist/src/util/files/paths.js';
import { findNodeProblem } from '../../dist/src/util/node-version.js';
import { app, STRICT } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';
import { Workspace } from '../support/workspace.mjs';

const BAD = 'export const bad: string = null;\n';
const add = (workspace) => generate(workspace, 'ng-add', { skipBaseline: true });
const targetsIn = (workspace) => workspace.json('angular.json').projects.app.architect;
const editTargets = (workspace, edit) =>
  workspace.editJson('angular.json', (json) => edit(json.projects.app.architect));

describe('beside other tools, ng add', () => {
  const FIREBASE = [
    [{ 'apphosting.yaml': '' }, 'Firebase App Hosting'],
    [{ 'firebase.json': { apphosting: { backendId: 'a' } } }, 'Firebase App Hosting'],
    [{ 'firebase.json': { hosting: { source: '.' } } }, '`firebase deploy`'],
    [{ 'firebase.json': { hosting: [{ public: 'a' }, { source: '.' }] } }, '`firebase deploy`'],
  ];
  for (const [files, tool] of FIREBASE) {
    it(`leaves the builders alone with ${JSON.stringify(files)}`, async () => {
      const workspace = app(files);
      const before = targetsIn(workspace);
      const { output } = await add(workspace);
      expect(output).toContain(`because ${tool} accepts only`);
      expect(output).toContain('ng run app:check');
      expect(targetsIn(workspace)).toEqual({ ...before, check: jasmine.any(Object) });
    });
  }

  it('wraps the build where Firebase only hosts a folder, and names the commands that need stock builders', async () => {
    const workspace = app({ 'firebase.json': { hosting: { public: 'dist' } } });
    const { output } = await add(workspace);
    expect(targetsIn(workspace).build.builder).toBe('ng-strict:application');
    expect(output).toContain('ng add @angular/ssr');
    expect(output).not.toContain('use-application-builder');
  });

  it('does not wrap a builder that would lose a flag', async () => {
    const workspace = app({
      'tools/package.json': { builders: 'builders.json' },
      'tools/builders.json': { builders: { browser: { schema: 'schema.json' } } },
      'tools/schema.json': { properties: { region: { type: 'string' } } },
    });
    editTargets(workspace, ({ build }) => (build.builder = './tools:browser'));
    expect((await add(workspace)).output).toContain('lose its command-line option "region"');
    expect(targetsIn(workspace).build.builder).toBe('./tools:browser');
  });

  it('warns while `ci` shapes the bundle in its own way, unless that is meant', async () => {
    const workspace = app();
    await generate(workspace, 'ng-add');
    await workspace.ok('ng generate environments');
    expect((await workspace.ok('ng run app:check')).output).toContain(
      'sets "fileReplacements", so its bundle is not that of "production"',
    );
    editTargets(
      workspace,
      ({ build }) => (build.configurations.ci.intendedOverrides = ['fileReplacements']),
    );
    expect((await workspace.ok('ng run app:check')).output).not.toContain('its bundle');
  });
});

describe('in Nx, a file of another app', () => {
  const project = (name, build) => ({
    [`apps/${name}/project.json`]: {
      name,
      targets: {
        ...build,
        check: {
          executor: 'ng-strict:check',
          options: { tsConfig: `apps/${name}/tsconfig.ci.json` },
        },
      },
    },
    [`apps/${name}/tsconfig.ci.json`]: {
      ...STRICT,
      compilerOptions: { ...STRICT.compilerOptions, rootDir: '../..' },
      include: ['main.ts'],
    },
  });

  it('is left to that app for just as long as that app compiles it', async () => {
    const fileReplacements = [{ replace: 'apps/admin/env.ts', with: 'apps/admin/env.prod.ts' }];
    const workspace = new Workspace({
      'nx.json': {},
      ...project('shop'),
      ...project('admin', { build: { options: { fileReplacements } } }),
      'apps/shop/main.ts': "import '../admin/shared';\nimport '../admin/env';\n",
      'apps/admin/main.ts': "import './page';\nimport './env';\n",
      'apps/admin/page.ts': "import './shared';\n",
      'apps/admin/shared.ts': BAD,
      'apps/admin/env.ts': BAD,
    });
    const check = async () =>
      JSON.parse(
        (
          await workspace.run(
            'ng-strict check -p apps/shop/tsconfig.ci.json --own-files-only --cache --format json',
          )
        ).stdout,
      ).findings.map(({ file }) => file);
    expect(await check()).toEqual(['apps/admin/env.ts']);
    workspace.write({ 'apps/admin/page.ts': 'export {};\n' });
    expect(await check()).toEqual(['apps/admin/env.ts', 'apps/admin/shared.ts']);
  });
});

describe('the version of Node.js', () => {
  it('must be the one that package.json names, or later', () => {
    expect(
      ['14.21.3', '18.18.2', '18.19.0', '20.0.0'].map((version) => !findNodeProblem(version)),
    ).toEqual([false, false, true, true]);
  });
});

describe('a path', () => {
  it('is expanded where the shell has not done so', () => {
    const { root } = new Workspace(
      { 'a/s-1.json': '', 'b/s-2.json': '', 'b/t.json': '' },
      { modules: null },
    );
    expect(expandGlob(`${root}/*/s-?.json`)).toEqual([`${root}/a/s-1.json`, `${root}/b/s-2.json`]);
    expect(expandGlob(`${root}/none-*.json`)).toEqual([`${root}/none-*.json`]);
  });
});
