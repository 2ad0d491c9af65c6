// A small app in which every file has many versions. An edit redraws one part of one file.
import { tsconfig } from '../../support/fixtures.mjs';

const CORE = "import { Component, Directive, Input, NgModule, Pipe } from '@angular/core';";
const range = (length) => Array.from({ length }, (_, index) => index);
const [TYPES, BARRELS, USERS, COMPONENTS] = [range(4), range(2), range(3), range(4)];

/** Text that looks like an import to anything but the compiler. */
const DECOYS = [
  '',
  "export type Way = 'export' | 'import';",
  "// import './gone';\n/* export * from './gone'; */",
  'export const from = `import "${1}" from`;',
  '\n\n',
  "export const pattern = /from '/;",
];

/** Each way to get the type `T` of a module under the name `X`. */
const importsOfType = (from) => [
  `import { T as X } from '${from}';`,
  `import type { T as X } from "${from}";`,
  `import { type T as X } from /* 'other' */ '${from}';`,
  `import * as all from '${from}';\ntype X = all.T;`,
  `type X = import('${from}').T;`,
  `type X = import( // it's here\n'${from}').T;`,
  `import type ns = require('${from}');\ntype X = ns.T;`,
  `import { T as \\u0058 } from '${from.slice(0, -1)}\\x${from.charCodeAt(from.length - 1).toString(16)}';`,
  `import { make as build } from '${from}';\ntype X = ReturnType<typeof build>;`,
];
const sources = [...TYPES.map((n) => `./t${n}`), ...BARRELS.map((n) => `./b${n}`), '@lib/t1'];
const anyImport = sources.flatMap(importsOfType);

const USES = [
  '',
  'export const value: X = 1;',
  'export function use(x: X): void { x.toFixed(); }',
  'export function use(x: X) { return x; }\nuse(1).length;',
  'export class Use { x: X; run(): void { const text: string = this.x; } }',
  'export const sum: number = LIMIT + window.extra;',
  'export const last = [1].findLast(Boolean);',
  "export const picked: number = pick('a');",
  "export const lazy = () => import(\n// later\n'./t2').then((m) => m.make().toFixed());",
  "import { level } from './level.json';\nexport const shown: number = level;",
  "import { version } from '../package.json';\nexport const release: string = version;",
  "import { n } from '#own';\nexport const own: number = n;",
  "import { flag } from 'dep';\nexport const on: boolean = flag;",
  'export const copy = (all?: string[]) => [...all];',
  'export function each(all?: string[]): void { const [first] = all; }',
  '// @ts-ignore\nexport const muted: X = 1;',
  "import { Shape } from './t0';\nexport const area = (shape: Shape): number => shape.area + shape.next.area;",
];

const MARKUP = [
  '',
  '{{ v.toFixed() }}',
  '<p>{{ v.length }}</p>',
  '<c-3 [v]="v" />',
  '<c-2 [v]="1">@if (v) {<b></b><i></i>}</c-2>',
  '<c-3>@if (v) {<b></b><i></i>}</c-3>',
  '<ng-content select="b" />',
  '<!-- <ng-content select="b" /> -->',
  '<ng-content select="i" title=">" /><ng-content />',
  '<img mark /><p other></p>',
  '{{ (v | shout).length }}',
  '<a href="/users"></a><a href="/admin/list"></a>',
  '{{ v == 1 }}',
  '<c-3 #kid />{{ kid.run().length }} {{ kid.late.length }}',
  '<!-- ng-strict-ignore looseEquality -->\n<p>{{ v == 2 }}</p>',
  '<ng-template #row let-x>{{ x.toFixed() }} {{ [x].findLast(x) }}</ng-template><ng-container *ngTemplateOutlet="row; context: { $implicit: v }" />',
];

/** Components 0 and 1 are declared in NgModules. Each standalone one can use those after it. */
function componentFile(n) {
  const later = COMPONENTS.filter((other) => other > Math.max(n, 1));
  const everything = ['NgTemplateOutlet', 'Mark', 'Shout', ...later.map((other) => `C${other}`)];
  const scopes =
    n < 2
      ? ['standalone: false']
      : [everything, everything.slice(1), ['SHARED', ...everything.slice(3)]].map(
          (list) => `imports: [${list}]`,
        );
  const head = `${CORE}\nimport { NgTemplateOutlet } from '@angular/common';\nimport { Mark, Shout, SHARED } from './shared';\n${later.map((other) => `import { C${other} } from './c${other}';`).join('\n')}`;
  return {
    parts: [
      anyImport,
      scopes,
      [
        `templateUrl: './c${n}.html'`,
        `templateUrl: './c${n}.html', styleUrl: './c.css'`,
        `templateUrl: './c${n}.html', host: { '[id]': 'v.id' }`,
        "templateUrl: './c3.html'",
        ...MARKUP.slice(5, 8).map((text) => `template: '${text}'`),
      ],
      [
        '@Input() v!: X;',
        '@Input() v!: number;',
        '/** @deprecated */ @Input() v!: X;',
        '@Input() v = LIMIT;',
        'v!: X;',
      ],
      [
        '',
        'run(): void { this.v.nope; }',
        'run(): void {\n\n}',
        'run() { return this.v; }',
        'run() { return 1; }',
        "run(): void { void import('./t3').then((m) => m.make().toFixed()); }",
        'late; constructor() { this.late = 1; }',
      ],
    ],
    print: (type, scope, view, input, method) =>
      `${head}\n${type}\n@Component({ selector: 'c-${n}', ${scope}, ${view} })\nexport class C${n} {\n${method}\n${input}\n}\n`,
  };
}

/** A file is the choices for each of its parts, and how to print a choice of each. */
export const file = (parts, print = (...texts) => texts.join('\n')) => ({ parts, print });
/** A file that may be absent. `null` deletes it. */
const optional = (...texts) => file([[null, ...texts]], (text) => text);
const json = (value) => JSON.stringify(value);

/** From path to the choices for each part, of which the first is where it starts. */
const FILES = {
  ...Object.fromEntries(
    TYPES.map((n) => [
      `src/t${n}.ts`,
      file([
        DECOYS,
        [
          ...['number', 'string', 'number | undefined', '{ id: string }'].map(
            (type) => `export type T = ${type};`,
          ),
          ...(n < 3 ? importsOfType(`./t${n + 1}`) : []).map(
            (line) => `${line}\nexport type T = X;`,
          ),
        ],
        [
          'export function make(): T { let v; return v!; }',
          'export function make(): T { const v = 1; return v; }',
          'export function make() { const v = 1; return v; }',
          "export function make() { const v = ''; return v; }",
          'export function make() { let v!: T; return v; }',
          'export function make() { let v!: T; return [v][0]; }',
        ],
        // Together, these make a circle of types.
        ['number', 'string'].map(
          (type) =>
            `export interface Shape { area: ${type}; next: import('./t${(n + 1) % 4}').Shape }`,
        ),
      ]),
    ]),
  ),
  ...Object.fromEntries(
    BARRELS.map((n) => [
      `src/b${n}.ts`,
      file([
        DECOYS,
        [...TYPES.map((m) => `./t${m}`), ...(n === 0 ? ['./b1'] : [])].flatMap((from) => [
          `export * from '${from}';`,
          `export { type T, make } from '${from}';`,
          `import { T, make } from '${from}';\nexport { type T, make };`,
        ]),
        ['', '', "export * as extra from './extra';"],
      ]),
    ]),
  ),
  ...Object.fromEntries(
    USERS.map((n) => [
      `src/u${n}.ts`,
      file([
        [
          '',
          '',
          '// @ts-nocheck',
          '/// <reference lib="es2023" />',
          '/// <reference path="./referenced.ts" />',
          '/// <reference types="named" />',
        ],
        [
          '',
          "import './first';\nimport './second';",
          "import './second';\nimport './first';",
          "import './extra';",
        ],
        anyImport,
        USES,
        ['export {};'],
      ]),
    ]),
  ),
  ...Object.fromEntries(COMPONENTS.map((n) => [`src/c${n}.ts`, componentFile(n)])),
  ...Object.fromEntries(COMPONENTS.map((n) => [`src/c${n}.html`, file([MARKUP, MARKUP])])),
  'src/c.css': file([['', 'p { color: red }']]),
  'src/shared.ts': file(
    [
      ['[mark]', '[other]', 'img[mark]'],
      ['', "const name = 'alt';", '\n'],
      ['string', 'number'],
      ['Mark, Shout', 'Shout', 'NgTemplateOutlet, Mark, Shout'],
    ],
    (selector, body, type, list) => `${CORE}\nimport { NgTemplateOutlet } from '@angular/common';
@Directive({ selector: '${selector}' }) export class Mark { set(): void { ${body} } }
@Pipe({ name: 'shout' }) export class Shout { transform(value: unknown): ${type} { return null!; } }
export const SHARED = [${list}];`,
  ),
  'src/module.ts': file(
    [
      ['C2, C3, SHARED', 'C2, C3, Shout', 'C2, Inner', 'Inner'],
      ['C3, Shout', 'C2, C3, SHARED'],
      ['', '\n\n'],
      ['', 'RouterModule.forChild(admin)'],
      ['C1', 'C1', '', 'C1, Loose'],
      ['C0', 'C0', 'C0, C1', 'C0, Loose', ''],
      ['exports: [INNER]', 'exports: [INNER], providers: [C2]', 'schemas: [NO_ERRORS_SCHEMA]'],
    ],
    (
      outer,
      inner,
      gap,
      routes,
      first,
      second,
      more,
    ) => `${CORE}\nimport { NO_ERRORS_SCHEMA } from '@angular/core';\n${(first + second).includes('Loose') ? "import { Loose } from './loose';" : ''}\nimport { RouterModule } from '@angular/router';\nimport { admin } from './admin';\nimport { SHARED, Shout } from './shared';\n${COMPONENTS.map((n) => `import { C${n} } from './c${n}';`).join('\n')}${gap}
@NgModule({ declarations: [${first}], imports: [${inner}], ${more.replace('INNER', inner)} }) export class Inner {}
@NgModule({ declarations: [${second}], imports: [${outer}, ${routes}] }) export class Outer {}`,
  ),
  'src/loose.ts': file(
    [['other', 'mark']],
    (name) =>
      `${CORE}\n@Directive({ selector: '[${name}]', standalone: false }) export class Loose { @Input() ${name} = 1; }`,
  ),
  'src/added/owner.ts': optional(
    `${CORE}\nimport { C1 } from '../c1';\n@NgModule({ declarations: [C1] }) export class Owner {}`,
    `${CORE}\nimport { Loose } from '../loose';\n@NgModule({ declarations: [Loose] }) export class Owner {}`,
  ),
  'src/admin.ts': file(
    [['list', 'other']],
    (path) =>
      `import { Routes } from '@angular/router';\nexport const admin: Routes = [{ path: '${path}', redirectTo: '' }];`,
  ),
  'src/main.ts': file(
    [
      ['users', 'people'],
      ["'./module').then((m) => m.Outer", "'./admin').then((m) => m.admin"],
      ['', "import './u2';", 'console.log(1);'],
    ],
    (
      path,
      lazy,
      extra,
    ) => `import { provideRouter, Routes } from '@angular/router';\nimport './module';\nimport './u0';\n${extra}
const routes: Routes = [{ path: '${path}', redirectTo: '' }, { path: 'admin', loadChildren: () => import(${lazy}) }];
export const providers = [provideRouter(routes)];`,
  ),
  'src/globals.d.ts': file([
    [
      'declare const LIMIT: number;',
      'declare const LIMIT: string;',
      "declare const LIMIT: import('./t3').T;",
    ],
    ['interface Window { extra: number }', 'interface Window { extra: string }'],
  ]),
  'src/first.ts': file([['export {};\ndeclare global { function pick(key: string): number }']]),
  'src/second.ts': file([
    ['export {};\ndeclare global { function pick(key: string): string }', 'export {};'],
  ]),
  'src/referenced.ts': file([
    [
      'interface Number { nope: 1 }',
      "export const bad: string = null;\nexport * from './extra';",
      'export const fine = 1;',
    ],
  ]),
  'src/extra.ts': file([
    [
      'export const bad: string = null;',
      `${CORE}\n@Directive({ selector: '[other]' }) export class Other {}`,
      "export {};\ndeclare module './t0' { interface Shape { id: 1 } }",
      'localStorage.clear();\nexport {};',
    ],
  ]),
  'package.json': file(
    [
      ['1.0.0', '2.0.0', 3],
      ['./src/level.json', './src/referenced.ts'],
    ],
    (version, own) => json({ version, imports: { '#own': own } }),
  ),
  'src/level.json': file([[json({ level: 1 }), json({ level: 'high' })]]),
  'src/added/deep/new.ts': optional(
    'export const added: string = null;',
    'declare const LIMIT: boolean;',
  ),
  'lib/added/new.ts': optional('export const added: string = null;'),
  'lib/t1.ts': optional('export type T = boolean;\nexport const make = () => true;'),
  'types/auto/index.d.ts': optional('interface String { toFixed(): string }'),
  'types/named/index.d.ts': file([
    ['interface Number { length: 1 }', 'interface Number { id: 1 }'],
  ]),
  'node_modules/dep/index.d.ts': file([
    ['export declare const flag: boolean;', 'export declare const flag: 1;'],
  ]),
  'src/package.json': optional(json({ sideEffects: false }), json({ sideEffects: ['./extra.ts'] })),
  'base.json': file(
    [
      [true, false],
      [true, true, false],
      [['auto', 'named'], undefined, []],
    ],
    (strictNullChecks, strictTemplates, types) =>
      json(
        tsconfig(
          {
            strict: true,
            strictNullChecks,
            lib: ['es2022', 'dom'],
            resolveJsonModule: true,
            typeRoots: ['./types'],
            types: types?.filter((name) => name !== 'auto'),
            paths: { '@lib/*': ['./lib/*', './src/*'] },
          },
          { strictTemplates, typeCheckHostBindings: true },
        ),
      ),
  ),
  'config/tsconfig.json': file(
    [
      [
        ['../src/main.ts', '../src/u*.ts', '../src/*.d.ts', '../src/added', '../lib'],
        ['../src', '../lib'],
        ['../src/main.ts', '../src/*.d.ts'],
      ],
      [{ deprecatedInTemplate: 'warning' }, { looseEquality: 'suppress', explicitAny: 'error' }],
    ],
    (include, checks) => json({ extends: '../base.json', include, ngStrictOptions: { checks } }),
  ),
};

/** Edits that stop the compiler. Each is taken back by the next edit. */
const BREAKAGES = [
  ['src/t1.ts', 'export function make( {'],
  ['src/c2.html', '<p></div>'],
  ['src/c1.html', null],
  ['src/t2.ts', null],
  ['src/c.css', null],
  ['base.json', '{'],
];

/** Pairs of paths between which a file moves. Under most, it answers to the same import. */
const MOVES = [
  ['src/extra.ts', 'src/extra.tsx'],
  ['src/level.json', 'src/unread.json'],
  ['src/u1.ts', 'src/u1.d.ts'],
  ['src/referenced.ts', 'src/unreferenced.ts'],
  ['src/first.ts', 'src/first/index.ts'],
  ['src/second.ts', 'src/second/index.ts'],
];

export const STRUCTURE = {
  files: FILES,
  tsConfig: 'config/tsconfig.json',
  startsAnywhere: /^src\/[bct]\d/,
  breakages: BREAKAGES,
  moves: MOVES,
};
