import { app, application, component, LOOSE } from '../../support/fixtures.mjs';
import { generate } from '../../support/schematics.mjs';

const FLAGS = 'ng generate ng-strict:strict-config --budgets none --no-side-effects';
const setFlags = (workspace, options) =>
  generate(workspace, 'strict-config', { budgets: 'none', sideEffects: false, ...options });
const rowOf = (output, name) =>
  new RegExp(`^\\s*${name}  +(.*)$`, 'm').exec(output)?.[1].replace(/ +/g, ' ');
const optionsOf = (workspace, file = 'tsconfig.json') => ({
  ...workspace.json(file).compilerOptions,
  ...workspace.json(file).angularCompilerOptions,
});
const CHILD =
  "import { Input } from '@angular/core';\n@Component({ selector: 'x-child', template: '' }) export class Child { @Input() n = 0; }";

describe('strict-config flags', () => {
  for (const [builder, row] of [
    ['karma', 'turned on no errors'],
    ['unit-test', 'left off 1 error in 1 file'],
  ]) {
    it(`[slow] counts the templates of specs only as ${builder} does`, async () => {
      const workspace = app({
        'tsconfig.spec.json': { extends: './tsconfig.json', include: ['src/*.spec.ts'] },
        'src/a.spec.ts': component('<x-child n="1" />', '', {
          head: CHILD,
          meta: 'imports: [Child]',
        }),
      }).editJson('angular.json', ({ projects }) => {
        projects.app.architect.test = { builder: `@angular/build:${builder}` };
      });
      expect(rowOf((await setFlags(workspace)).output, 'strictAttributeTypes')).toBe(row);
    });
  }

  it('[slow] promotes what is clean, counts the rest, and moves up when a flag is fixed', async () => {
    const workspace = app({
      'src/app/app.ts': component('app.html', 'title: string;\nf(a, b) {}', {
        head: CHILD,
        meta: 'imports: [Child]',
      }),
      'src/app/app.html': '<x-child n="1" />\n',
    }).append(
      'src/main.ts',
      'export const a: string = null;\nexport function g(c) {}\nexport const h: (a: string | 1) => void = (a: string) => {};\n',
    );
    await generate(workspace, 'ng-add');
    const before = workspace.snapshot();
    await workspace.ok(`${FLAGS} --dry-run`);
    expect(workspace.snapshot()).toEqual(before);

    const { output } = await workspace.ok(FLAGS.replace('ng-strict:', ''));
    expect(rowOf(output, 'noImplicitAny')).toBe('CI only 3 errors in 2 files');
    expect(rowOf(output, 'strictFunctionTypes')).toBe('CI only 1 error in 1 file');
    expect(rowOf(output, 'strictNullChecks')).toBe('CI only 1 error in 1 file');
    expect(rowOf(output, 'strictAttributeTypes')).toBe('CI only 1 error in 1 file');
    expect(rowOf(output, 'strictPropertyInitialization')).toBe(
      'CI only 1 error in 1 file; needs strictNullChecks',
    );
    expect(Number(/in (\d+) compiler runs/.exec(output)[1])).toBeLessThan(8);
    expect(optionsOf(workspace)).toEqual(
      jasmine.objectContaining({
        strict: false,
        noImplicitThis: true,
        strictTemplates: true,
        strictAttributeTypes: false,
      }),
    );
    expect(optionsOf(workspace).noImplicitAny).toBeUndefined();
    await workspace.ok('ng build -c ci');

    const after = workspace.snapshot();
    await setFlags(workspace);
    expect(workspace.snapshot()).toEqual(after);

    workspace.replace('src/main.ts', 'null', "''").replace('src/app/app.html', 'n="1"', '[n]="1"');
    await setFlags(workspace);
    expect(optionsOf(workspace)).toEqual(
      jasmine.objectContaining({ strictNullChecks: true, strictAttributeTypes: true }),
    );
    expect(optionsOf(workspace).strictPropertyInitialization).toBeUndefined();
  });

  it('[slow] blames half a two-way binding on its flag, without more runs', async () => {
    const workspace = app({
      'src/app/app.ts': component('<x-child [(n)]="n" />', 'n = 1;', {
        head: CHILD,
        meta: 'imports: [Child]',
      }),
    });
    const { output } = await setFlags(workspace);
    expect(rowOf(output, 'strictOutputEventTypes')).toBe('left off 1 error in 1 file');
    expect(rowOf(output, 'strictInputTypes')).toBe('turned on no errors');
    expect(Number(/in (\d+) compiler runs/.exec(output)[1])).toBeLessThan(8);
  });

  it('[slow] counts the specs and other projects that inherit the file', async () => {
    const workspace = app({
      'tsconfig.spec.json': { extends: './tsconfig.json', include: ['src/**/*.spec.ts'] },
      'src/a.spec.ts': 'export function f(a) {}',
      'other/tsconfig.app.json': { extends: '../tsconfig.json', files: ['src/main.ts'] },
      'other/src/main.ts': 'export function f(a: boolean) { if (a) return 1; }',
    }).editJson('angular.json', (json) => (json.projects.other = application('other')));
    const { output } = await setFlags(workspace, { project: 'app' });
    expect(rowOf(output, 'noImplicitAny')).toBe('left off 1 error in 1 file');
    expect(rowOf(output, 'noImplicitReturns')).toBe('left off 1 error in 1 file');
    expect(rowOf(output, 'strictNullChecks')).toBe('turned on no errors');
  });

  it("[slow] finds the flag behind an error that could be any flag's", async () => {
    const workspace = app({ 'src/app/app.html': '<input #box />{{ box.missing }}' }).append(
      'src/main.ts',
      'export const n: string = [1].values().next().value;',
    );
    const { output } = await setFlags(workspace);
    expect(rowOf(output, 'strictDomLocalRefTypes')).toBe('left off 1 error in 1 file');
    expect(rowOf(output, 'strictBuiltinIteratorReturn')).toBe('left off 1 error in 1 file');
    expect(output.match(/left off +\d/g)).toHaveSize(2);
  });

  it('edits the leaf that opts out, in its own style, and never a package', async () => {
    const base = JSON.stringify({
      compilerOptions: { ...LOOSE.compilerOptions, noImplicitOverride: false },
    });
    const leaf =
      '\uFEFF{\r\n\t// leaf\r\n\t"extends": "./tsconfig.json",\r\n\t"compilerOptions": {\r\n\t\t"strictNullChecks": false, // for now\r\n\t},\r\n\t"files": ["src/main.ts"],\r\n}\r\n';
    const workspace = app({
      'node_modules/base/tsconfig.json': base,
      'tsconfig.strict.json': { compilerOptions: { strict: true } },
      'tsconfig.json': {
        extends: ['base/tsconfig.json', './tsconfig.strict.json'],
        files: [],
        references: [{ path: './tsconfig.app.json' }],
      },
      'tsconfig.app.json': leaf,
      'src/broken.json': '{ nope',
    });
    await setFlags(workspace);
    expect(workspace.read('tsconfig.app.json')).toBe(leaf.replace('false', 'true'));
    expect(workspace.read('node_modules/base/tsconfig.json')).toBe(base);
    expect(optionsOf(workspace, 'tsconfig.strict.json').noImplicitOverride).toBeTrue();
  });

  it('turns everything on with --flags=all, but for a suppressed check', async () => {
    const workspace = app()
      .append('src/main.ts', 'export const a: string = null;')
      .editJson('tsconfig.json', (json) => {
        json.angularCompilerOptions = {
          strictTemplates: true,
          extendedDiagnostics: { checks: { unusedLetDeclaration: 'suppress' } },
        };
      });
    await setFlags(workspace, { flags: 'all', preset: 'strictest' });
    const options = optionsOf(workspace);
    expect([
      options.strict,
      options.strictNullChecks,
      options.noUncheckedIndexedAccess,
      options.allowUnusedLabels,
    ]).toEqual([true, undefined, true, false]);
    expect(options.extendedDiagnostics.checks).toEqual(
      jasmine.objectContaining({ unusedLetDeclaration: 'suppress', invalidBananaInBox: 'error' }),
    );
  });

  it('removes a fullTemplateTypeCheck that strictTemplates makes needless', async () => {
    const workspace = app().editJson('tsconfig.json', (json) => {
      json.angularCompilerOptions = { strictTemplates: false, fullTemplateTypeCheck: true };
    });
    await setFlags(workspace, { flags: 'all' });
    const { strictTemplates, fullTemplateTypeCheck } = optionsOf(workspace);
    expect([strictTemplates, fullTemplateTypeCheck]).toEqual([true, undefined]);
  });

  it('changes nothing where the compiler stops early', async () => {
    const workspace = app({ 'src/main.ts': 'const = ;' });
    const before = workspace.snapshot();
    const { status, output } = await workspace.run(FLAGS);
    expect([status, output]).toEqual([
      1,
      jasmine.stringMatching(/tsconfig.app.json: flags cannot be measured/),
    ]);
    expect(workspace.snapshot()).toEqual(before);
  });
});
