import { component, LOOSE } from '../support/fixtures.mjs';
import { Workspace } from '../support/workspace.mjs';
import { angularPackages, packed } from '../e2e/installed.mjs';

const OLD = 'export const old: string = null;\n';
const ENV = { NX_DAEMON: 'false', NX_NO_CLOUD: 'true', NX_TUI: 'false' };

const tsConfig = {
  extends: '../../tsconfig.base.json',
  compilerOptions: { rootDir: '../..' },
  angularCompilerOptions: { strictTemplates: false },
  include: ['src'],
};
const appFiles = (name, main) => ({
  [`apps/${name}/project.json`]: {
    name,
    projectType: 'application',
    implicitDependencies: main.includes("'ui'") ? ['ui'] : [],
  },
  [`apps/${name}/tsconfig.app.json`]: tsConfig,
  [`apps/${name}/src/main.ts`]: main,
});

const plainLibrary = (name) => ({
  [`libs/${name}/project.json`]: { name, projectType: 'library' },
  [`libs/${name}/tsconfig.lib.json`]: { ...tsConfig, angularCompilerOptions: undefined },
  [`libs/${name}/src/index.ts`]: OLD,
});

describe('in Nx', () => {
  it('one generator gives each project a cached check, which `affected` reaches through a library', async () => {
    const workspace = new Workspace(
      {
        'package.json': {
          name: 'mono',
          devDependencies: {
            ...angularPackages(22),
            nx: 'latest',
            'ng-strict': `file:${packed()}`,
          },
        },
        '.gitignore': 'node_modules\n.nx\n.angular\n',
        'nx.json': { analytics: false },
        'tsconfig.base.json': {
          compilerOptions: {
            ...LOOSE.compilerOptions,
            paths: { ui: ['./libs/ui/src/index.ts'], plain: ['./libs/plain/src/index.ts'] },
          },
        },
        'libs/ui/project.json': { name: 'ui', projectType: 'library' },
        'libs/ui/tsconfig.lib.json': tsConfig,
        'libs/ui/src/index.ts': `${component('{{ 1 }}')}export const name: string = '';\n${OLD}`,
        ...plainLibrary('plain'),
        ...plainLibrary('server'),
        ...appFiles('shop', `import 'plain';\nimport { name } from 'ui';\nname.trim();\n`),
        ...appFiles('admin', OLD),
        'tools/rules.cjs': "module.exports = { name: 'house', checks: [] };\n",
      },
      { modules: null },
    );
    const nx = (line) => workspace.run(`npx nx ${line}`, ENV);
    await workspace.ok('npm install --ignore-scripts');
    await workspace.ok('npx nx generate ng-strict:init', ENV);
    const entriesOf = (folder) =>
      workspace.read(`${folder}/strict-baseline.txt`).match(/TS2322/g)?.length ?? 0;
    expect(['libs/ui', 'apps/shop', 'apps/admin', 'libs/plain'].map(entriesOf)).toEqual([
      1, 0, 1, 1,
    ]);
    expect(workspace.exists('libs/server/tsconfig.ci.json')).toBeFalse();

    // A plugin outside the project is an input that Nx does not know of, until the generator has run.
    workspace.editJson(
      'apps/admin/tsconfig.ci.json',
      (json) => (json.ngStrictOptions.plugins = ['../../tools/rules.cjs']),
    );
    expect((await nx('run admin:check')).output).toContain(
      'Nx would replay this verdict after an edit to tools/rules.cjs',
    );
    await workspace.ok('npx nx generate ng-strict:init', ENV);
    workspace.git('init', '-qb', 'main');
    workspace.git('add', '.');
    workspace.git('commit', '-qm', 'base');
    const runs = [await nx('run admin:check'), await nx('run admin:check')];
    workspace.append('tools/rules.cjs', '// edited\n');
    runs.push(await nx('run admin:check'));
    expect(runs.map(({ status, output }) => [status, /from the cache/.test(output)])).toEqual([
      [0, false],
      [0, true],
      [0, false],
    ]);

    workspace.git('commit', '-qam', 'rules');
    workspace.replace(
      'libs/ui/src/index.ts',
      "string = ''",
      'string | null = Math.random() ? null : ""',
    );
    const { status, output } = await nx('affected -t check --base main');
    expect([status, output.match(/\[ERROR\] \w+/g)]).toEqual([1, ['[ERROR] TS18047']]);
    expect(output).not.toContain('admin');
  });
});
