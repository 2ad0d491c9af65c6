import { app, application, component } from '../support/fixtures.mjs';
import { generate } from '../support/schematics.mjs';

const MAP = "map: Record<string, string> = { a: 'A', b: 'B' };";
const PLUGIN = `module.exports = { name: 'acme', checks: [{ name: 'liar', docs: {}, visitor: {
  text(node, context) {
    if (node.value === 'Old') {
      context.report({ at: node, message: 'Old.', fix: { isSafe: true, edits: [{ start: node.start, end: node.end, text: 'New' }] } });
    }
  },
} }] };`;

describe('through the real ng, --fix', () => {
  it('[slow] leaves the production bundle as it was, with its message ids', async () => {
    const workspace = app({
      'plugin.cjs': PLUGIN,
      'src/app/register.ts': "console.log('REGISTERED');",
      'src/app/unused.ts': component('', '', { name: 'Unused', head: "import './register';" }),
      'src/app/app.ts': component(
        'app.html',
        `${MAP} free: string; size = 1; readonly doc = inject(DOCUMENT); @Input({ required: true }) id: string; twice(n) { return n * 2; }`,
        {
          meta: 'imports: [Unused]',
          head: "import { DOCUMENT, inject, Input } from '@angular/core';\nimport { Unused } from './unused';",
        },
      ),
      'src/app/app.html':
        '<p i18n>Hello {{ map.a }}</p><p>{{ map.b }} {{ size == 10 }} {{ doc?.title }}</p><b>Old</b>',
    })
      .editJson('tsconfig.app.json', (json) =>
        Object.assign(json, {
          compilerOptions: { types: ['@angular/localize'] },
          ngStrictOptions: { plugins: ['./plugin.cjs'] },
        }),
      )
      .editJson(
        'angular.json',
        (json) =>
          (json.projects.app.architect.build.options.polyfills = ['@angular/localize/init']),
      );
    await generate(workspace, 'ng-add');
    await workspace.ok('ng build');
    const [bundle, source, template] = [
      workspace.snapshot('dist'),
      workspace.read('src/app/app.ts'),
      workspace.read('src/app/app.html'),
    ];
    const { output } = await workspace.ok('ng run app:check --fix');
    expect(output).toContain('Left out 2 fixes that would change the JavaScript');
    expect(workspace.read('src/app/app.html')).toBe(template.replace('map.b', "map['b']"));
    expect(workspace.read('src/app/app.ts')).toBe(
      source.replace('free:', 'free?:').replace('twice(n)', 'twice(n: number)'),
    );
    await workspace.ok('ng build');
    expect(workspace.snapshot('dist')).toEqual(bundle);
  });

  it('[slow] breaks no other program, and narrows nothing that a library exports', async () => {
    const names = ['bySpec', 'byProject', 'byReplacement', 'byWorker', 'exported', 'free'];
    const declare = (name) => `export function ${name}(n) { return n * 2; }\n`;
    const call = (name, from) =>
      `import { ${name} } from '${from}/lib/src/numbers';\n${name}('2');\n`;
    const workspace = app({
      'lib/package.json': { name: 'lib' },
      'lib/ng-package.json': { lib: { entryFile: 'src/public-api.ts' } },
      'lib/tsconfig.lib.json': { extends: '../tsconfig.json', include: ['src'] },
      'lib/src/public-api.ts': "export { exported as twice } from './numbers';",
      'lib/src/numbers.ts': names.map(declare).join(''),
      'src/env.ts': 'export {};',
      'src/env.development.ts': call('byReplacement', '..'),
      'src/a.spec.ts': call('bySpec', '..'),
      'src/a.worker.ts': call('byWorker', '..'),
      'second/src/main.ts': call('byProject', '../..'),
      'second/tsconfig.app.json': { extends: '../tsconfig.json', files: ['src/main.ts'] },
      'tsconfig.spec.json': { extends: './tsconfig.json', include: ['src/*.spec.ts'] },
      'tsconfig.worker.json': { extends: './tsconfig.json', include: ['src/*.worker.ts'] },
      'tsconfig.old.json': { extends: './gone.json', include: ['src'] },
      'fixture/tsconfig.json': { extends: '../tsconfig.json', include: ['*.ts'] },
      'fixture/unparsed.ts': "import '../src/held';\nexport class {",
      'src/held.ts': declare('held'),
    })
      .append('src/main.ts', "import './env';\nimport './held';\nimport '../lib/src/numbers';\n")
      .editJson('angular.json', ({ projects }) => {
        projects.app.architect.build.configurations.development.fileReplacements = [
          { replace: 'src/env.ts', with: 'src/env.development.ts' },
        ];
        projects.second = application('second');
        const options = { project: 'lib/ng-package.json', tsConfig: 'lib/tsconfig.lib.json' };
        projects.lib = {
          projectType: 'library',
          root: 'lib',
          architect: { build: { builder: '@angular/build:ng-packagr', options } },
        };
      });
    await generate(workspace, 'ng-add', { project: 'app' });
    const { output } = await workspace.ok('ng run app:check --fix');
    expect(workspace.read('lib/src/numbers.ts')).toBe(
      names.map(declare).join('').replace('free(n)', 'free(n: number)'),
    );
    expect(workspace.read('src/held.ts')).toBe(declare('held'));
    const idle = await workspace.ok('ng run app:check --fix');
    for (const text of [output, idle.output]) {
      expect(text.match(/(?<=Not verified against )\S+json/g).sort()).toEqual([
        'fixture/tsconfig.json',
        'tsconfig.old.json',
      ]);
    }
    expect(idle.output).toContain('There is nothing to fix');
  });
});
