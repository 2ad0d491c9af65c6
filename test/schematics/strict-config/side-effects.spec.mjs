import { app, application } from '../../support/fixtures.mjs';

const RUN = 'ng generate ng-strict:strict-config --flags none --budgets none';
const listOf = (workspace) => workspace.json('src/app/package.json').sideEffects;
const using = (files, line) => app(files).append('src/app/app.ts', line);

describe('strict-config sideEffects', () => {
  it('keeps effects in the bundle, drops unused code, and guards against new effects', async () => {
    const workspace = using(
      {
        'src/app/lib/index.ts':
          "export * from './inner';\nexport * from './used';\nexport * from './unused';\nexport * from './dead';\n",
        'src/app/lib/inner/index.ts': "export * from './stamp';\n",
        'src/app/lib/inner/stamp.ts':
          "localStorage.setItem('VIA_BARREL', '1');\nexport const stamp = 1;\n",
        'src/app/lib/used.ts': "export const used = 'USED_VALUE';\n",
        'src/app/lib/unused.ts':
          "import { BehaviorSubject } from 'rxjs';\nexport const unused = new BehaviorSubject('UNUSED_CODE');\n",
        'src/app/lib/dead.ts':
          "import { helper } from './helper';\nexport const dead = () => helper;\n",
        'src/app/lib/helper.ts':
          "document.title = 'VIA_DEAD_IMPORTER';\nexport const helper = 1;\n",
        'src/app/setup.ts': "import './theme.css';\nconsole.log('VIA_BARE_IMPORT');\n",
        'src/app/theme.css': '.VIA_STYLESHEET { color: red }',
        'src/css.d.ts': "declare module '*.css';",
      },
      "import './setup';\nimport { used } from './lib';\nexport const f = () => used;\n",
    ).editJson('tsconfig.app.json', (json) => json.files.push('src/css.d.ts'));
    const markers = async () => {
      await workspace.ok('ng build');
      return [
        ...new Set(
          Object.values(workspace.snapshot('dist'))
            .join()
            .match(/VIA_[A-Z_]+|UNUSED_CODE/g),
        ),
      ].sort();
    };
    const effects = ['VIA_BARE_IMPORT', 'VIA_BARREL', 'VIA_DEAD_IMPORTER', 'VIA_STYLESHEET'].sort();
    expect(await markers()).toEqual(['UNUSED_CODE', ...effects]);

    const { output } = await workspace.ok(RUN);
    expect(output).toContain('./lib/inner/index.ts re-exports stamp.ts');
    expect(listOf(workspace)).toEqual([
      './app.ts',
      './lib/dead.ts',
      './lib/helper.ts',
      './lib/index.ts',
      './lib/inner/index.ts',
      './lib/inner/stamp.ts',
      './setup.ts',
      './theme.css',
    ]);
    expect(await markers()).toEqual(effects);

    await workspace.ok('ng generate ng-strict:ng-add --skip-baseline');
    await workspace.ok('ng run app:check');
    const { status, output: failure } = await workspace
      .append('src/app/lib/used.ts', "console.log('late');\n")
      .run('ng run app:check');
    expect([status, failure]).toEqual([
      1,
      jasmine.stringMatching(
        /unsafeSideEffect: used.ts runs `console.log\('late'\)`[^]*Add ".\/lib\/used.ts"/,
      ),
    ]);
    await workspace.ok(RUN);
    await workspace.ok('ng run app:check');
  });

  it('writes false for a pure app, with the module type of the package that it hides', async () => {
    const workspace = using(
      {
        'package.json': {
          type: 'module',
          imports: { '#a': './src/app/a.ts', '#unused': './tools/b.ts' },
        },
        'src/app/a.ts': 'export const a = 1;',
      },
      "export { a } from '#a';",
    );
    await workspace.ok(RUN);
    expect(workspace.json('src/app/package.json')).toEqual(
      jasmine.objectContaining({ sideEffects: false, type: 'module', imports: { '#a': './a.ts' } }),
    );
    const after = workspace.snapshot();
    await workspace.ok(RUN);
    expect(workspace.snapshot()).toEqual(after);
  });

  it('writes nothing where that would break an #import', async () => {
    const workspace = using(
      {
        'package.json': { imports: { '#env': './src/env.ts' } },
        'src/env.ts': 'export const a = 1;',
      },
      "export { a } from '#env';",
    );
    expect((await workspace.ok(RUN)).output).toMatch(/left alone +its modules import "#env"/);
    expect(workspace.exists('src/app/package.json')).toBeFalse();
  });

  it('lists an import cycle whose order matters', async () => {
    const workspace = using(
      {
        'src/app/index.ts': "export * from './base';\nexport * from './child';\n",
        'src/app/base.ts': 'export class Base {}',
        'src/app/child.ts': "import { Base } from './index';\nexport class Child extends Base {}",
      },
      "import { Child } from './index';\nexport const f = () => new Child();",
    );
    await workspace.ok(RUN);
    expect(listOf(workspace)).toEqual(['./app.ts', './child.ts', './index.ts']);
  });

  it("sets a library's own package.json, naming its bundles where it has effects", async () => {
    const library = application('lib');
    library.projectType = 'library';
    library.architect = {
      build: {
        builder: '@angular/build:ng-packagr',
        options: { tsConfig: 'lib/tsconfig.lib.json' },
      },
    };
    const workspace = app({
      'lib/package.json': { name: 'lib' },
      'lib/tsconfig.lib.json': { extends: '../tsconfig.json', include: ['src'] },
      'lib/src/public-api.ts': 'export const a = 1;\n',
    }).editJson('angular.json', (json) => (json.projects.lib = library));
    await workspace.ok(`${RUN} --project lib`);
    expect(workspace.json('lib/package.json')).toEqual({ name: 'lib', sideEffects: false });
    await workspace.append('lib/src/public-api.ts', 'alert(a);').ok(`${RUN} --project lib`);
    expect(workspace.json('lib/package.json').sideEffects).toEqual([
      './src/public-api.ts',
      './fesm2022/*.mjs',
    ]);
  });
});
