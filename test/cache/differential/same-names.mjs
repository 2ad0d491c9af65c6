// A small app whose files all draw their names and types from one small pool, so that types print
// alike, results depend on each other in cycles, and many places iterate the same union.
import { tsconfig } from '../../support/fixtures.mjs';
import { file } from './generate.mjs';

const MODULES = ['m0', 'm1', 'm2', 'm3', 'm4'];
/** No file imports the last module, so it can go. */
const IMPORTED = MODULES.slice(0, -1);
const MODELS = ['v1', 'v2'];
const NAME_TYPES = ['string', 'string | null'];

/** Each way to give the name `User` a type. */
const USERS = [
  ...MODELS.flatMap((from) => [
    `import { User } from '@app/${from}';`,
    `import User from '@app/${from}';`,
    `import { Account as User } from '@app/${from}';`,
    `import { hidden } from '@app/${from}';\ntype User = ReturnType<typeof hidden>;`,
  ]),
  ...NAME_TYPES.flatMap((type) => [
    `interface User { name: ${type} }`,
    `export class User { name!: ${type} }`,
  ]),
];

/** The bodies of `get`. Each result has a `name` or is `any`, and may depend on another's. */
const RESULTS = [
  "return JSON.parse('{}') as User;",
  "const text = '{}';\nreturn JSON.parse(text) as User;",
  "return { name: 'a', user: null! as User };",
  "return { name: 'a', user: [null! as User][0], all: () => [null! as User] };",
  "return JSON.parse('{}');",
  ...MODELS.flatMap((from) => [`return ${from}.hidden();`, `return new ${from}.default();`]),
  ...IMPORTED.flatMap((from) => [
    `return ${from}.get();`,
    `return { name: '', next: ${from}.get() };`,
    `return [${from}.get()][0];`,
    `${from}.get();\nreturn JSON.parse('{}');`,
  ]),
  // Of two equal types, an array would keep the one that TypeScript met first, and messages name it.
  "return { name: '', both: [m0.get(), m2.get()] as const };",
  "return { name: '', both: [m3.get(), m1.get()] as const };",
];

const READERS = [
  '',
  ...IMPORTED.flatMap((from) => [
    `export function show(): number { return ${from}.get().name.length; }`,
    `export function show(): number { return ${from}.get().user.name.length; }`,
    `export function show(): void { ${from}.second(null!); }`,
    `import '@app/${from}';`,
  ]),
];

/** Every way to iterate `x`, each with what its function must be. */
export const ITERATIONS = [
  ['function', 'const all = [...x]; return all;'],
  ['function', 'return Math.max(...[1], ...[...x].map(Number));'],
  ['function', 'Array.of(...x);'],
  ['function', 'for (const item of x) { return item; } return 1;'],
  ['function', 'for (const [item] of [x]) { return item; } return 1;'],
  ['function', 'const [item] = x; return item;'],
  ['function', 'const { list: [item] } = { list: x }; return item;'],
  ['function', 'const take = ([item]: typeof x) => item; return take;'],
  ['function', 'const take = ([]: typeof x) => 1; return take;'],
  ['function', 'let item; [item] = x; return item;'],
  ['function', 'let item; ({ list: [item] } = { list: x }); return item;'],
  ['function', 'let item; for ([item] of [x]) { return item; } return 1;'],
  ['function', '[1].forEach(() => [...x]);'],
  ['function*', 'yield* x;'],
  ['async function*', 'yield* x;'],
  ['async function', 'for await (const item of x) { return item; } return 1;'],
];
/** Code that looks like one of those, but is never reported. */
const QUIET_ITERATIONS = [
  ['function', 'let rest = x; [...rest] = [] as never[]; return 1;'],
  ['function', 'const take = ([item]: typeof x = []) => item; return take;'],
  ['function', 'return [...(x ?? [])];'],
];
const ITERATED_TYPES = [
  'string[] | undefined',
  'string[] | number',
  'User[] | undefined',
  'v1.List',
  'string[]',
];
const COMMENTS = ['', '', '', '', '', '// @ts-ignore\n', '// @ts-expect-error\n'];
const ITERATING = [[['function', '']], ITERATIONS, QUIET_ITERATIONS].flat();
const HEADERS = ['', '\n', '\n\n', '// @ts-nocheck'];

/** Imports the modules that a text uses, in the order of their first use. */
function addImports(text) {
  const names = new Set(text.match(/\b[mv]\d(?=\.)/g));
  return `${[...names].map((name) => `import * as ${name} from '@app/${name}';\n`).join('')}${text}`;
}

function moduleFile(canGo) {
  const iteration = [ITERATING, ITERATED_TYPES, COMMENTS];
  const printIteration = (name, [kind, body], type, comment) =>
    `export ${kind} ${name}(x: ${type}) {\n${comment}${body}\n}`;
  return file(
    [canGo ? [...HEADERS, null] : HEADERS, USERS, RESULTS, READERS, ...iteration, ...iteration],
    (header, user, result, reader, ...rest) =>
      header === null
        ? null
        : `${header}\n${addImports(
            [
              user,
              reader,
              // Angular can evaluate a function of one statement, so its body would count as exported.
              `export function get() {\nvoid 0;\n${result}\n}`,
              printIteration('first', ...rest.slice(0, 3)),
              printIteration('second', ...rest.slice(3)),
            ].join('\n'),
          )}\n`,
  );
}

const MARKUP = [
  '',
  '{{ user.name.length }}',
  '@if (service.ready$) {<b></b>}',
  '@if (service.count) {<b></b>}',
  '@for (item of mixed; track item) {<b></b>}',
  '{{ [...list].length }}',
  '{{ copy().length }}',
];

function componentFile(name) {
  return file(
    [IMPORTED, ['return [];', 'return [...this.list];', 'return [...this.mixed];']],
    (from, copy) =>
      addImports(`import { Component } from '@angular/core';
import { Service } from './service';
@Component({ selector: 'app-${name}', templateUrl: './${name}.html' })
export class Page {
  service = new Service();
  user = ${from}.get();
  list: string[] | undefined;
  mixed: string[] | number = 1;
  copy() { ${copy} }
}`),
  );
}

const FILES = {
  ...Object.fromEntries(
    MODELS.map((name, index) => {
      const types = index === 0 ? NAME_TYPES : NAME_TYPES.toReversed();
      return [
        `src/${name}.ts`,
        file(
          [types, types, types],
          (named, unnamed, hidden) => `export interface User { name: ${named} }
export type Account = { name: ${named} };
export default class { name!: ${unnamed} }
interface Hidden { name: ${hidden} }
export function hidden(): Hidden { return null!; }
export type List = string[] | undefined;`,
        ),
      ];
    }),
  ),
  ...Object.fromEntries(
    MODULES.map((name) => [`src/${name}.ts`, moduleFile(!IMPORTED.includes(name))]),
  ),
  ...Object.fromEntries(
    ['a', 'z'].flatMap((name) => [
      [`src/${name}.ts`, componentFile(name)],
      [`src/${name}.html`, file([MARKUP, MARKUP])],
    ]),
  ),
  'src/reader.ts': file([], () =>
    addImports(
      IMPORTED.map((from) => `${from}.get().name.length;\n${from}.get().user.name.length;`).join(
        '\n',
      ),
    ),
  ),
  // Our checks read this body to tell whether a member can be unset.
  'src/service.ts': file(
    [
      [
        '',
        'this[key] = value;',
        'this.ready$ = value;',
        'this.count = value;',
        'Object.assign(this, value);',
      ],
    ],
    (body) => `import { signal } from '@angular/core';
import type { Observable } from 'rxjs';
export class Service {
  ready$: Observable<boolean> = null! as Observable<boolean>;
  count = signal(0);
  set(key: 'ready$', value: never): void { ${body} }
}`,
  ),
  'tsconfig.json': file([[true, false]], (noImplicitAny) =>
    JSON.stringify(
      tsconfig(
        { strict: true, noImplicitAny, lib: ['es2022'], paths: { '@app/*': ['./src/*'] } },
        { strictTemplates: true },
      ),
    ),
  ),
};

export const SAME_NAMES = {
  files: FILES,
  tsConfig: 'tsconfig.json',
  startsAnywhere: /^src\/[amz]|^tsconfig/,
  breakages: [
    ['src/m1.ts', 'export function get( {'],
    ['src/v2.ts', null],
  ],
  moves: [
    ['src/m4.ts', 'src/b.ts'],
    ['src/m2.ts', 'src/m2/index.ts'],
    ['src/v1.ts', 'src/v1/index.ts'],
  ],
};

/** The same app without its components. It loads no package, so an edit costs much less. */
export const WITHOUT_ANGULAR = {
  ...SAME_NAMES,
  files: Object.fromEntries(
    Object.entries(FILES).filter(([name]) => /^src\/([mv]\d|reader)|^tsconfig/.test(name)),
  ),
};

/**
 * Only the imports of `User` and the bodies of `get` vary. Most other edits make the cache check
 * the importers anyway, which would cover up a result that it wrongly takes for unchanged.
 */
export const ONLY_RESULTS = {
  ...SAME_NAMES,
  files: Object.fromEntries(
    Object.entries(WITHOUT_ANGULAR.files).map(([name, { parts, print }]) => [
      name,
      file(
        parts.map((list) =>
          list === USERS || list === RESULTS || name === 'tsconfig.json' ? list : [list[0]],
        ),
        print,
      ),
    ]),
  ),
};
