import { codes, places, Project } from '../support/compile.mjs';
import { component, tsconfig } from '../support/fixtures.mjs';
import { itSince } from '../support/workspace.mjs';

const CORE = "import { Directive, Input, NgModule } from '@angular/core';";
const child = (members, template = '') =>
  component(template, members, { name: 'Child', head: `${CORE}\nimport { Id } from './types';` });
const page = (body, head = '') =>
  component('page.html', body, {
    name: 'Page',
    meta: 'standalone: false',
    head: `import { make } from './barrel';${head}`,
  });
const module = (name, meta) =>
  `${CORE}\nimport { Child } from './child';\nimport { Page } from './page';\nimport { SHARED } from './shared';\n@NgModule({ ${meta} }) export class ${name} {}`;

/** For each file, the versions between which the edits switch. The first is where it starts. */
const VERSIONS = {
  'src/main.ts': [
    "export * from './routes';",
    "export * from './routes';\nimport './extra';",
    "export * from './routes';\nexport * from './second';",
  ],
  'src/routes.ts': [
    "export const load = () => import('./module');",
    "import type { Routes } from '@angular/router';\nexport const routes: Routes = [{ loadChildren: () => import('./module').then((m) => m.Main) }];",
  ],
  'src/module.ts': [
    module('Main', 'declarations: [Page], imports: [Child]'),
    module('Main', 'declarations: [Page]'),
    module('Main', 'declarations: [Page], imports: [SHARED]'),
    module('Main', ''),
  ],
  'src/second.ts': [module('Second', 'declarations: [Page]'), module('Second', '')],
  'src/shared.ts': [
    "import { Child } from './child';\nexport const SHARED: any[] = [Child];",
    'export const SHARED: any[] = [];',
  ],
  'src/page.ts': [
    page('n = make();'),
    page('n = make();\nm(): void { this.n.length; }'),
    page('n = LIMIT;'),
    page('n = make();\nb = wrap(1);', "import { wrap } from './types';"),
  ],
  'src/page.html': [
    '<child-root [v]="n" mark />',
    '<child-root [v]="n">@if (n == 1) {<b></b><i></i>}</child-root><a href="/a"></a>',
    '<p>{{ n.nope }}</p>',
    '<p></div>',
  ],
  'src/child.ts': [
    child('@Input() v!: Id;'),
    child('@Input() v!: boolean;'),
    child('@Input() v!: Id;', '<ng-content select="b" />'),
    child('\n\n@Input() w!: Id;\nm(): void { this.w.nope; }'),
  ],
  'src/barrel.ts': [
    "export * from './make';",
    "export { make } from './make';\nexport * from './extra';",
  ],
  'src/make.ts': [
    'export function make() { const v = 1; return v + 1; }',
    "export function make() { const v = 'a'; return v + 1; }",
    "import { Id } from './types';\nexport function make(): Id { let v; return v!; }",
    'export function make( {',
  ],
  'src/types.ts': [
    'export type Id = number;\nexport function wrap(a: 1, b: 1): void {}',
    '\n\nexport type Id = number;\nexport function wrap(a: 1, b: 1): void {}',
    'export type Id = string;\nexport function wrap(a: 1): void {}',
  ],
  'src/extra.ts': [
    'export const bad: string = null;',
    `${CORE}\n@Directive({ selector: '[mark]' }) export class Mark {}`,
    'export {};\ndeclare global { interface Number { nope: 1 } }',
    'localStorage.clear();\nexport {};',
  ],
  'src/globals.d.ts': ['declare const LIMIT: number;', 'declare const LIMIT: string;'],
  'src/package.json': [null, '{ "sideEffects": false }'],
  'tsconfig.json': [true, false].map((strictNullChecks) =>
    tsconfig(
      { strict: true, strictNullChecks },
      { strictTemplates: true },
      { include: ['src/main.ts', 'src/*.d.ts'] },
    ),
  ),
};
const START = Object.fromEntries(
  Object.entries(VERSIONS).flatMap(([file, [first]]) => (first === null ? [] : [[file, first]])),
);

describe('after an edit', () => {
  it('only what it can affect is checked', () => {
    const project = new Project(START);
    const checkedAfter = (file, version) =>
      project.write({ [file]: VERSIONS[file][version] }).check() &&
      project.checked.map((name) => name.slice(4, -3));
    project.check();
    expect(checkedAfter('src/page.html', 2)).toEqual(['page']);
    expect(checkedAfter('src/page.ts', 1)).toEqual(['module', 'page']);
    expect(
      project.replace('src/page.ts', 'n.length', 'n.toFixed()').check() && project.checked,
    ).toEqual(['src/page.ts']);
    expect(checkedAfter('src/child.ts', 1)).toContain('page');
    expect(project.checked).not.toContain('src/make.ts');
  });

  it('a file that comes, moves or goes, an NgModule and an inferred type reach no further than they must', () => {
    const project = new Project(START);
    const checkedAfter = (files) =>
      project.write(files).check() && project.checked.map((name) => name.slice(4, -3));
    project.check();
    expect(checkedAfter({ 'src/module.ts': VERSIONS['src/module.ts'][2] })).toEqual([
      'module',
      'page',
    ]);
    expect(
      checkedAfter({
        'src/module.ts': project.read('src/module.ts').replace('imports', 'providers: [], imports'),
      }),
    ).not.toContain('make');
    expect(
      checkedAfter({ 'src/make.ts': 'export function make() { const v = 2; return v * 3; }' }),
    ).toEqual(['make']);
    expect(checkedAfter({ 'src/make.ts': VERSIONS['src/make.ts'][1] })).toContain('page');
    expect(
      checkedAfter({
        'src/new.ts': 'export const a: string = null;',
        'src/main.ts': `${START['src/main.ts']}\nimport './new';`,
      }),
    ).toEqual(['main', 'new']);
    expect(checkedAfter({ 'src/new.ts': null, 'src/new/index.ts': 'export const a = 1;' })).toEqual(
      ['main', 'new/index'],
    );
    expect(checkedAfter({ 'src/new': null, 'src/main.ts': START['src/main.ts'] })).toEqual([
      'main',
    ]);
  });

  it('a new file that changes what an import means is seen', () => {
    const project = new Project({
      ...START,
      'src/main.ts': "import { a } from './lib';\na.toFixed();",
      'src/lib/index.ts': 'export const a = 1;',
    });
    expect(codes(project.check())).toEqual([]);
    expect(codes(project.write({ 'src/lib.ts': "export const a = '';" }).check())).toEqual([
      'TS2551',
    ]);
  });

  it('a file that an import brings in is checked, and one that it drops is not', () => {
    const project = new Project(START);
    const after = (version) =>
      codes(project.write({ 'src/main.ts': VERSIONS['src/main.ts'][version] }).check());
    expect([after(0), after(1), after(0)]).toEqual([[], ['TS2322'], []]);
  });

  it('a .tsx file that is imported without `jsx` has the types of a cold run', () => {
    const files = {
      'tsconfig.json': tsconfig({ strict: true }, {}, { include: ['src'] }),
      'src/view.tsx': 'export const n = 1;',
      'src/user.ts': "import { n } from './view';\nexport const a: number = n;",
    };
    const project = new Project(files);
    project.check();
    expect(codes(project.replace('src/user.ts', 'number', 'string').check())).toEqual([
      'TS6142',
      'TS2322',
    ]);
  });

  itSince(
    17,
    'a release checks only what imports package.json, and a change to its imports checks all',
    () => {
      const manifest = {
        version: '1.0.0',
        dependencies: { a: '1' },
        imports: { '#n': './src/one.ts' },
      };
      const project = new Project({
        'tsconfig.json': tsconfig(
          { strict: true, resolveJsonModule: true },
          {},
          { include: ['src'] },
        ),
        'package.json': manifest,
        'src/about.ts':
          "import { version } from '../package.json';\nexport const v: string = version;",
        'src/user.ts': "import { n } from '#n';\nexport const m: number = n;",
        'src/one.ts': 'export const n = 1;',
        'src/two.ts': "export const n = '2';",
      });
      const after = (changes) =>
        places(project.write({ 'package.json': Object.assign(manifest, changes) }).check());
      expect(after({})).toEqual([]);
      expect(after({ version: 2, dependencies: { a: '2' } })).toEqual(['src/about.ts:2:14 TS2322']);
      expect(project.checked).toEqual(['package.json', 'src/about.ts']);
      expect(after({ imports: { '#n': './src/two.ts' } })).toContain('src/user.ts:2:14 TS2322');
    },
  );

  it('a tsconfig that the program imports still counts as settings', () => {
    const config = (strict) =>
      tsconfig({ strict, resolveJsonModule: true }, {}, { include: ['src'] });
    const project = new Project({
      'tsconfig.json': config(false),
      'src/about.ts': "export { compilerOptions } from '../tsconfig.json';",
      'src/user.ts': 'export const a: string = null;',
    });
    project.check();
    expect(places(project.write({ 'tsconfig.json': config(true) }).check())).toEqual([
      'src/user.ts:1:14 TS2322',
    ]);
  });

  it('a file can go where a package imports a module that it declares itself', () => {
    const project = new Project({
      'node_modules/dep/index.d.ts':
        "declare module 'dep' { const n: 1; }\ndeclare module 'dep/n' { import { n } from 'dep'; export default n; }",
      'src/a.ts': "import 'dep';",
      'src/b.ts': "import './c';",
      'src/c.ts': 'export {};',
    });
    project.check();
    project.write({ 'src/b.ts': 'export {};', 'src/c.ts': null }).check();
    expect(project.checked).toEqual(['src/b.ts']);
  });

  it('a global declaration follows the type that it imports', () => {
    const project = new Project({
      'src/id.ts': 'export type Id = number;',
      'src/globals.d.ts': "declare const ID: import('./id').Id;",
      'src/user.ts': 'export const id: number = ID;',
    });
    project.check();
    expect(codes(project.replace('src/id.ts', 'number', 'string').check())).toEqual(['TS2322']);
  });
});
