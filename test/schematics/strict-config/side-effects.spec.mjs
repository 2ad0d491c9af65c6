import { symlinkSync } from 'node:fs';
import { app, appFiles, application, component } from '../../support/fixtures.mjs';
import { generate } from '../../support/schematics.mjs';

const RUN = 'ng generate ng-strict:strict-config --flags none --budgets none';
const listOf = (workspace) => workspace.json('src/app/package.json').sideEffects;
const using = (files, line) => app(files).append('src/app/app.ts', line);

describe('strict-config sideEffects', () => {
  it('[slow] keeps every effect in the bundle, says what it saves, and guards against new ones', async () => {
    const mark = (name) => `localStorage.setItem('VIA_${name}', '')`;
    const view = (name, other) =>
      component(`<${other.toLowerCase()}-root />`, '', { name, meta: 'standalone: false' });
    const modules = {
      'inner/index': "export * from './stamp';",
      used: "export const used = 'USED_VALUE';",
      lazy: 'export const large = 1;',
      dead: "import { helper } from './helper';\nexport const dead = () => helper;",
      typed: "import { Kind } from './kind';\nexport let kind: Kind;",
      kind: `export class Kind {}\n${mark('TYPE')};`,
      package: "import { a } from 'loud';\nexport const viaPackage = () => a;",
      all: "export * from 'louder';",
      script: "import { b } from './plain.js';\nexport const viaScript = () => b;",
      getter: `const box = { get a() { return ${mark('GETTER')}; } };\nexport const read = box.a;`,
      callback: `export const list = Array.from([1], () => ${mark('CALLBACK')});`,
      error: `class OwnError { constructor() { ${mark('ERROR')}; } }\nexport const error = new OwnError();`,
      provided: `import { NgModule } from '@angular/core';\nfunction make() { ${mark('MODULE')}; return []; }\n@NgModule({ providers: [make()] }) export class Provided {}`,
      cyclic:
        "import { NgModule } from '@angular/core';\nimport { One } from './one';\nimport { Two } from './two';\n@NgModule({ declarations: [One, Two] }) export class Cyclic {}",
      'ab.test': `export const bucket = ${mark('TEST_NAME')};`,
    };
    const workspace = using(
      {
        ...Object.fromEntries(
          Object.entries(modules).map(([name, text]) => [`src/app/lib/${name}.ts`, text]),
        ),
        'src/app/lib/index.ts': [...Object.keys(modules), '#native']
          .map((name) => `export * from '${name[0] === '#' ? name : `./${name}`}';\n`)
          .join(''),
        'src/app/lib/inner/stamp.ts': `${mark('BARREL')};\nexport const stamp = 1;`,
        'src/app/lib/helper.ts': `${mark('DEAD_IMPORTER')};\nexport const helper = 1;`,
        'src/app/lib/plain.js': `${mark('SCRIPT')};\nexport const b = 1;`,
        'src/app/lib/one.ts': view('One', 'Two'),
        'src/app/lib/two.ts': view('Two', 'One'),
        'src/app/page.ts': "export { large } from './lib';",
        'src/app/setup.ts': `import './theme.css';\n${mark('BARE_IMPORT')};`,
        'src/app/theme.css': '.VIA_STYLESHEET { color: red }',
        'src/app/job.worker.ts': "import { job } from './jobs';\npostMessage(job);",
        'src/app/jobs/index.ts': "export * from './log';\nexport const job = 1;",
        'src/app/jobs/log.ts': `export const log = ${mark('WORKER')};`,
        // Only the bundler resolves this import to its code.
        'package.json': {
          imports: { '#native': { types: './src/app/types.d.ts', default: './src/app/native.js' } },
        },
        'src/app/types.d.ts': 'export declare const native: 1;',
        'src/app/native.js': `export const native = ${mark('CONDITION')};`,
        'node_modules/loud/index.js': `${mark('PACKAGE')};\nexport const a = 1;`,
        'node_modules/louder/index.js': `${mark('WHOLE_PACKAGE')};\nexport const c = 1;`,
        'src/css.d.ts':
          "declare module '*.css';\ndeclare module 'loud';\ndeclare module 'louder';\ndeclare module '*.js';",
      },
      `import './setup';\nimport { used } from './lib';
Object.assign(window, { used, page: () => import('./page'), worker: new Worker(new URL('./job.worker', import.meta.url)) });\n`,
    ).editJson('tsconfig.app.json', (json) => json.files.push('src/css.d.ts'));
    const markers = async () => {
      await workspace.ok('ng build');
      return [
        ...new Set(
          Object.values(workspace.snapshot('dist'))
            .join()
            .match(/VIA_[A-Z_]+/g),
        ),
      ].sort();
    };
    const before = await markers();
    expect(before.length).toBeGreaterThan(12);

    const { output } = await workspace.ok(RUN);
    expect(output).toContain('./lib/inner/index.ts re-exports stamp.ts');
    expect(output).toContain('./native.js would leave the bundle');
    expect(output).toContain('saves nothing');
    expect(listOf(workspace)).toEqual(
      jasmine.arrayContaining(['./lib/cyclic.ts', './lib/provided.ts']),
    );
    expect(listOf(workspace).filter((file) => /used|lazy|typed|one/.test(file))).toEqual([]);
    expect(await markers()).toEqual(before);

    await generate(workspace, 'ng-add', { skipBaseline: true });
    const found = async () =>
      JSON.parse((await workspace.run('ng run app:check --format json')).stdout)
        .findings.filter(({ code }) => code === 'unsafeSideEffect')
        .map(({ message }) => message);
    expect(await found()).toEqual([]);
    workspace
      .append('src/app/lib/used.ts', "\nconsole.log('late');\nexport const kept = Date.now();")
      .append('src/app/lib/typed.ts', '\nexport const lost = document.title;');
    expect(await found()).toEqual([
      jasmine.stringMatching(/^typed.ts runs `export const lost/),
      jasmine.stringMatching(/^used.ts runs `console.log\('late'\)`[^]*Add ".\/lib\/used.ts"/),
    ]);
    await workspace.ok(RUN);
    expect(await found()).toEqual([]);
  });

  it('[slow] writes nothing under --dry-run, whatever the folders are named and wherever they link', async () => {
    const project = application('dist');
    project.architect.build.options.preserveSymlinks = true;
    const sources = Object.entries(appFiles()).filter(([name]) =>
      /^(src\/|tsconfig\.app)/.test(name),
    );
    const workspace = app(Object.fromEntries(sources.map(([name, text]) => [`dist/${name}`, text])))
      .write({
        'angular.json': { version: 1, projects: { app: project } },
        'dist/tsconfig.json': { extends: '../tsconfig.json' },
      })
      .move('dist/src/app', 'coverage/app');
    symlinkSync(workspace.path('coverage/app'), workspace.path('dist/src/app'));
    const before = workspace.snapshot();
    expect((await workspace.ok(`${RUN} --dry-run`)).output).toContain('saves nothing');
    expect(workspace.snapshot()).toEqual(before);
  });

  it('writes false for a pure app, with the module type of the package that it hides [slow]', async () => {
    const workspace = using(
      {
        'package.json': {
          type: 'module',
          imports: { '#a': './src/app/a.ts', '#unused': './tools/b.ts' },
        },
        'src/app/a.ts': "export * from './large';\nexport * from './small';",
        'src/app/small.ts': 'export const a = 1;',
        'src/app/large.ts': `export const large = '${'x'.repeat(5000)}';`,
        'src/app/page.ts': "export { large } from '#a';",
      },
      "import { a } from '#a';\nexport const page = () => [a, import('./page')];",
    )
      .replace('src/main.ts', '{ App }', '{ App, page }')
      .append('src/main.ts', 'console.log(page);');
    expect((await workspace.ok(RUN)).output).toMatch(/saves +.* and [45][\d.]*kB of the initial/);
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

  it('[slow] lists an import cycle whose order matters', async () => {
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
