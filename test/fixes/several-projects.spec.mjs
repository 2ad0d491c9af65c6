import { app, application, component } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

describe('--fix in a workspace of several projects', () => {
  it('[slow] keeps the check of a project with the same files passing', async () => {
    const workspace = app({
      'second/tsconfig.app.json': { extends: '../tsconfig.json', files: ['src/main.ts'] },
      'second/src/main.ts': "import '../../src/chart';\n",
      // The fix for `range` changes how the error on the last line is worded.
      'src/chart.ts': `export class Chart {
  range: [number, number];
  options = { range: [] };
  draw() { this.options.range = this.range; }
}
`,
    })
      .append('src/main.ts', "import './chart';\n")
      .editJson('angular.json', ({ projects }) => (projects.second = application('second')));
    await generate(workspace, 'ng-add');
    const { output } = await workspace.ok('ng run app:check --fix --fix-only TS2564');
    expect(workspace.read('src/chart.ts')).toContain('range?: [number, number]');
    expect(output).toContain('Also revised second/strict-baseline.txt');
    await workspace.ok('ng run second:check --fail-on-stale-baseline');
  });

  it("[slow] knows a library by the oldest name of Angular's builder", async () => {
    const source = 'export function twice(n) { return n * 2; }\ntwice(1);\n';
    const workspace = app({
      'lib/package.json': { name: 'lib' },
      'lib/ng-package.json': { lib: { entryFile: 'src/index.ts' } },
      'lib/tsconfig.lib.json': { extends: '../tsconfig.json', include: ['src'] },
      'lib/src/index.ts': source,
      'src/app/app.ts': component('app.html', '  title = twice(2);', {
        head: "import { twice } from '../../lib/src';",
      }),
    }).editJson('angular.json', ({ projects }) => {
      const options = { project: 'lib/ng-package.json', tsConfig: 'lib/tsconfig.lib.json' };
      const build = { builder: '@angular-devkit/build-ng-packagr:build', options };
      projects.lib = { projectType: 'library', root: 'lib', architect: { build } };
    });
    await generate(workspace, 'ng-add', { project: 'app' });
    expect((await workspace.ok('ng run app:check --plan')).output).toMatch(
      /Safe fixes clear at most 1 of 1 finding.*\n +A library has 1 of those/,
    );
    expect((await workspace.ok('ng run app:check --fix')).output).toContain(
      'what a library exports',
    );
    expect(workspace.read('lib/src/index.ts')).toBe(source);
  });
});
