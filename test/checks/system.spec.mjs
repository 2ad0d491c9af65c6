import { cpSync } from 'node:fs';
import { SchematicTestRunner } from '@angular-devkit/schematics/testing';
import { Tree } from '@angular-devkit/schematics';
import { lastValueFrom } from 'rxjs';
import { registerChecks } from '../../dist/src/index.js';
import { assertCases } from '../../dist/src/testing/index.js';
import { codes, fresh, places, Project } from '../support/compile.mjs';
import { checkNamed } from '../support/describe-check.mjs';
import { application, component, STRICT } from '../support/fixtures.mjs';

const withOptions = (ngStrictOptions, rest) => ({
  'tsconfig.json': { ...STRICT, ngStrictOptions, ...rest },
});
const viewing = (template, files) =>
  new Project({ 'src/a.ts': component('a.html', 'a = 1;'), 'src/a.html': template, ...files });

describe('ngStrictOptions', () => {
  it('runs correctness checks as warnings and no others, and merges along extends', () => {
    const project = viewing('{{ a == 1 }} {{ $any(a) }} <img />');
    const found = () => project.check().findings.map(({ code, severity }) => `${code} ${severity}`);
    expect(found()).toEqual(['looseEquality warning', 'missingImageAlt warning']);
    project.write({
      'base.json': {
        ngStrictOptions: { checks: { templateAnyCast: 'warning', looseEquality: 'suppress' } },
      },
      ...withOptions(
        { checks: { looseEquality: 'error', missingImageAlt: 'suppress' } },
        { extends: './base.json' },
      ),
    });
    expect(found()).toEqual(['looseEquality error', 'templateAnyCast warning']);
  });

  it('findings are baselined like any other', () => {
    const project = viewing('<p>{{ a == 1 }}</p>').record();
    expect(
      fresh(project.write({ 'src/a.html': '\n<p>{{a==1}}</p><p>{{ a == 2 }}</p>' }).judge()),
    ).toEqual(['src/a.html:2:24 looseEquality']);
  });

  it('a link is silent until the app has its route', () => {
    const project = viewing('<a href="/users"></a>');
    expect(codes(project.check())).toEqual([]);
    expect(
      codes(
        project
          .write({
            'src/routes.ts':
              "import { provideRouter } from '@angular/router';\nprovideRouter([{ path: 'users', redirectTo: '' }]);",
          })
          .check(),
      ),
    ).toEqual(['anchorWithoutRouterLink']);
  });
});

describe('ng-strict-ignore', () => {
  it("covers the next node's own bindings and text, and no more", () => {
    const template =
      '<!-- ng-strict-ignore looseEquality: ids are strings or numbers -->\n<p [id]="a == 1">{{ a == 2 }}\n<b>{{ a == 3 }}</b></p>\n<p>{{ a == 4 }}</p>';
    expect(places(viewing(template).check())).toEqual([
      'src/a.html:3:9 looseEquality',
      'src/a.html:4:9 looseEquality',
    ]);
  });

  it('covers blocks, inline templates, extended diagnostics and the next line of code', () => {
    const inline =
      '<!-- ng-strict-ignore looseEquality --> @if (a == 1) {} <!-- ng-strict-ignore unusedLetDeclaration, missingI18n: kept --> @let b = 1;';
    const source = component(
      inline,
      "a = 1;\n// ng-strict-ignore explicitAny: from a script\nb: any;\nc: any = '// ng-strict-ignore';",
    );
    expect(
      places(
        new Project({
          'src/a.ts': source,
          ...withOptions({ checks: { explicitAny: 'error' } }),
        }).check(),
      ),
    ).toEqual(['src/a.ts:8:4 explicitAny']);
  });

  it('needs a reason for an assertion, if unexplainedSuppression is on', () => {
    const source = component(
      '<!-- ng-strict-ignore templateAnyCast --><p>{{ $any(a).b }}</p>\n<!-- ng-strict-ignore looseEquality --><p>{{ a == 1 }}</p>',
      `a = 1;
// ng-strict-ignore explicitAny: from a script
b: any;
// ng-strict-ignore explicitAny:
c: any;
// ng-strict-ignore
d: any;`,
    );
    const check = (checks) =>
      new Project({
        'src/a.ts': source,
        ...withOptions({ checks: { explicitAny: 'error', templateAnyCast: 'error', ...checks } }),
      })
        .check()
        .findings.map(({ line, code }) => `${line} ${code}`);
    expect(check({})).toEqual([]);
    expect(check({ unexplainedSuppression: 'error' })).toEqual(
      [3, 10, 12].map((line) => `${line} unexplainedSuppression`),
    );
  });

  it('is reported where it is unused, and cannot hide a type error', () => {
    const { findings } = viewing(
      '<!-- ng-strict-ignore looseEquality: old -->\n<p></p>\n<!-- ng-strict-ignore TS2339: no -->\n{{ b }}',
    ).check();
    expect(findings.map(({ code, line }) => `${line} ${code}`)).toEqual([
      '1 unusedSuppression',
      '3 unusedSuppression',
      '4 TS2339',
    ]);
    expect(findings[1].message).toContain('cannot be suppressed');
  });
});

describe('a plugin', () => {
  it('runs only when it is named, under its own codes', () => {
    const project = viewing('<button></button><button type="button"></button>');
    cpSync('examples/button-type-plugin', project.path('checks'), { recursive: true });
    expect(codes(project.check())).toEqual([]);
    project.write(
      withOptions({ plugins: ['./checks/index.mjs'], checks: { 'example/buttonType': 'error' } }),
    );
    expect(project.check().findings).toEqual([
      jasmine.objectContaining({
        code: 'example/buttonType',
        severity: 'error',
        column: 1,
        fix: jasmine.anything(),
      }),
    ]);
  });

  const faults = [
    [
      "module.exports = { name: 'acme', checks: [{ name: 'rule', docs: {}, visitor: null }] };",
      /does not export a name and checks/,
    ],
    [
      'module.exports = {};',
      /tsconfig.json: the plugin ".\/p.cjs" does not export a name and checks/,
    ],
    ['not javascript', /the plugin ".\/p.cjs" cannot be loaded/],
  ];
  for (const [source, message] of faults) {
    it(`fails the run with ${message.source}`, () => {
      expect(() =>
        viewing('<p></p>', { 'p.cjs': source, ...withOptions({ plugins: ['./p.cjs'] }) }).check(),
      ).toThrowError(message);
    });
  }

  it("is registered by a library's ng add, without overruling the user", async () => {
    const project = application();
    project.architect.build.configurations.ci = { strictTsConfig: 'tsconfig.ci.json' };
    const tree = Tree.empty();
    tree.create('angular.json', JSON.stringify({ projects: { app: project } }));
    tree.create(
      'tsconfig.ci.json',
      '// mine\n{ "ngStrictOptions": { "checks": { "acme/a": "suppress" } } }',
    );
    const rule = registerChecks({
      plugin: 'acme/checks',
      checks: { 'acme/a': 'error', 'acme/b': 'error' },
    });
    const result = await lastValueFrom(
      new SchematicTestRunner('ng-strict', `${process.cwd()}/collection.json`).callRule(rule, tree),
    );
    expect(result.readText('tsconfig.ci.json')).toBe(
      '// mine\n{ "ngStrictOptions": { "checks": { "acme/a": "suppress", "acme/b": "error" }, "plugins": ["acme/checks"] } }',
    );
  });
});

describe('assertCases', () => {
  it('throws where the underlines are wrong', () => {
    const run = (template) => () =>
      assertCases(checkNamed('missingImageAlt'), [template], { workspaceRoot: new Project().root });
    expect(run('<img />\n~~~~~~~')).not.toThrow();
    expect(run('<img />')).toThrowError(/~~~~~~~/);
  });

  it('throws where a fix is wrong and, in its strict form, where one is not stated', () => {
    const template = '{{ 1 == 1 }}\n     ~~';
    const run = (item, strict) => () =>
      assertCases(checkNamed('looseEquality'), [item], {
        workspaceRoot: new Project().root,
        strict,
      });
    expect(run({ template })).not.toThrow();
    expect(run({ template, fixed: '{{ 1 == 1 }}' })).toThrowError(/1 === 1/);
    expect(run({ template, fixed: '{{ 1 === 1 }}' }, true)).not.toThrow();
    expect(run(template, true)).toThrowError(/state its result[^]*1 === 1/);
    expect(run({ template, message: 'other words' })).toThrowError(/converts its operands/);
  });
});
